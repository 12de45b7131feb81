// A shallow truss snaps through. The arc-length method follows it past the greatest load, where Newton's method alone fails.
import { fromElements, ldl, type SymmetricMatrix } from "ichol";

// Two bars meet at an apex, from which a third hangs with the load. An unknown of −1 is a support.
const rise = 0.1;
const nodes = [
  { at: [-1, 0], unknowns: [-1, -1] },
  { at: [1, 0], unknowns: [-1, -1] },
  { at: [0, rise], unknowns: [0, 1] },
  { at: [0, -1], unknowns: [-1, 2] },
];
const bars = [0, 1, 3].map((end) => [nodes[end], nodes[2]]);
const [stiffness, load] = [1e6, [0, 0, -1]]; // E·A in N, and the load for a factor of 1.

const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Array.from(a).reduce((sum, value, i) => sum + value * b[i], 0);

/** The tangent stiffness at the displacements u, and the part of the load that the bars do not carry. */
function linearize(u: Float64Array, factor: number): { K: SymmetricMatrix; unbalanced: number[] } {
  const unbalanced = load.map((force) => factor * force);
  const elements = bars.map(([a, b]) => {
    const indices = [...a.unknowns, ...b.unknowns];
    const before = [0, 1].map((axis) => b.at[axis] - a.at[axis]);
    const now = before.map((span, axis) => span + (u[b.unknowns[axis]] ?? 0) - (u[a.unknowns[axis]] ?? 0));
    const square = dot(before, before);
    const [strain, k] = [(dot(now, now) - square) / (2 * square), stiffness / Math.sqrt(square)];
    const slope = [-now[0], -now[1], now[0], now[1]];
    indices.forEach((i, p) => i >= 0 && (unbalanced[i] -= k * strain * slope[p]));
    const geometric = (p: number, q: number): number => (p === q ? strain : p % 2 === q % 2 ? -strain : 0);
    return {
      indices,
      matrix: slope.flatMap((sp, p) => slope.map((sq, q) => k * ((sp * sq) / square + geometric(p, q)))),
    };
  });
  return { K: fromElements({ n: load.length, elements }), unbalanced };
}

const u = new Float64Array(load.length);
let [factor, negative] = [0, 0];
let F = ldl(linearize(u, factor).K);
let direction = F.apply(load);

while (u[1] > -2.2 * rise) {
  // A step of fixed length along the tangent, onwards from the last one.
  const tangent = F.apply(load);
  const rate = (0.001 * Math.sign(dot(tangent, direction))) / Math.sqrt(dot(tangent, tangent));
  direction = tangent.map((value) => rate * value);
  direction.forEach((change, i) => (u[i] += change));
  factor += rate;

  // Newton's method at right angles to that step, with the load factor as one more unknown.
  for (let iteration = 0; iteration < 4; iteration++) {
    const { K, unbalanced } = linearize(u, factor);
    F = F.refactor(K);
    const [correction, perLoad] = F.applyMany([unbalanced, load]);
    const more = -dot(direction, correction) / dot(direction, perLoad);
    correction.forEach((change, i) => (u[i] += change + more * perLoad[i]));
    factor += more;
  }

  if (F.inertia.negative !== negative) {
    negative = F.inertia.negative;
    console.log(
      `${negative ? "Unstable" : "Stable"} from ${factor.toFixed(1)} N, with the apex ${(-u[1]).toFixed(3)} m down.`,
    );
  }
}
