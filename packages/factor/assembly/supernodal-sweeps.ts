// The solves with a supernodal triangle and one vector. `dense` is scratch for the rows of the tallest supernode.
import { Doubles, solveBackward, solveForward } from "@ichol/wasm/assembly";
import { Supernodes } from "./supernodal-layout";

/** Supernodes with up to this many entries are swept where the vector lies, and others on a dense copy of their rows. */
const fewEntries = 24;

/** The steps of x ← L⁻¹·x for supernodes `from` … `to` − 1. The updates of the rows from `border` on go to `beyond`. */
export function sweepForward<Reals>(
  from: i32,
  to: i32,
  L: Supernodes,
  x: Doubles,
  dense: Doubles,
  border: i32,
  beyond: Doubles,
): void {
  for (let s = from; s < to; s++) {
    const node = L.at(s);
    const width = node.width;
    const depth = node.depth;
    const height = width + depth;
    const rows = L.rowsOf(node);
    const block = L.blockOf<Reals>(node);
    const own = x.from(node.first);
    let within = depth;
    while (within > 0 && rows[within - 1] >= border) within--;
    if (within === depth && (width === 1 || width * height <= fewEntries)) {
      for (let j = 0, column = block; j < width; j++, column = column.from(height)) {
        const xj = own[j];
        const below = column.from(width);
        for (let i = j + 1; i < width; i++) own[i] -= column[i] * xj;
        for (let i = 0; i < depth; i++) x[rows[i]] -= below[i] * xj;
      }
      continue;
    }
    const below = dense.from(width);
    for (let j = 0; j < width; j++) dense[j] = own[j];
    for (let i = 0; i < within; i++) below[i] = x[rows[i]];
    for (let i = within; i < depth; i++) below[i] = beyond[rows[i]];
    solveForward(height, width, block, height, true, dense);
    for (let j = 0; j < width; j++) own[j] = dense[j];
    for (let i = 0; i < within; i++) x[rows[i]] = below[i];
    for (let i = within; i < depth; i++) beyond[rows[i]] = below[i];
  }
}

/** The steps of x ← L⁻ᵀ·x for supernodes `to` − 1 down to `from`. */
export function sweepBackward<Reals>(from: i32, to: i32, L: Supernodes, x: Doubles, dense: Doubles): void {
  for (let s = to - 1; s >= from; s--) {
    const node = L.at(s);
    const width = node.width;
    const depth = node.depth;
    const height = width + depth;
    const rows = L.rowsOf(node);
    const block = L.blockOf<Reals>(node);
    const own = x.from(node.first);
    if (width === 1 || width * height <= fewEntries) {
      for (let j = width - 1; j >= 0; j--) {
        const column = block.from(j * height);
        const below = column.from(width);
        let rest = own[j];
        for (let i = 0; i < depth; i++) rest -= below[i] * x[rows[i]];
        for (let i = width - 1; i > j; i--) rest -= column[i] * own[i];
        own[j] = rest;
      }
      continue;
    }
    const below = dense.from(width);
    for (let j = 0; j < width; j++) dense[j] = own[j];
    for (let i = 0; i < depth; i++) below[i] = x[rows[i]];
    solveBackward(height, width, block, height, true, dense);
    for (let j = 0; j < width; j++) own[j] = dense[j];
  }
}
