// A robot drives twice around a square. Gauss–Newton fits its poses to what it measured, and gives their covariances.
import {
  cholesky,
  type CholeskyFactor,
  generalFromTriplets,
  multiplyTransposed,
  normalMatrix,
  type SparseMatrix,
  transpose,
} from "ichol";

/** Pose `to` as seen from pose `from`: ahead, to the left, and the turn. Pose −1 is the origin. */
interface Measurement {
  readonly from: number;
  readonly to: number;
  readonly seen: readonly number[];
}

const [side, lap, count] = [25, 100, 200];
const deviations = [0.02, 0.02, 0.005]; // Of a measurement, in metres and radians.

// Each step is a metre ahead, with a turn at the corners. The odometry drifts to the left.
const odometry = Array.from({ length: count }, (_, to): Measurement => {
  const turn = (to + 1) % side === 0 ? Math.PI / 2 : 0;
  return { from: to - 1, to, seen: [1, 0, turn + 0.001] };
});
const revisit = (to: number): Measurement => ({ from: to - lap, to, seen: [0, 0, 2 * Math.PI] });

/** The residuals of measurements at the poses x, and their Jacobian, both divided by the deviations. */
function linearize(measurements: readonly Measurement[], x: Float64Array): { J: SparseMatrix; r: number[] } {
  const [rows, columns, values, r]: number[][] = [[], [], [], []];
  for (const { from, to, seen } of measurements) {
    const [a, b] = [from, to].map((pose) => (pose < 0 ? [0, 0, 0] : x.subarray(3 * pose, 3 * pose + 3)));
    const [cos, sin, dx, dy] = [Math.cos(a[2]), Math.sin(a[2]), b[0] - a[0], b[1] - a[1]];
    const expected = [cos * dx + sin * dy, cos * dy - sin * dx, b[2] - a[2]];
    const slopes = [
      [-cos, -sin, expected[1], cos, sin, 0],
      [sin, -cos, -expected[0], -sin, cos, 0],
      [0, 0, -1, 0, 0, 1],
    ];
    slopes.forEach((row, k) => {
      for (let c = from < 0 ? 3 : 0; c < 6; c++) {
        rows.push(r.length);
        columns.push(3 * (c < 3 ? from : to) + (c % 3));
        values.push(row[c] / deviations[k]);
      }
      r.push((seen[k] - expected[k]) / deviations[k]);
    });
  }
  return { J: generalFromTriplets({ shape: [r.length, x.length], rows, columns, values }), r };
}

/** Moves x to the best fit, and returns the factor of the information matrix JᵀJ there. */
function fit(measurements: readonly Measurement[], x: Float64Array): CholeskyFactor {
  let F: CholeskyFactor | undefined;
  for (let iteration = 0; iteration < 20; iteration++) {
    const { J, r } = linearize(measurements, x);
    F = F ? F.refactor(normalMatrix(J)) : cholesky(normalMatrix(J));
    const step = F.apply(multiplyTransposed(J, r));
    step.forEach((change, i) => (x[i] += change));
    if (step.every((change) => Math.abs(change) < 1e-9)) return F;
  }
  throw new Error("Gauss–Newton did not converge.");
}

function report(title: string, F: CholeskyFactor): void {
  const covariances = F.inverseDiagonal({ blockSize: 3 });
  const [xx, , , , yy, , , , heading] = covariances.subarray(9 * (count - 1));
  console.log(`${title}: ±${Math.sqrt(xx + yy).toFixed(3)} m and ±${Math.sqrt(heading).toFixed(4)} rad`);
}

const x = new Float64Array(3 * count);
const open = fit(odometry, x);
report("The last pose by odometry", open);

// What recognizing one place would be worth, without a new factorization.
const { J } = linearize([revisit(count - 1)], x);
report("If it recognized that place", open.update(transpose(J)));

const closures = Array.from({ length: 11 }, (_, k) => revisit(lap - 1 + 10 * k));
report("With all loops closed", fit([...odometry, ...closures], x));
console.log(`It ends ${Math.hypot(x[3 * count - 3], x[3 * count - 2]).toFixed(3)} m from where it began.`);
