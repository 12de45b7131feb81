// The pattern of a column of the factor, by a depth-first search in the graph of L (Gilbert and Peierls 1988), which is
// pruned as it grows (Eisenstat and Liu 1993). Rows have their numbers in the matrix.
import { Ints } from "@ichol/wasm/assembly";
import { Triangle } from "./triangle";

@unmanaged
export class Reach {
  /** The pivot that each row is, or is planned to be. */
  rowPlace: Ints;
  /** The last column that reached each row. */
  seenBy: Ints;
  /** For each column of L: where the entries end that a search must follow. Negative until it has been pruned. */
  prunedEnd: Ints;
  /** The rows that the search stands in, and the next entry to follow from each. */
  path: Ints;
  next: Ints;
  /** The rows of U, each after all those that it updates. */
  above: Ints;
  aboveCount: i32;
  /** The rows that may become the pivot. */
  below: Ints;
  belowCount: i32;

  /** Adds what row `root` reaches to column j. The pivots before `first` are in other blocks, and update nothing. */
  @inline search(root: i32, j: i32, first: i32, L: Triangle): void {
    const rowPlace = this.rowPlace;
    const seenBy = this.seenBy;
    if (seenBy[root] === j) return;
    seenBy[root] = j;
    if (rowPlace[root] >= j) this.below[this.belowCount++] = root;
    else if (rowPlace[root] < first) this.above[this.aboveCount++] = root;
    else this.descend(root, j, L);
  }

  private descend(root: i32, j: i32, L: Triangle): void {
    // prettier-ignore
    const rowPlace = this.rowPlace, seenBy = this.seenBy, path = this.path, next = this.next, row = L.row;
    path[0] = root;
    next[0] = L.start[rowPlace[root]];
    for (let depth = 0; depth >= 0;) {
      const k = rowPlace[path[depth]];
      const end = this.prunedEnd[k] < 0 ? L.start[k + 1] : this.prunedEnd[k];
      let p = next[depth];
      for (; p < end; p++) {
        const i = row[p];
        if (seenBy[i] === j) continue;
        seenBy[i] = j;
        if (rowPlace[i] < j) break;
        this.below[this.belowCount++] = i;
      }
      if (p === end) {
        this.above[this.aboveCount++] = path[depth--];
        continue;
      }
      next[depth++] = p + 1;
      path[depth] = row[p];
      next[depth] = L.start[rowPlace[row[p]]];
    }
  }
}

/**
 * Column k of L has updated column j. If it also has j's pivot row, later searches reach its rows below j through j.
 * Those then move to its end, where no search looks. @inline */
export function prune<Numbers>(reach: Reach, L: Triangle, k: i32, j: i32, pivotRow: i32): void {
  if (reach.prunedEnd[k] >= 0) return;
  const row = L.row;
  const value = changetype<Numbers>(L.value);
  const end = L.start[k + 1];
  let kept = L.start[k];
  let found = kept;
  while (found < end && row[found] !== pivotRow) found++;
  if (found === end) return;
  for (let p = kept; p < end; p++) {
    const i = row[p];
    const l = value[p];
    if (reach.rowPlace[i] > j) continue;
    row[p] = row[kept];
    value[p] = value[kept];
    row[kept] = i;
    value[kept++] = l;
  }
  reach.prunedEnd[k] = kept;
}
