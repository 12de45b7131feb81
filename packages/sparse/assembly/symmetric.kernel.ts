import { Doubles, Ints, slice } from "@ichol/wasm/assembly";

export { startsFromCounts } from "./compressed";
export { compareColumns, linkRuns, numberRuns } from "./twin-runs";

/** The first column whose rows do not ascend from its diagonal to below n, or −1. */
export function firstMalformedColumn(n: i32, entries: i32, start: Ints, row: Ints): i32 {
  let found = -1;
  for (let j = 0; j < n && found < 0; j += slice) found = firstMalformedInSlice(j, n, entries, start, row);
  return found;
}

export function firstMalformedInSlice(from: i32, n: i32, entries: i32, start: Ints, row: Ints): i32 {
  for (let j = from; j < min(from + slice, n); j++) {
    const first = start[j];
    const end = start[j + 1];
    if (end <= first || end > entries || row[first] !== j) return j;
    let previous = j;
    for (let k = first + 1; k < end; k++) {
      const i = row[k];
      if (i <= previous) return j;
      previous = i;
    }
    if (previous >= n) return j;
  }
  return -1;
}

/** Whether all values are finite: x − x is NaN for those that are not. */
export function allFinite(length: i32, value: Doubles): bool {
  let seen = f64x2.splat(0);
  let k = 0;
  for (; k + 2 <= length; k += 2) seen = v128.or(seen, f64x2.sub(value.pair(k), value.pair(k)));
  return !v128.any_true(seen) && (k === length || isFinite(value[k]));
}

/** Adds the entries of columns `from` … `to` − 1 to the degrees of their rows and columns. */
export function countNeighbors(from: i32, to: i32, start: Ints, row: Ints, degree: Ints): void {
  for (let j = from; j < to; j++) degree[j] += start[j + 1] - start[j] - 2;
  for (let k = start[from], end = start[to]; k < end; k++) degree[row[k]] += 1;
}

/** Writes the edges of columns `from` … `to` − 1 in both directions, so that neighbours ascend. */
export function listNeighbors(from: i32, to: i32, start: Ints, row: Ints, neighbors: Ints, next: Ints): void {
  for (let j = from; j < to; j++) {
    let at = next[j];
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      const i = row[k];
      neighbors[at++] = i;
      neighbors[next[i]] = j;
      next[i] += 1;
    }
  }
}

/** Writes the inverse of a permutation. */
export function invertPermutation(n: i32, permutation: Ints, position: Ints): void {
  for (let k = 0; k < n; k++) position[permutation[k]] = k;
}
