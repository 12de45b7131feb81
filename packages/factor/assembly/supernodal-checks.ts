import { Supernodes } from "./supernodal-layout";
import { valueAt } from "./supernodal-pattern";

/** Whether the supernodes cover n columns, and lie within arrays of the given lengths, whose values are finite. */
export function isWellFormed(L: Supernodes, n: i32, rowsLength: i32, valuesLength: i32): bool {
  if (L.table.first !== 0 || L.table.rowStart !== 0 || L.table.valueStart !== 0) return false;
  for (let s = 0; s < L.count; s++) {
    const node = L.at(s);
    const end = node.next.first;
    if (end <= node.first || end > n) return false;
    if (node.next.rowStart < node.rowStart || node.next.rowStart > rowsLength) return false;
    const valueEnd = (node.width as i64) * ((node.width as i64) + node.depth) + node.valueStart;
    if (valueEnd !== node.next.valueStart || valueEnd > valuesLength) return false;
    const rows = L.rowsOf(node);
    for (let i = 0, depth = node.depth, previous = end - 1; i < depth; previous = rows[i++]) {
      if (rows[i] <= previous || rows[i] >= n) return false;
    }
  }
  for (let k = 0; k < valuesLength; k++) if (!isFinite(valueAt(L, k))) return false;
  return L.at(L.count).first === n;
}
