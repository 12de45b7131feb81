// Changing a complete factor, and what it takes to make room for the change.
import { Doubles, Ints } from "@ichol/wasm/assembly";
import { locateRows, NONE } from "./complete-layout";
import { Supernodes } from "./supernodal-layout";

export { listPivots } from "./complete-layout";
export { addSupernodeProducts, finishProduct } from "./multiply-back";
export { addRankOne, modifyColumn } from "./rank-one";
export { clearRow, restoreRow } from "./row-changes";

/** Writes the stored entries on the path from each supernode to its root. Returns the operations of factoring. */
export function measurePaths(L: Supernodes, path: Doubles): f64 {
  let operations = 0.0;
  for (let s = L.count - 1; s >= 0; s--) {
    const node = L.at(s);
    const meanHeight = 0.5 * node.width + node.depth;
    path[s] = node.width * meanHeight + (node.parent === NONE ? 0 : path[node.parent]);
    operations += node.width * meanHeight * meanHeight;
  }
  return operations;
}

/** Makes each compressed column, which has its diagonal, a supernode. The values need no change. */
export function columnsAsSupernodes(start: Ints, row: Ints, L: Supernodes): void {
  for (let j = 0; j <= L.count; j++) {
    const node = L.at(j);
    const depth = j < L.count ? start[j + 1] - start[j] - 1 : 0;
    node.first = j;
    node.rowStart = start[j] - j;
    node.valueStart = start[j];
    node.parent = depth > 0 ? row[start[j] + 1] : NONE;
    for (let i = 0; i < depth; i++) L.rowsOf(node)[i] = row[start[j] + 1 + i];
  }
}

/** Writes the table and the rows of `wider`, whose supernodes have `extra` more rows than L's. Those rows are left unset. */
export function layOutWider(L: Supernodes, extra: Ints, wider: Supernodes): void {
  for (let s = 0, rows = 0, values = 0; s <= L.count; s++) {
    const old = L.at(s), node = wider.at(s); // prettier-ignore
    node.first = old.first;
    node.rowStart = old.rowStart + rows;
    node.valueStart = old.valueStart + values;
    node.parent = old.parent;
    if (s === L.count) break;
    wider.rowsOf(node).copy(L.rowsOf(old), old.depth);
    rows += extra[s];
    values += extra[s] * old.width;
  }
}

// prettier-ignore
/** Copies the values of L into `wider`, with zeros in the new rows, and sets the parents that those change. */
export function copyValues(L: Supernodes, wider: Supernodes, owner: Ints, places: Ints): void {
  for (let s = 0, from = 0; s <= L.count; s++) {
    const old = L.at(s), node = wider.at(s);
    if (s < L.count && old.depth === node.depth) continue;
    const run = L.at(from);
    wider.blockOf<Doubles>(wider.at(from)).copy(L.blockOf<Doubles>(run), old.valueStart - run.valueStart);
    if (s === L.count) break;
    from = s + 1;
    node.parent = owner[wider.rowsOf(node)[0]];
    const width = old.width, depth = old.depth, height = width + node.depth;
    locateRows(wider, s, L.rowsOf(old), depth, places);
    wider.blockOf<Doubles>(node).clear(width * height);
    for (let j = 0; j < width; j++) {
      const source = L.blockOf<Doubles>(old).from(j * (width + depth)), column = wider.blockOf<Doubles>(node).from(j * height);
      for (let i = j + 1; i < width; i++) column[i] = source[i];
      for (let i = 0; i < depth; i++) column[places[i]] = source[width + i];
    }
  }
}
