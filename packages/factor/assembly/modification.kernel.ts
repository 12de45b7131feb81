// Changing a complete factor, and what it takes to make room for the change.
import { Doubles, Ints } from "@ichol/wasm/assembly";
import { locateRows, NONE } from "./complete-layout";
import { Supernodes } from "./supernodal-layout";

export { listPivots } from "./complete-layout";
export { addSupernodeProducts, finishProduct } from "./multiply-back";
export { addRankOne, modifyColumn } from "./rank-one";
export { clearRow, markRow, restoreRow } from "./row-changes";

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
    node.valueStart = values;
    node.parent = old.parent;
    if (s === L.count) break;
    wider.rowsOf(node).copy(L.rowsOf(old), old.depth);
    rows += extra[s];
    values += (old.width + old.depth + extra[s]) * old.width;
  }
}

/** Marks supernode s and those above it. */
export function markPath(L: Supernodes, s: i32, isChanged: Ints): void {
  for (; s !== NONE && !isChanged[s]; s = L.at(s).parent) isChanged[s] = 1;
}

/**
 * Writes where the block of each supernode of `wider` is to start: at k ≥ 0 among the `shared` values of L, if it lies
 * there and does not change, and else at ~k in a patch. Returns the length of the patch.
 */
export function planPatch(L: Supernodes, shared: u32, wider: Supernodes, isChanged: Ints, starts: Ints): i32 {
  let length = 0;
  for (let s = 0; s < L.count; s++) {
    const stays = !isChanged[s] && (L.at(s).valueStart as u32) < shared;
    starts[s] = stays ? L.at(s).valueStart : ~length;
    if (!stays) length += wider.at(s + 1).valueStart - wider.at(s).valueStart;
  }
  return length;
}

/** Makes the table lead to the blocks at `starts`. The patch is `offset` numbers after the values, or before them. */
export function locateBlocks(L: Supernodes, starts: Ints, offset: i32): void {
  for (let s = 0; s < L.count; s++) L.at(s).valueStart = starts[s] >= 0 ? starts[s] : offset + ~starts[s];
}

// prettier-ignore
/** Copies the blocks of L that `wider` does not share, with zeros in its new rows. */
export function copyValues(L: Supernodes, wider: Supernodes, places: Ints): void {
  for (let s = 0; s < L.count; s++) {
    const old = L.at(s), width = old.width, depth = old.depth, height = width + wider.at(s).depth;
    let source = L.blockOf<Doubles>(old), column = wider.blockOf<Doubles>(wider.at(s));
    if (height === width + depth) {
      if (column !== source) column.copy(source, width * height);
      continue;
    }
    locateRows(wider, s, L.rowsOf(old), depth, places);
    column.clear(width * height);
    for (let j = 0; j < width; j++, source = source.from(width + depth), column = column.from(height)) {
      for (let i = j + 1; i < width; i++) column[i] = source[i];
      for (let i = 0; i < depth; i++) column[places[i]] = source[width + i];
    }
  }
}
