// Clearing a row and column of a definite matrix but for the diagonal, and bringing them back. Each sets that row and
// column of L, and changes the rest by rank one (Davis and Hager, "Row modifications of a sparse Cholesky
// factorization", 2005). Both return what `addRankOne` does.
import { Doubles, Ints } from "@ichol/wasm/assembly";
import { search } from "./complete-layout";
import { addRankOne, Modification } from "./rank-one";
import { Supernode, Supernodes } from "./supernodal-layout";
import { rowAt } from "./supernodal-pattern";

/** The row of a supernode's block that is row k of L, or −1. The supernode must not start after k. @inline */
function placeOfRow(L: Supernodes, node: Supernode, k: i32): i32 {
  if (k < node.next.first) return k - node.first;
  const at = search(L.rowsOf(node), 0, node.depth, k);
  return node.depth > 0 && L.rowsOf(node)[at] === k ? node.width + at : -1;
}

/** Marks the supernodes that have row k. */
export function markRow(L: Supernodes, k: i32, isChanged: Ints): void {
  for (let s = 0; L.at(s).first <= k; s++) if (placeOfRow(L, L.at(s), k) >= 0) isChanged[s] = 1;
}

// prettier-ignore
/** Leaves only `diagonal` in row and column k. */
export function clearRow(M: Modification, k: i32, diagonal: f64): f64 {
  const L = M.F.L, own = M.F.owner[k];
  for (let s = 0; s <= own; s++) {
    const node = L.at(s), place = placeOfRow(L, node, k), height = node.width + node.depth;
    for (let j = 0; j < min(node.width, place); j++) L.blockOf<Doubles>(node)[place + j * height] = 0;
  }
  const node = L.at(own), j = k - node.first, height = node.width + node.depth;
  const column = L.blockOf<Doubles>(node).from(j * height), pivot = M.F.d[k];
  for (let i = j + 1; i < height; i++) {
    M.w[rowAt(L, node, i)] = column[i];
    column[i] = 0;
  }
  M.F.d[k] = diagonal;
  return addRankOne(M, own, pivot);
}

// prettier-ignore
/** Makes w the column k of the matrix, in which that row is cleared. L must have room for it. */
export function restoreRow(M: Modification, k: i32): f64 {
  const L = M.F.L, d = M.F.d, w = M.w, own = M.F.owner[k], diagonal = w[k];
  // Row k of L is D⁻¹·L⁻¹·w in the columns before k, whose elimination leaves the new column k in w.
  for (let c = 0; c < k; c++) {
    const y = w[c];
    if (y === 0) continue;
    const node = L.at(M.F.owner[c]), j = c - node.first, height = node.width + node.depth;
    const column = L.blockOf<Doubles>(node).from(j * height), place = placeOfRow(L, node, k);
    if (place < 0) return 0;
    column[place] = y / d[c];
    for (let i = j + 1; i < height; i++) w[rowAt(L, node, i)] -= column[i] * y;
    w[c] = 0;
  }
  const node = L.at(own), j = k - node.first, height = node.width + node.depth;
  const column = L.blockOf<Doubles>(node).from(j * height), pivot = w[k];
  if (!(pivot / d[k] > 0)) return 0;
  d[k] = pivot;
  w[k] = 0;
  for (let i = j + 1; i < height; i++) column[i] = w[rowAt(L, node, i)] /= pivot;
  return (pivot / diagonal) * addRankOne(M, own, -pivot);
}
