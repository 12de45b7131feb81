// A steel building of eight storeys has concrete floors, which are rigid in their own plane. The wind pushes on one
// corner. How far does the roof move, how much do the floors carry, and how slowly does the building sway?
import { eigenpairs, solve } from "ichol";
import { frame } from "ichol/gallery";

const [storeys, bays] = [8, 3];
const building = frame(storeys, { bays });
const { n, coordinates, supports } = building;
const joints = (bays + 1) ** 2; // On each floor. A joint has six unknowns: x, y, z, and the angles about them.
const [alongX, alongY, aboutZ] = [0, 1, 5];

const ties = [];
const wind = new Float64Array(n);
for (let master = joints; master <= storeys * joints; master += joints) {
  wind[6 * master + alongX] = 20_000;
  for (let joint = master + 1; joint < master + joints; joint++) {
    const [dx, dy] = [0, 1].map((axis) => coordinates[3 * joint + axis] - coordinates[3 * master + axis]);
    const [own, lead] = [6 * joint, 6 * master];
    ties.push(
      { indices: [own + alongX, lead + alongX, lead + aboutZ], coefficients: [1, -1, dy] },
      { indices: [own + alongY, lead + alongY, lead + aboutZ], coefficients: [1, -1, -dx] },
      { indices: [own + aboutZ, lead + aboutZ], coefficients: [1, -1] },
    );
  }
}

const K = building.stiffness();
const { x, status, advice, reactions = [], tieForces = [] } = solve(K, wind, { fixed: supports, ties });
if (status !== "converged") throw new Error(advice);
const modes = eigenpairs(K, { count: 3, mass: building.mass(), fixed: supports, ties });

const roof = 6 * storeys * joints;
const shear = Array.from(reactions).reduce((sum, force, k) => (supports[k] % 6 === alongX ? sum - force : sum), 0);
const periods = Array.from(modes.values, (value) => ((2 * Math.PI) / Math.sqrt(value)).toFixed(2));

console.log(`${n} unknowns, ${ties.length} ties`);
console.log(`The roof moves ${(1000 * x[roof + alongX]).toFixed(1)} mm, and turns ${x[roof + aboutZ].toFixed(5)} rad`);
console.log(`The supports take ${shear.toFixed(0)} N of wind`);
console.log(`The largest force in a tie is ${Math.max(...Array.from(tieForces, Math.abs)).toFixed(0)} N`);
console.log(`The periods are ${periods.join(", ")} s`);
