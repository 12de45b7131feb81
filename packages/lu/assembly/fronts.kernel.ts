// @fused: its time goes to dense products.
// The multifrontal factorization on the pattern of B + Bᵀ (Duff and Reid 1984). Each supernode adds its entries of B and
// its children's Schur complements into a dense front. A pivot that would be unstable there is left to the parent.
import { Supernode } from "@ichol/factor/assembly";
import { inverse, magnitude, plus, times } from "@ichol/ldl/assembly";
import { Complexes, Doubles, Ints } from "@ichol/wasm/assembly";
import { eliminateFront, PivotRule } from "./dense";
import { Entry } from "./entries";
import { Front } from "./front";
import { fromReal } from "./numbers";

export { denseScratchLength } from "./dense";
export { renumberFronts, solveByFronts } from "./front";

/** An array that is filled from its start. If it is too short, the caller lengthens it to at least `needed`. */
@unmanaged
export class Pool {
  address: usize;
  capacity: f64;
  used: i32;
  needed: f64;

  @inline hasRoom(more: f64): bool {
    this.needed = this.used + more;
    return this.needed <= this.capacity;
  }
}

@unmanaged
export class FrontElimination {
  complex: bool;
  supernodes: Supernode;
  /** The entries of B, grouped by their lesser index, and their scaled values. */
  groupStart: Ints;
  entries: Entry;
  value: usize;
  rule: PivotRule;

  fronts: Front;
  indices: Pool;
  values: Pool;
  inverses: usize;
  /** The pivot that each row and each column of B has become. */
  rowPivot: Ints;
  columnPivot: Ints;
  /** The pivots so far, and the entries of L and U that they have. */
  pivots: i32;
  factorEntries: f64;
  /** The pivots that were zero, and have been replaced by 1. */
  zeros: Ints;
  zeroCount: i32;
  /** The least magnitude of the others. */
  leastPivot: f64;

  /** The Schur complements that wait for their parents, and their supernodes. */
  stack: Pool;
  waiting: Ints;
  waitingCount: i32;
  /** Where each row and each column of B is in the front in hand. */
  localRow: Ints;
  localColumn: Ints;
  /** The last supernode that has listed each index. */
  seenBy: Ints;
  target: Ints;
  scratch: Doubles;
}

/** @inline */
function indicesOf(E: FrontElimination, front: Front): Ints {
  return changetype<Ints>(E.indices.address).from(front.indexStart);
}

/** Adds an index that lies beyond supernode s to a list of `count`, unless it is there. @inline */
function listOnce(E: FrontElimination, s: i32, end: i32, index: i32, list: Ints, count: i32): i32 {
  if (index < end || E.seenBy[index] === s) return count;
  E.seenBy[index] = s;
  list[count] = index;
  return count + 1;
}

// prettier-ignore
/** Lists the rows and the columns of front s: its own, those that its children delayed, and the rest. */
function listIndices(E: FrontElimination, s: i32, firstChild: i32, candidates: i32): void {
  const node = E.supernodes.at(s), end = node.next.first, front = E.fronts.at(s), rows = indicesOf(E, front);
  let m = candidates;
  for (let c = E.waitingCount - 1; c >= firstChild; c--) {
    const child = E.fronts.at(E.waiting[c]), index = indicesOf(E, child);
    for (let i = child.pivots + child.delayed; i < child.order; i++) m = listOnce(E, s, end, index[i], rows, m);
  }
  for (let k = E.groupStart[node.first], last = E.groupStart[end]; k < last; k++) {
    m = listOnce(E, s, end, max(E.entries.at(k).row, E.entries.at(k).column), rows, m);
  }
  front.order = m;

  const columns = rows.from(m);
  let at = 0;
  for (; at < node.width; at++) rows[at] = columns[at] = node.first + at;
  for (let c = firstChild; c < E.waitingCount; c++) {
    const child = E.fronts.at(E.waiting[c]), index = indicesOf(E, child).from(child.pivots);
    for (let i = 0; i < child.delayed; i++, at++) {
      rows[at] = index[i];
      columns[at] = index[child.order + i];
    }
  }
  for (; at < m; at++) columns[at] = rows[at];
  for (let i = 0; i < m; i++) E.localRow[rows[i]] = E.localColumn[columns[i]] = i;
}

// prettier-ignore
/** Adds a square block to the rows `target` of F and to its columns `local[columns[j]]`, two columns at a time. @inline */
function extendAdd<Numbers>(order: i32, from: Numbers, target: Ints, columns: Ints, local: Ints, F: Numbers, m: i32): void {
  let j = 0;
  for (; j + 2 <= order; j += 2, from = from.from(2 * order)) {
    const left = F.from(m * local[columns[j]]), right = F.from(m * local[columns[j + 1]]), next = from.from(order);
    for (let i = 0; i < order; i++) {
      const row = target[i], sum = plus(left[row], from[i]);
      right[row] = plus(right[row], next[i]);
      left[row] = sum;
    }
  }
  if (j === order) return;
  for (let i = 0, last = F.from(m * local[columns[j]]); i < order; i++) last[target[i]] = plus(last[target[i]], from[i]);
}

