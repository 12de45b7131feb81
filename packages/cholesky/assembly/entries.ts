import { Ints, slice } from "@ichol/wasm/assembly";

/**
 * The lower triangle of the permuted matrix, by columns or by rows, in no order within those. It is a block of
 * n + 2 + 2·(entries of A) integers that holds no address and no value, so new values on the pattern can use it again.
 */
@unmanaged
export class Entries {
  /** Where each column or row starts. */
  @inline get start(): Ints {
    return changetype<Ints>(this);
  }
  /** Two numbers for each entry: its other index, and its place among the values of A. */
  @inline pairs(n: i32): Ints {
    return this.start.from(n + 2);
  }
}

/** Counts the entries that columns `from` … `to` − 1 of A give to each column or row. */
export function countEntries(
  from: i32,
  to: i32,
  start: Ints,
  row: Ints,
  position: Ints,
  byRows: bool,
  count: Ints,
): void {
  for (let j = from; j < to; j++) {
    const q = position[j];
    let own = 1; // Kept apart, since each addition in memory would wait for the one before.
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      const p = position[row[k]];
      if (i32(p > q) ^ i32(byRows)) own++;
      else count[p] += 1;
    }
    count[q] += own;
  }
}

/** @inline */
function setPair(pairs: Ints, at: i32, index: i32, source: i32): void {
  const pair = pairs.from(2 * at);
  pair[0] = index;
  pair[1] = source;
}

// prettier-ignore
/** Lists the entries of columns `from` … `to` − 1 of A. */
export function placeEntries(
  from: i32, to: i32, start: Ints, row: Ints, position: Ints, byRows: bool, next: Ints, pairs: Ints,
): void {
  for (let j = from; j < to; j++) {
    const q = position[j];
    let own = next[q];
    setPair(pairs, own++, q, start[j]);
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      const p = position[row[k]];
      if (i32(p > q) ^ i32(byRows)) setPair(pairs, own++, p, k);
      else setPair(pairs, next[p]++, q, k);
    }
    next[q] = own;
  }
}

/** Lists the entries of A under a permutation. `position` is scratch of length n. */
export function listEntries(
  n: i32,
  start: Ints,
  row: Ints,
  permutation: Ints,
  byRows: bool,
  B: Entries,
  position: Ints,
): void {
  for (let k = 0; k < n; k++) position[permutation[k]] = k;
  const first = B.start;
  memory.fill(changetype<usize>(first), 0, ((n + 2) as usize) << 2);
  for (let j = 0; j < n; j += slice) countEntries(j, min(j + slice, n), start, row, position, byRows, first.from(2));
  for (let j = 2; j <= n; j++) first[j] += first[j - 1];
  for (let j = 0; j < n; j += slice)
    placeEntries(j, min(j + slice, n), start, row, position, byRows, first.from(1), B.pairs(n));
}
