import { Doubles, Ints } from "@ichol/wasm/assembly";
import { Supernodes } from "./supernodal-layout";

export const NONE = -1;

/** A complete factor L·D·Lᵀ of the scaled and permuted matrix. L has doubles. */
@unmanaged
export class Ldl {
  n: i32;
  L: Supernodes;
  /** The diagonal of D and that of D⁻¹. With `hasBlocks`, each is followed by its subdiagonal. */
  d: Doubles;
  weights: Doubles;
  hasBlocks: bool;
  /** The supernode of each pivot. */
  owner: Ints;
  /** The root of each supernode's tree. */
  root: Ints;
  /** The pivot of each row of the matrix. */
  position: Ints;
  /** In the matrix's numbering. */
  scale: Doubles;

  /** D[k + 1, k] or D⁻¹[k + 1, k], for a `diagonal` that is `d` or `weights`. */
  @inline below(diagonal: Doubles, k: i32): f64 {
    return this.hasBlocks ? diagonal[this.n + k] : 0;
  }
}

/** Fills `owner`, `root` and `position`. */
export function listPivots(F: Ldl, permutation: Ints): void {
  for (let s = F.L.count - 1; s >= 0; s--) {
    const node = F.L.at(s);
    F.owner.from(node.first).fill(s, node.width);
    F.root[s] = node.parent === NONE ? s : F.root[node.parent];
  }
  for (let k = 0; k < F.n; k++) F.position[permutation[k]] = k;
}

/** The first of rows[from … to − 1], which ascend, that is at least `row`. The last one if there is none. @inline */
export function search(rows: Ints, from: i32, to: i32, row: i32): i32 {
  for (let last = to - 1; from < last;) {
    const middle = (from + last) >> 1;
    if (rows[middle] < row) from = middle + 1;
    else last = middle;
  }
  return from;
}

/** Writes the row of supernode s's block that each of `count` ascending rows of L is in. The block must have them all. */
export function locateRows(L: Supernodes, s: i32, rows: Ints, count: i32, places: Ints): void {
  const node = L.at(s), first = node.first, width = node.width, depth = node.depth, own = L.rowsOf(node); // prettier-ignore
  let i = 0;
  for (; i < count && rows[i] < first + width; i++) places[i] = rows[i] - first;
  for (let at = 0; i < count; i++, at++) {
    if (own[at] !== rows[i]) at = search(own, at, depth, rows[i]);
    places[i] = width + at;
  }
}
