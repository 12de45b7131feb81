// Runs of consecutive twins, found from the lower triangle alone. Twins are adjacent unknowns with the same other
// neighbours, such as those of one mesh point (Ashcraft 1995).
import { Ints } from "@ichol/wasm/assembly";

/** @inline */
function areEqual(a: Ints, b: Ints, length: i32): bool {
  for (let k = 0; k < length; k += 4) {
    const unequal = i32x4.bitmask(i32x4.ne(a.quad(k), b.quad(k)));
    if (unequal !== 0) return k + ctz(unequal) >= length;
  }
  return true;
}

/** Sets leads[j] to 0 if column j has just the rows of column j − 1 below that one's diagonal, or else to 1. Returns their sum. */
export function compareColumns(from: i32, to: i32, start: Ints, row: Ints, leads: Ints): i32 {
  let count = 0;
  for (let j = from; j < to; j++) {
    const first = start[j];
    const length = start[j + 1] - first;
    const follows =
      j > 0 && first - start[j - 1] === length + 1 && areEqual(row.from(first - length), row.from(first), length);
    leads[j] = i32(!follows);
    count += i32(!follows);
  }
  return count;
}

/**
 * Ends a run wherever a column has only one of two consecutive rows. Then it writes the run of each of these unknowns,
 * and the first unknown of each run. Takes and returns the number of runs so far.
 */
export function numberRuns(from: i32, to: i32, runs: i32, start: Ints, row: Ints, leads: Ints, first: Ints): i32 {
  for (let j = from; j < to; j++) {
    if (leads[j] & 1) {
      let next = j + 1;
      for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
        const i = row[k];
        if (i !== next) {
          leads[next] |= 2;
          leads[i] |= 2;
        }
        next = i + 1;
      }
      leads[next] |= 2;
    }
    if (leads[j]) first[runs++] = j;
    leads[j] = runs - 1;
  }
  return runs;
}

// prettier-ignore
/** Writes columns `from` … `to` − 1 of the pattern that has a row and a column for each run, and the runs' lengths. */
export function linkRuns(
  from: i32, to: i32, start: Ints, row: Ints, runOf: Ints, first: Ints, newStart: Ints, newRow: Ints, weight: Ints,
): void {
  for (let run = from, length = newStart[from]; run < to; run++) {
    weight[run] = first[run + 1] - first[run];
    for (let k = start[first[run]], end = start[first[run] + 1]; k < end;) {
      const other = runOf[row[k]];
      newRow[length++] = other;
      k += first[other + 1] - first[other];
    }
    newStart[run + 1] = length;
  }
}
