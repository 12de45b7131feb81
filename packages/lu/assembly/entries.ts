import { Ints } from "@ichol/wasm/assembly";

/** An entry of a permuted matrix. */
@unmanaged
export class Entry {
  row: i32;
  column: i32;
  /** Where its value is in the matrix. */
  source: i32;

  @inline at(k: i32): Entry {
    return changetype<Entry>(changetype<usize>(this) + (k as usize) * offsetof<Entry>());
  }
}

// prettier-ignore
/**
 * Lists the entries of a matrix whose row i becomes rowPlace[i], and whose columns do likewise. Group g runs from
 * groupStart[g] and has the entries whose lesser index is g, or with `byGreater` their greater one.
 * `groupStart` has length n + 2.
 */
export function groupEntries(
  n: i32, start: Ints, row: Ints, rowPlace: Ints, columnPlace: Ints, byGreater: bool, groupStart: Ints, entries: Entry,
): void {
  groupStart.fill(0, n + 2);
  for (let pass = 0; pass < 2; pass++) {
    const next = groupStart.from(2 - pass);
    for (let source = 0, given = 0; given < n; given++) {
      for (const end = start[given + 1], j = columnPlace[given]; source < end; source++) {
        const i = rowPlace[row[source]];
        const entry = entries.at(next[byGreater ? max(i, j) : min(i, j)]++);
        if (pass === 0) continue;
        entry.row = i;
        entry.column = j;
        entry.source = source;
      }
    }
    if (pass === 0) for (let g = 2; g < n + 2; g++) groupStart[g] += groupStart[g - 1];
  }
}
