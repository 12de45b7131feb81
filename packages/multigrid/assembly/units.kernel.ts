// The near-null vectors of the finest level, and the units in which the constant is one of them.
import { Doubles, Ints, partStart } from "@ichol/wasm/assembly";
import { isFixed } from "./fixed";

/** A row sum below this fraction of the diagonal entry is clearly negative. */
const negativeSum = -1e-3;

/** A row sum of so many times the diagonal entry shows that the row has a unit of its own. */
const largestSum = 100;

/** A row sum within this fraction of the diagonal entry is rounding error, so the row is that of a floating part. */
const roundedSum = 4e-15;

/** The first row whose diagonal entry does not have the given sign, unless it is an empty row, or −1. */
export function firstWrongDiagonal(n: i32, start: Ints, value: Doubles, sign: f64, sums: Doubles): i32 {
  for (let j = 0; j < n; j++) {
    const diagonal = sign * value[start[j]];
    if (diagonal < 0 || (diagonal === 0 && sums[j] !== 0)) return j;
  }
  return -1;
}

/**
 * Clears the row sums of rounding error, and counts those that are clearly negative. A row with a unit of its own
 * counts n times. The count is Infinity if the diagonal is not that of a positive semidefinite matrix.
 */
export function countNegativeSums(part: i32, parts: i32, n: i32, start: Ints, value: Doubles, sums: Doubles): f64 {
  let count = 0.0;
  for (let j = partStart(part, parts, n), to = partStart(part + 1, parts, n); j < to; j++) {
    const diagonal = value[start[j]];
    if (diagonal < 0 || (diagonal === 0 && sums[j] !== 0)) return Infinity;
    count += abs(sums[j]) > largestSum * diagonal ? (n as f64) : f64(sums[j] < negativeSum * diagonal);
    if (abs(sums[j]) < roundedSum * diagonal) sums[j] = 0;
    if (diagonal === 0) sums[j] = 1; // An empty row is taken for a row of the identity.
  }
  return count;
}

/**
 * Counts the rows whose couplings add up to about their diagonal entry, as they do if its unknown has changed sign. It
 * takes one row in every `stride`, from `first` on.
 */
export function countReversed(first: i32, stride: i32, n: i32, start: Ints, value: Doubles, sums: Doubles): i32 {
  let count = 0;
  for (let j = first; j < n; j += stride) count += i32(abs(sums[j] - 2 * value[start[j]]) < 0.2 * value[start[j]]);
  return count;
}

/** The sum of the absolute values below the diagonal, in one column of every `stride`. */
export function sumCouplings(n: i32, stride: i32, start: Ints, value: Doubles): f64 {
  let sum = 0.0;
  for (let j = 0; j < n; j += stride) {
    for (let k = start[j] + 1; k < start[j + 1]; k++) sum += abs(value[k]);
  }
  return sum;
}

/** scaled ← sign·U·A·U, for the diagonal matrix U of `units`. */
export function scaleValues(
  n: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  sign: f64,
  units: Doubles,
  scaled: Doubles,
): void {
  for (let j = 0; j < n; j++) {
    for (let k = start[j], end = start[j + 1]; k < end; k++) scaled[k] = sign * units[row[k]] * value[k] * units[j];
  }
}

/** y ← factor·U·x. */
export function scaleVector(part: i32, parts: i32, n: i32, factor: f64, units: Doubles, x: Doubles, y: Doubles): void {
  for (let i = partStart(part, parts, n), to = partStart(part + 1, parts, n); i < to; i++)
    y[i] = factor * units[i] * x[i];
}

/** The units in which the diagonal is 1. */
export function unitDiagonal(n: i32, start: Ints, value: Doubles, units: Doubles): void {
  for (let j = 0; j < n; j++) units[j] = value[start[j]] === 0 ? 1 : 1 / sqrt(abs(value[start[j]]));
}

/**
 * A Gauss-Seidel sweep on A·u = 0 that keeps u positive, with only the couplings between like components of nodes.
 * `earlier` is scratch, zero before and after.
 */
export function relaxUnits(
  n: i32,
  size: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  u: Doubles,
  earlier: Doubles,
): void {
  for (let j = 0; j < n; j++) {
    const end = start[j + 1];
    let sum = earlier[j];
    earlier[j] = 0;
    for (let k = start[j] + 1; k < end; k++) if (size === 1 || (row[k] - j) % size === 0) sum += value[k] * u[row[k]];
    if (sum !== 0 && value[start[j]] !== 0) u[j] = max(-sum / value[start[j]], 0.25 * u[j]);
    for (let k = start[j] + 1; k < end; k++)
      if (size === 1 || (row[k] - j) % size === 0) earlier[row[k]] += value[k] * u[j];
  }
}

/** Makes the near-null vectors zero in the unknowns that are fixed, which the smoother solves for by itself. */
export function clearFixed(
  part: i32,
  parts: i32,
  n: i32,
  start: Ints,
  value: Doubles,
  sums: Doubles,
  width: i32,
  modes: Doubles,
): void {
  for (let j = partStart(part, parts, n), to = partStart(part + 1, parts, n); j < to; j++) {
    if (isFixed(value[start[j]], sums[j])) modes.from(width * j).clear(width);
  }
}
