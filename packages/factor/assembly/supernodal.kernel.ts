// @fused: its time goes to dense products.
import { Doubles, Floats, slice } from "@ichol/wasm/assembly";
import { Supernodes } from "./supernodal-layout";
import { stepBackward, stepForward } from "./supernodal-many";
import { SharedSweep } from "./supernodal-subtrees";
import { sweepBackward, sweepForward } from "./supernodal-sweeps";

export { tallest } from "./supernodal-many";
export { findSubtrees, subtreeRoom } from "./supernodal-subtrees";

export function forward(
  from: i32,
  to: i32,
  L: Supernodes,
  x: Doubles,
  dense: Doubles,
  border: i32,
  beyond: Doubles,
): void {
  if (L.single) sweepForward<Floats>(from, to, L, x, dense, border, beyond);
  else sweepForward<Doubles>(from, to, L, x, dense, border, beyond);
}

export function backward(from: i32, to: i32, L: Supernodes, x: Doubles, dense: Doubles): void {
  if (L.single) sweepBackward<Floats>(from, to, L, x, dense);
  else sweepBackward<Doubles>(from, to, L, x, dense);
}

/** One thread's share of the forward sweep over the subtrees. Their updates of the top are kept apart. */
export function forwardSubtrees(part: i32, _parts: i32, S: SharedSweep, x: Doubles): void {
  const L = S.L, dense = S.scratchOf(part), beyond = dense.from(S.denseLength); // prettier-ignore
  for (let subtree = S.claim(); subtree; subtree = S.claim()) {
    const root = L.at(subtree.to - 1), rows = L.rowsOf(root), to = subtree.to; // prettier-ignore
    for (let i = 0; i < root.depth; i++) beyond[rows[i]] = 0;
    for (let s = subtree.from; s < to; s += slice) forward(s, min(s + slice, to), L, x, dense, root.next.first, beyond);
    for (let i = 0; i < root.depth; i++) S.updates[subtree.updateStart + i] = beyond[rows[i]];
  }
}

/** The rest of the forward sweep. */
export function forwardTop(S: SharedSweep, x: Doubles): void {
  for (let k = 0, from = 0; k <= S.count; from = S.subtrees.at(k++).to) {
    const subtree = S.subtrees.at(k);
    forward(from, subtree.from, S.L, x, S.scratch, i32.MAX_VALUE, x);
    if (k === S.count) break;
    const root = S.L.at(subtree.to - 1), rows = S.L.rowsOf(root); // prettier-ignore
    for (let i = 0; i < root.depth; i++) x[rows[i]] += S.updates[subtree.updateStart + i];
  }
}

/** The first part of the backward sweep. */
export function backwardTop(S: SharedSweep, x: Doubles): void {
  for (let k = S.count; k >= 0; k--)
    backward(k > 0 ? S.subtrees.at(k - 1).to : 0, S.subtrees.at(k).from, S.L, x, S.scratch);
}

/** One thread's share of the rest of the backward sweep. */
export function backwardSubtrees(part: i32, _parts: i32, S: SharedSweep, x: Doubles): void {
  for (let subtree = S.claim(); subtree; subtree = S.claim()) {
    for (let s = subtree.to; s > subtree.from; s -= slice)
      backward(max(s - slice, subtree.from), s, S.L, x, S.scratchOf(part));
  }
}

export function forwardMany(from: i32, to: i32, L: Supernodes, count: i32, X: Doubles, scratch: Doubles): void {
  for (let s = from; s < to; s++) {
    if (L.single) stepForward<Floats>(L, L.at(s), count, X, scratch);
    else stepForward<Doubles>(L, L.at(s), count, X, scratch);
  }
}

export function backwardMany(from: i32, to: i32, L: Supernodes, count: i32, X: Doubles, scratch: Doubles): void {
  for (let s = to - 1; s >= from; s--) {
    if (L.single) stepBackward<Floats>(L, L.at(s), count, X, scratch);
    else stepBackward<Doubles>(L, L.at(s), count, X, scratch);
  }
}