// prettier-ignore
/** Sums front s in F, and takes its children off the stack. @inline */
function assemble<Numbers>(E: FrontElimination, s: i32, firstChild: i32, F: Numbers): void {
  const node = E.supernodes.at(s), m = E.fronts.at(s).order, target = E.target;
  F.clear(m * m);
  for (let k = E.groupStart[node.first], end = E.groupStart[node.next.first]; k < end; k++) {
    const entry = E.entries.at(k);
    F[E.localRow[entry.row] + m * E.localColumn[entry.column]] = changetype<Numbers>(E.value)[entry.source];
  }
  while (E.waitingCount > firstChild) {
    const child = E.fronts.at(E.waiting[--E.waitingCount]), order = child.order - child.pivots;
    const rows = indicesOf(E, child).from(child.pivots), columns = rows.from(child.order);
    E.stack.used -= order * order;
    for (let i = 0; i < order; i++) target[i] = E.localRow[rows[i]];
    const complement = changetype<Numbers>(E.stack.address).from(E.stack.used);
    extendAdd(order, complement, target, columns, E.localColumn, F, m);
  }
}

/** What is left of a front that has no parent is zero, since the matrix is singular. It becomes the identity. @inline */
function replaceZeros<Numbers>(E: FrontElimination, front: Front, F: Numbers): void {
  const m = front.order;
  for (let j = front.pivots; j < m; j++) {
    for (let i = front.pivots; i < m; i++) F[i + j * m] = fromReal<Numbers>(i === j ? 1 : 0);
    E.zeros[E.zeroCount++] = E.pivots + j;
  }
  front.pivots = m;
}

/** @inline */
function copy<Numbers>(length: i32, from: Numbers, to: Numbers): void {
  if (length > 16) memory.copy(changetype<usize>(to), changetype<usize>(from), length * sizeof<valueof<Numbers>>());
  else for (let i = 0; i < length; i++) to[i] = from[i];
}

// prettier-ignore
/** Moves the rows and columns of an eliminated front's pivots into the factor, and the rest onto the stack. @inline */
function distribute<Numbers>(E: FrontElimination, front: Front, F: Numbers): void {
  const m = front.order, pivots = front.pivots, rest = m - pivots, index = indicesOf(E, front);
  const L = changetype<Numbers>(E.values.address).from(front.valueStart), U = L.from(m * pivots);
  const inverses = changetype<Numbers>(E.inverses).from(E.pivots);
  copy(m * pivots, F, L);
  for (let k = 0; k < pivots; k++) {
    const reciprocal = inverse(F[k + k * m]), column = U.from(k * m);
    inverses[k] = reciprocal;
    E.leastPivot = min(E.leastPivot, magnitude(F[k + k * m]));
    E.rowPivot[index[k]] = E.columnPivot[index[m + k]] = E.pivots++;
    for (let j = k + 1; j < m; j++) column[j] = times(F[k + j * m], reciprocal);
  }
  const complement = changetype<Numbers>(E.stack.address).from(E.stack.used);
  for (let j = 0; j < rest; j++) copy(rest, F.from(pivots + (pivots + j) * m), complement.from(j * rest));
  E.stack.used += rest * rest;
  E.indices.used += 2 * m;
  E.values.used += 2 * m * pivots;
  E.factorEntries += (pivots as f64) * (m + rest);
}

/** Computes front s, or returns false if a pool lacks the room. */
function computeFront<Numbers>(E: FrontElimination, s: i32): bool {
  const node = E.supernodes.at(s);
  const front = E.fronts.at(s);
  let firstChild = E.waitingCount;
  let candidates = node.width;
  while (firstChild > 0 && E.supernodes.at(E.waiting[firstChild - 1]).parent === s) {
    candidates += E.fronts.at(E.waiting[--firstChild]).delayed;
  }
  const most = (candidates + node.depth) as f64;
  if (!E.indices.hasRoom(2 * most) || !E.values.hasRoom(2 * most * candidates) || !E.stack.hasRoom(most * most))
    return false;

  front.indexStart = E.indices.used;
  front.valueStart = E.values.used;
  listIndices(E, s, firstChild, candidates);
  const F = changetype<Numbers>(E.stack.address).from(E.stack.used);
  const rows = indicesOf(E, front);
  assemble(E, s, firstChild, F);
  front.pivots = eliminateFront(front.order, candidates, F, rows, rows.from(front.order), E.rule, E.scratch);
  if (node.parent < 0) replaceZeros(E, front, F);
  else E.waiting[E.waitingCount++] = s;
  front.delayed = candidates - front.pivots;
  distribute(E, front, F);
  return true;
}

/** Computes the fronts from `from` up to `to`, while there is room. Returns the first that is left. */
export function computeFronts(E: FrontElimination, from: i32, to: i32): i32 {
  let s = from;
  while (s < to && (E.complex ? computeFront<Complexes>(E, s) : computeFront<Doubles>(E, s))) s++;
  return s;
}
