// From the fronts to a triangle in the common layout of supernodes, numbered in the order that the pivots were taken.
import { sortRows, Supernodes } from "@ichol/factor/assembly";
import { Ints } from "@ichol/wasm/assembly";
import { copyColumn } from "./columns";
import { Elimination } from "./elimination";
import { partsOf } from "./scalars";

const NONE = -1;

/** The totals over the fronts of a finished elimination. */
@unmanaged
export class Totals {
  rowsLength: f64;
  valuesLength: f64;
  /** The fronts that have pivots. */
  supernodes: i32;
  /** The columns that not even a root could take, which happens only after an overflow. */
  leftOver: i32;
  /** Whether L may have other entries than the analysis counted. */
  hasMoved: bool;
}

/** Adds up the fronts, in totals that start as zeros, and gives each the number of its supernode. */
export function sumFronts(E: Elimination, T: Totals): void {
  for (let s = 0; s < E.L.count; s++) {
    const F = E.fronts.at(s);
    if (E.L.at(s).parent === NONE) T.leftOver += F.delayed;
    if (F.hasMoved || F.hasPairs) T.hasMoved = true;
    if (F.pivots === 0) continue;
    F.supernode = T.supernodes++;
    T.rowsLength += F.height - F.pivots;
    T.valuesLength += (F.pivots as f64) * F.height;
  }
  for (let s = E.L.count - 1; s >= 0 && T.leftOver === 0; s--) {
    if (E.fronts.at(s).pivots === 0) E.fronts.at(s).supernode = E.fronts.at(E.L.at(s).parent).supernode;
  }
}

// prettier-ignore
/**
 * Writes the table of L, and in the final order D and the `permutation`, which follows the `analysed` one.
 * `position` becomes the final place of each pivot of the analysis.
 */
export function numberPivots<Numbers>(
  E: Elimination, L: Supernodes, analysed: Ints, position: Ints, permutation: Ints, pivots: Numbers,
): void {
  const first = L.at(0);
  first.first = first.rowStart = first.valueStart = 0;
  for (let s = 0; s < E.L.count; s++) {
    const F = E.fronts.at(s);
    if (F.pivots === 0) continue;
    const node = L.at(F.supernode), parent = E.L.at(s).parent;
    node.parent = parent === NONE ? NONE : E.fronts.at(parent).supernode;
    node.next.first = node.first + F.pivots;
    node.next.rowStart = node.rowStart + F.height - F.pivots;
    node.next.valueStart = node.valueStart + F.pivots * F.height;
    for (let j = 0, k = node.first; j < F.pivots; j++, k++) {
      position[F.labels[j]] = k;
      permutation[k] = analysed[F.labels[j]];
      pivots[k] = changetype<Numbers>(F.d)[j];
      pivots[E.n + k] = changetype<Numbers>(F.e)[j];
    }
  }
  L.at(L.count).parent = NONE;
}

/** Sorts `depth` distinct rows, and with them those of a block. `scratch` has room for 2n integers and n numbers. */
function sortBlock<Numbers>(n: i32, depth: i32, rows: Ints, width: i32, block: Numbers, ld: i32, scratch: Ints): void {
  let i = 1;
  while (i < depth && rows[i - 1] < rows[i]) i++;
  if (i >= depth) return;
  const placeOf = scratch;
  const source = scratch.from(n);
  for (i = 0; i < depth; i++) placeOf[(source[i] = rows[i])] = i;
  sortRows(depth, source, rows);
  // Only the rows from `low` to `high` change places.
  let low = 0;
  let high = depth;
  while (placeOf[rows[low]] === low) low++;
  while (placeOf[rows[high - 1]] === high - 1) high--;
  for (i = low; i < high; i++) source[i] = placeOf[rows[i]];
  const copy = changetype<Numbers>(scratch.from(2 * n));
  for (let j = 0; j < width; j++, block = block.from(ld)) {
    copyColumn(high - low, block.from(low), copy.from(low));
    for (i = low; i < high; i++) block[i] = copy[source[i]];
  }
}

// prettier-ignore
/** Writes the rows of L for fronts `from` … `to` − 1, and sorts their blocks to match. */
export function renumberRows<Numbers>(
  from: i32, to: i32, E: Elimination, L: Supernodes, position: Ints, scratch: Ints,
): void {
  for (let s = from; s < to; s++) {
    const F = E.fronts.at(s);
    const k = F.pivots, m = F.height, block = changetype<Numbers>(F.block);
    if (k === 0) continue;
    const rows = L.rowsOf(L.at(F.supernode)), below = E.L.rowsOf(E.L.at(s));
    for (let i = k; i < F.columns; i++) rows[i - k] = position[F.labels[i]];
    for (let i = F.columns; i < m; i++) rows[i - k] = position[below[i - F.columns]];
    sortBlock(E.n, m - k, rows, k, block.from(k), m, scratch);
  }
}

/** Copies the pivots' columns of front s to their place in L. @inline */
function moveBlock<Numbers>(E: Elimination, L: Supernodes, s: i32, from: Numbers): void {
  const F = E.fronts.at(s);
  const bytes = ((F.pivots * F.height) as usize) * 8 * partsOf<Numbers>();
  memory.copy(changetype<usize>(L.blockOf<Numbers>(L.at(F.supernode))), changetype<usize>(from), bytes);
}

/** How far the block of front s moves within the values, or 0 if it has no pivots or was enlarged. @inline */
function shiftOf(E: Elimination, L: Supernodes, s: i32): i32 {
  const F = E.fronts.at(s);
  return F.pivots > 0 && F.columns === E.L.at(s).width ? L.at(F.supernode).valueStart - E.L.at(s).valueStart : 0;
}

/**
 * Closes the gaps between the blocks, in place: the values of L start as those of the analysis. Blocks keep their order,
 * so none overwrites another if those that move down go first to last, and those that move up last to first.
 */
export function closeGaps<Numbers>(E: Elimination, L: Supernodes): void {
  const count = E.L.count;
  for (let s = 0; s < count; s++) if (shiftOf(E, L, s) < 0) moveBlock(E, L, s, L.blockOf<Numbers>(E.L.at(s)));
  for (let s = count - 1; s >= 0; s--) if (shiftOf(E, L, s) > 0) moveBlock(E, L, s, L.blockOf<Numbers>(E.L.at(s)));
  for (let s = 0; s < count; s++) {
    const F = E.fronts.at(s);
    if (F.pivots > 0 && F.columns > E.L.at(s).width) moveBlock(E, L, s, changetype<Numbers>(F.block));
  }
}
