// The blocks of K = sign·[A Bᵀ; B −C], whose rows may come in any order, and the passes over them.
import { Doubles, Ints, partStart } from "@ichol/wasm/assembly";

/** The groups of rows, as src/partition.ts numbers them. */
const primal = 0;
const constraint = 1;

/** Compressed columns. */
@unmanaged
export class Columns {
  start: Ints;
  row: Ints;
  value: Doubles;
}

/** Counts the entries of each column of A, B and C into the start of the next. `place` is a row's number in its group. */
export function countBlocks(n: i32, K: Columns, group: Ints, place: Ints, a: Ints, b: Ints, c: Ints): void {
  const row = K.row;
  const value = K.value;
  for (let j = 0; j < n; j++) {
    const own = group[j];
    if (own > constraint) continue;
    let same = 0;
    for (let k = K.start[j], end = K.start[j + 1]; k < end; k++) {
      const i = row[k];
      if (group[i] === own) same++;
      else if (group[i] <= constraint && value[k] !== 0) b[place[own === primal ? j : i] + 1] += 1;
    }
    (own === primal ? a : c)[place[j] + 1] = same;
  }
}

/** Writes the lower triangles of A and C, and B. `next` starts as a copy of B's starts. */
export function writeBlocks(
  n: i32,
  K: Columns,
  sign: f64,
  group: Ints,
  place: Ints,
  A: Columns,
  B: Columns,
  C: Columns,
  next: Ints,
): void {
  const row = K.row;
  const value = K.value;
  for (let j = 0; j < n; j++) {
    const own = group[j];
    if (own > constraint) continue;
    const block = own === primal ? A : C;
    const blockSign = own === primal ? sign : -sign;
    let at = block.start[place[j]];
    for (let k = K.start[j], end = K.start[j + 1]; k < end; k++) {
      const i = row[k];
      if (group[i] === own) {
        block.row[at] = place[i];
        block.value[at++] = blockSign * value[k];
      } else if (group[i] <= constraint && value[k] !== 0) {
        const column = place[own === primal ? j : i];
        B.row[next[column]] = place[own === primal ? i : j];
        B.value[next[column]] = sign * value[k];
        next[column] += 1;
      }
    }
  }
}

/** sum ← the diagonal of B·diag(weight)·Bᵀ. It must be zero at first. */
export function addWeightedSquares(n: i32, B: Columns, weight: Doubles, sum: Doubles): void {
  for (let j = 0; j < n; j++) {
    for (let k = B.start[j], end = B.start[j + 1]; k < end; k++) sum[B.row[k]] += B.value[k] * weight[j] * B.value[k];
  }
}

/** y[k] ← x[rows[k]]. */
export function gather(part: i32, parts: i32, n: i32, rows: Ints, x: Doubles, y: Doubles): void {
  for (let k = partStart(part, parts, n), to = partStart(part + 1, parts, n); k < to; k++) y[k] = x[rows[k]];
}

/** z[rows[k]] ← factor·y[k]. Returns the dot product of those entries of z and r. */
export function scatter(
  part: i32,
  parts: i32,
  n: i32,
  rows: Ints,
  factor: f64,
  y: Doubles,
  r: Doubles,
  z: Doubles,
): f64 {
  let dot = 0.0;
  for (let k = partStart(part, parts, n), to = partStart(part + 1, parts, n); k < to; k++) {
    z[rows[k]] = factor * y[k];
    dot += factor * y[k] * r[rows[k]];
  }
  return dot;
}

/** f ← f + Bᵀ·p. */
export function addGradient(part: i32, parts: i32, n: i32, B: Columns, p: Doubles, f: Doubles): void {
  const start = B.start;
  const row = B.row;
  const value = B.value;
  for (let j = partStart(part, parts, n), to = partStart(part + 1, parts, n); j < to; j++) {
    let sum = f[j];
    for (let k = start[j], end = start[j + 1]; k < end; k++) sum += value[k] * p[row[k]];
    f[j] = sum;
  }
}

/** g ← g − B·diag(weight)·f. */
export function subtractDivergence(n: i32, B: Columns, weight: Doubles, f: Doubles, g: Doubles): void {
  const start = B.start;
  const row = B.row;
  const value = B.value;
  for (let j = 0; j < n; j++) {
    const u = weight[j] * f[j];
    for (let k = start[j], end = start[j + 1]; k < end; k++) g[row[k]] -= value[k] * u;
  }
}

/** y ← diag(weight)·x. */
export function weigh(part: i32, parts: i32, n: i32, weight: Doubles, x: Doubles, y: Doubles): void {
  for (let k = partStart(part, parts, n), to = partStart(part + 1, parts, n); k < to; k++) y[k] = weight[k] * x[k];
}

/** What B's columns are like. */
@unmanaged
export class Census {
  /** Those that have an entry; of these, those with at most two; and those whose entries cancel. */
  reached: i32;
  short: i32;
  balanced: i32;
  /** The sum of the squares of their lengths. */
  pairs: f64;
}

export function surveyColumns(n: i32, B: Columns, census: Census): void {
  for (let j = 0; j < n; j++) {
    const length = B.start[j + 1] - B.start[j];
    if (length === 0) continue;
    let sum = 0.0;
    let size = 0.0;
    for (let k = B.start[j], end = B.start[j + 1]; k < end; k++) {
      sum += B.value[k];
      size += abs(B.value[k]);
    }
    census.reached += 1;
    census.short += i32(length <= 2);
    census.balanced += i32(abs(sum) <= 1e-3 * size);
    census.pairs += (length as f64) * (length as f64);
  }
}
