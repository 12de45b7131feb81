// The scale of each equation, and the sizes of a residual and of an error on those scales. docs/accuracy.md has the
// formulas. With s = 1/√|diag A|, Â = diag(s)·A·diag(s) and x̂ = x/s are the system at a unit diagonal.
import { Doubles, Ints } from "@ichol/wasm/assembly";
import { Row, rowAt, share } from "./row";

export { addRounding, boundByComparison, boundByDominance, followsLoad, localError } from "./errors";

/** @inline */
function setDiagonal(row: Row, d: f64): void {
  row.root = sqrt(d);
  row.s = 1 / row.root;
}

/** Starts the rows from the diagonal, and returns how many zeros that has. */
export function readDiagonal(n: i32, start: Ints, value: Doubles, rows: usize): i32 {
  let zeros = 0;
  for (let j = 0; j < n; j++) {
    const row = rowAt(rows, j);
    row.norm = abs(value[start[j]]);
    row.coupling = 0;
    setDiagonal(row, row.norm);
    zeros += i32(row.norm === 0);
  }
  return zeros;
}

/**
 * Puts the largest term of the Schur complement, aᵢⱼ²/aⱼⱼ, in the place of each zero on the diagonal. Where aⱼⱼ is zero
 * too, the largest entry of its row stands for it. `largest` and `schur` are n zeros.
 */
export function replaceZeros(
  n: i32,
  start: Ints,
  index: Ints,
  value: Doubles,
  rows: usize,
  largest: Doubles,
  schur: Doubles,
): void {
  for (let j = 0; j < n; j++) {
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      largest[j] = max(largest[j], abs(value[k]));
      largest[index[k]] = max(largest[index[k]], abs(value[k]));
    }
  }
  for (let j = 0; j < n; j++) if (rowAt(rows, j).norm > 0) largest[j] = rowAt(rows, j).norm;
  for (let j = 0; j < n; j++) {
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      const i = index[k];
      const a = abs(value[k]);
      if (a === 0) continue;
      schur[j] = max(schur[j], a * (a / largest[i]));
      schur[i] = max(schur[i], a * (a / largest[j]));
    }
  }
  for (let j = 0; j < n; j++) {
    if (rowAt(rows, j).norm === 0) setDiagonal(rowAt(rows, j), schur[j] > 0 && schur[j] < Infinity ? schur[j] : 1);
  }
}

/** Completes the norms and couplings of rows `from` to `to`, after those before them. */
export function sumRows(from: i32, to: i32, start: Ints, index: Ints, value: Doubles, rows: usize): void {
  for (let j = from; j < to; j++) {
    const own = rowAt(rows, j);
    const weights = f64x2.replace_lane(f64x2.splat(1), 1, own.s);
    let norm = own.norm;
    let coupling = own.coupling;
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      const other = rowAt(rows, index[k]);
      const a = abs(value[k]);
      norm += a;
      coupling += a * other.s;
      const sums = changetype<Doubles>(other);
      sums.setPair(0, f64x2.add(sums.pair(0), f64x2.mul(f64x2.splat(a), weights)));
    }
    own.norm = norm;
    own.coupling = coupling * own.s;
  }
}

/** Writes ‖x‖∞ and the size of x̂, which is ‖x̂‖∞ without the penalties and the rows that have no couplings. */
export function measureSizes(n: i32, rows: usize, x: Doubles, sizes: Doubles): void {
  let plain = 0.0;
  let scaled = 0.0;
  for (let i = 0; i < n; i++) {
    const size = abs(x[i]);
    if (size > plain) plain = size;
    if (size * share(rowAt(rows, i)) > scaled) scaled = size * share(rowAt(rows, i));
  }
  sizes[0] = plain;
  sizes[1] = scaled;
}

/** The largest |rᵢ| over the scale of its equation, among the rows where |rᵢ| exceeds `atol`. */
export function backwardError(
  n: i32,
  rows: usize,
  x: Doubles,
  b: Doubles,
  r: Doubles,
  size: f64,
  scaledSize: f64,
  atol: f64,
): f64 {
  let worst = 0.0;
  for (let i = 0; i < n; i++) {
    const row = rowAt(rows, i);
    const residual = abs(r[i]);
    const given = row.norm * size;
    const spread = (1 + row.coupling) * scaledSize;
    const own = row.root * abs(x[i]);
    const scaled = row.root * (own > spread ? own : spread);
    const scale = (given < scaled ? given : scaled) + abs(b[i]);
    if (residual > worst * scale && residual > atol) worst = min(residual / scale, 1);
  }
  return worst;
}

/** Clears the residual of each penalty row, if it is within `tolerance` of that row's own term. */
export function clearRounding(n: i32, rows: usize, x: Doubles, r: Doubles, scaledSize: f64, tolerance: f64): void {
  for (let i = 0; i < n; i++) {
    const row = rowAt(rows, i);
    const own = row.root * abs(x[i]);
    if (own > 1e3 * (1 + row.coupling) * scaledSize && abs(r[i]) <= tolerance * row.root * own) r[i] = 0;
  }
}

/** terms ← |A|·|x|, for columns `from` to `to`. `terms` starts as n zeros. */
export function absoluteProduct(
  from: i32,
  to: i32,
  start: Ints,
  index: Ints,
  value: Doubles,
  x: Doubles,
  terms: Doubles,
): void {
  for (let j = from; j < to; j++) {
    const xj = x[j];
    let sum = abs(value[start[j]] * xj);
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      sum += abs(value[k] * x[index[k]]);
      terms[index[k]] += abs(value[k] * xj);
    }
    terms[j] += sum;
  }
}
