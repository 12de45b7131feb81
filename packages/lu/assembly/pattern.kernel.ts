// The structure of a matrix B whose rows have been matched to its columns, so that row i has become rowPlace[i].
import { Ints } from "@ichol/wasm/assembly";
import { Entry } from "./entries";

export { groupEntries } from "./entries";

const NONE = -1;

/** index[p] ← place[index[p]]. */
export function renumber(length: i32, index: Ints, place: Ints): void {
  for (let p = 0; p < length; p++) index[p] = place[index[p]];
}

/**
 * Finds the diagonal blocks of the block upper triangular form, which are the strongly connected components of B's
 * graph (Tarjan 1972; Duff and Reid 1978). Writes the block of each column, and returns their number.
 * `scratch` has length 5·n.
 */
export function findBlocks(n: i32, start: Ints, row: Ints, rowPlace: Ints, block: Ints, scratch: Ints): i32 {
  const visit = scratch; // When a column was first visited.
  const lowest = visit.from(n); // The earliest visit among the open columns that it reaches.
  const next = lowest.from(n); // Its next entry to follow.
  const path = next.from(n);
  const open = path.from(n); // The visited columns that have no block yet.
  visit.fill(NONE, n);
  block.fill(NONE, n);
  let blocks = 0;
  for (let root = 0, visits = 0, opened = 0; root < n; root++) {
    if (visit[root] !== NONE) continue;
    path[0] = root;
    for (let depth = 0; depth >= 0;) {
      const j = path[depth];
      if (visit[j] === NONE) {
        visit[j] = lowest[j] = visits++;
        next[j] = start[j];
        open[opened++] = j;
      }
      const end = start[j + 1];
      let k = next[j];
      for (; k < end; k++) {
        const i = rowPlace[row[k]];
        if (visit[i] === NONE) break;
        if (block[i] === NONE) lowest[j] = min(lowest[j], lowest[i]);
      }
      next[j] = k; // The entry is looked at again on the way back.
      if (k < end) {
        path[++depth] = rowPlace[row[k]];
        continue;
      }
      depth--;
      if (lowest[j] !== visit[j]) continue;
      while (block[j] === NONE) block[open[--opened]] = blocks;
      blocks++;
    }
  }
  return blocks;
}

/** The order of the largest block. `sizes` has a zero for each. */
export function largestBlock(n: i32, block: Ints, sizes: Ints): i32 {
  let largest = 0;
  for (let j = 0; j < n; j++) largest = max(largest, ++sizes[block[j]]);
  return largest;
}

/** The largest of n numbers, or 0. */
export function largestOf(n: i32, numbers: Ints): i32 {
  let largest = 0;
  for (let k = 0; k < n; k++) largest = max(largest, numbers[k]);
  return largest;
}

// prettier-ignore
/**
 * Sorts an order of the columns by their blocks, and keeps it within each. first[k] becomes the first pivot of pivot
 * k's block. `next` is scratch of length blocks + 1.
 */
export function sortByBlock(n: i32, blocks: i32, block: Ints, order: Ints, sorted: Ints, first: Ints, next: Ints): void {
  next.fill(0, blocks + 1);
  for (let j = 0; j < n; j++) next[block[j] + 1]++;
  for (let b = 0; b < blocks; b++) {
    first.from(next[b]).fill(next[b], next[b + 1]);
    next[b + 1] += next[b];
  }
  for (let k = 0; k < n; k++) sorted[next[block[order[k]]]++] = order[k];
}

// prettier-ignore
/**
 * Writes the pattern of the lower triangle of B + Bᵀ + I from B's entries, grouped by their greater index. Unless
 * `block` is null, entries outside the diagonal blocks are left out. `start` has length n + 2, and `last` is scratch.
 */
export function symmetricPattern(
  n: i32, groupStart: Ints, entries: Entry, block: Ints, start: Ints, row: Ints, last: Ints,
): void {
  start.fill(0, n + 2);
  for (let pass = 0; pass < 2; pass++) {
    const next = start.from(2 - pass);
    for (let i = 0; i < n; i++) {
      last[i] = i;
      const diagonal = next[i]++;
      if (pass > 0) row[diagonal] = i;
      for (let k = groupStart[i], end = groupStart[i + 1]; k < end; k++) {
        const j = min(entries.at(k).row, entries.at(k).column);
        if (last[j] === i || (block && block[i] !== block[j])) continue;
        last[j] = i;
        const at = next[j]++;
        if (pass > 0) row[at] = i;
      }
    }
    if (pass === 0) for (let j = 2; j < n + 2; j++) start[j] += start[j - 1];
  }
}
