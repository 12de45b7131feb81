// Problems whose solution is known by construction, in whole numbers and powers of 2, so that A and b have no rounding.
import { seededRandom } from "@ichol/core/internal";
import { multiply, multiplyTransposed } from "@ichol/sparse";
import { differences, fromRows } from "./problems.js";

const range = (n) => Array.from({ length: n }, (_, k) => k);

/** Rows with full column rank, or with the constants as their null space. */
const shapes = {
  grid: ({ integer, size }) => differences(integer(2, Math.ceil(Math.sqrt(size)) + 1), Math.ceil(Math.sqrt(size))),
  box: ({ size }) => differences(...Array(3).fill(Math.ceil(Math.cbrt(size)) + 1)),
  chain: ({ size }) => differences(size + 1),
  curvature: ({ size }) =>
    range(Math.min(size, 300)).map((i) => [
      [i, 1],
      [i + 1, -2],
      [i + 2, 1],
    ]),
  scattered: ({ integer, size }) =>
    range(integer(1, 3) * size).map((i) => [
      [i % size, 8],
      ...range(3).map(() => [integer(0, size - 1), integer(-2, 2)]),
    ]),
  pieces: ({ integer, size }) => differences(size + 1).filter((_, i) => i === 0 || integer(0, 9) > 0),
};

/** Changes that keep the rank, or lower it exactly. */
const flaws = {
  none: (rows) => rows,
  grounded: (rows, { integer }) => [...rows, [[0, 2 ** -integer(0, 20)]]],
  copiedColumns(rows, { integer }, n) {
    const copies = Math.min(integer(1, 40), n);
    return rows.map((row) => [...row, ...row.filter(([j]) => j < copies).map(([j, value]) => [n + j, 2 * value])]);
  },
  nearCopy(rows, { integer }, n) {
    const copied = rows.map((row) => [...row, ...row.filter(([j]) => j === 0).map(([, value]) => [n, value])]);
    return [...copied, [[n, 2 ** -integer(5, 26)]]];
  },
  denseRow: (rows, { integer }, n) => [...rows, range(n).map((j) => [j, integer(1, 3)])],
  weakRows(rows, { integer }) {
    const factor = 2 ** -integer(3, 14);
    return rows.map((row) => (integer(0, 9) > 0 ? row : row.map(([j, value]) => [j, factor * value])));
  },
  units(rows, { integer }, n) {
    const units = range(n).map(() => 2 ** integer(-4, 4));
    return rows.map((row) => row.map(([j, value]) => [j, units[j] * value]));
  },
};

const orderOf = (rows) => rows.reduce((most, row) => row.reduce((m, [j]) => Math.max(m, j + 1), most), 0);

/**
 * x = Aᵀy lies in the row space, so it is the least solution of A·x = b. Repeated rows that disagree by ±e add a residual
 * that changes nothing. With a damping d, x is the solution for b = A·x + d²·y.
 */
export function drawProblem(seed, sizes = [2, 5, 12, 40, 150, 600, 2500]) {
  const random = seededRandom(seed);
  const integer = (from, to) => from + Math.floor(random() * (to - from + 1));
  const choice = (options) => options[integer(0, options.length - 1)];
  const [shape, flaw] = [choice(Object.keys(shapes)), choice(Object.keys(flaws))];
  const source = { integer, size: choice(sizes) };
  const plain = shapes[shape](source);
  let rows = flaws[flaw](plain, source, orderOf(plain));
  let n = orderOf(rows);
  if (integer(0, 3) === 0) {
    const { columnStart, rowIndex, values } = fromRows(rows, n);
    const columnOf = (j) =>
      range(columnStart[j + 1] - columnStart[j]).map((k) => [rowIndex[columnStart[j] + k], values[columnStart[j] + k]]);
    [rows, n] = [range(n).map(columnOf), rows.length];
  }
  const repeated = Math.min(choice([0, 0, 1, 30]), rows.length);
  const A = fromRows([...rows, ...rows.slice(0, repeated)], n);
  // Dividing by the square of a row's size gives x a part along the small singular vectors too.
  const sizeOf = (row) => 2 ** Math.round(Math.log2(Math.hypot(...row.slice(0, 9).map(([, value]) => value)) || 1));
  const own = rows.map((row) => (integer(1, 8) * choice([-1, 1])) / sizeOf(row));
  const y = [...own, ...own.slice(0, repeated)];
  const x = multiplyTransposed(A, y);
  const damping = choice([0, 0, 0, 2 ** -integer(0, 12), 2 ** -integer(12, 60)]);
  const b = multiply(A, x).map((value, i) => value + damping ** 2 * y[i]);
  for (let i = 0; i < repeated; i++) {
    const error = integer(-2, 2) * sizeOf(rows[i]);
    [b[i], b[rows.length + i]] = [b[i] + error, b[rows.length + i] - error];
  }
  const scale = choice([1, 1, 2 ** 40, 2 ** -40]);
  return {
    label: `seed ${seed}: ${shape}, ${flaw}, ${A.rows} × ${n}, ${repeated} repeated, damping ${damping}`,
    A: { ...A, values: A.values.map((value) => scale * value) },
    b: b.map((value) => scale * value),
    damping: scale * damping,
    x,
    named: choice(["none", "jacobi", "stabilized", "multigrid", "level-fill", "ldl"]),
  };
}
