// Incomplete LU by level of fill or by drop tolerance (Saad, "Iterative methods for sparse linear systems", 2003,
// sections 10.3 and 10.4), a column at a time. Rows have the numbers of their pivots.
import { threshold } from "@ichol/factor/assembly";
import { Doubles, Ints } from "@ichol/wasm/assembly";
import { subtractColumn, Triangle } from "./triangle";

/** A pivot below this would make the factor useless, since each row of the matrix has an entry near 1. */
const leastPivot = 1e-10;
const substitute = 1e-3;

/** A part of the drop tolerance. Few sums of products below it would reach the whole. */
const negligibleProduct = 0.5;

@unmanaged
export class IncompleteElimination {
  n: i32;
  /** The scaled matrix, and the order of its pivots. */
  start: Ints;
  row: Ints;
  value: Doubles;
  rowPlace: Ints;
  columnOrder: Ints;
  highestLevel: i32;
  /** 0 where the level decides. */
  dropTolerance: f64;
  /** The fill that each column may add, and what the earlier ones have left of theirs. */
  share: f64;
  allowance: f64;

  L: Triangle;
  U: Triangle;
  /** The level of each entry of L, or null if it is not needed. */
  levels: Ints;
  inverses: Doubles;
  replacedPivots: i32;
  /** The columns that would have exceeded their allowance. */
  thinnedColumns: i32;

  /** The values and levels of the column in hand. They mean something only in the rows that it has seen. */
  x: Doubles;
  level: Ints;
  seenBy: Ints;
  /** Its rows above the diagonal that are still to be eliminated, as bits, and a bit for each word that has any. */
  pending: Ints;
  pendingWords: Ints;
  /** No word of `pendingWords` before this one has a bit. */
  firstGroup: i32;
  pendingCount: i32;
  /** Its rows below the diagonal end here in L. */
  lowerEnd: i32;
  /** Of length 3·n. */
  scratch: Doubles;
}

/** Adds row i to column j. @inline */
function admit(E: IncompleteElimination, j: i32, i: i32, level: i32, value: f64): void {
  E.seenBy[i] = j;
  E.level[i] = level;
  E.x[i] = value;
  // The side of the diagonal is too irregular for a branch.
  const isAbove = i32(i < j);
  E.L.row[E.lowerEnd] = i;
  E.lowerEnd += i32(i > j);
  E.pending[i >> 5] |= isAbove << i;
  E.pendingWords[i >> 10] |= isAbove << (i >> 5);
  E.pendingCount += isAbove;
  E.firstGroup = min(E.firstGroup, i >> 10);
}

/** Takes the least of the pending rows. @inline */
function takeLeast(E: IncompleteElimination): i32 {
  const pending = E.pending;
  const words = E.pendingWords;
  let group = E.firstGroup;
  while (words[group] === 0) group++;
  const word = (group << 5) + ctz(words[group]);
  const bits = pending[word];
  const rest = bits & (bits - 1);
  pending[word] = rest;
  words[group] ^= i32(rest === 0) << word;
  E.firstGroup = group;
  E.pendingCount--;
  return (word << 5) + ctz(bits);
}

/** Adds the fill that column k of L causes in column j. @inline */
function admitFill(E: IncompleteElimination, j: i32, k: i32): void {
  const base = E.level[k] + 1;
  for (let p = E.L.start[k], end = E.L.start[k + 1]; p < end; p++) {
    const i = E.L.row[p];
    const level = base + E.levels[p];
    if (level > E.highestLevel) continue;
    if (E.seenBy[i] !== j) admit(E, j, i, level, 0);
    else E.level[i] = min(E.level[i], level);
  }
}

/** Subtracts column k of L from column j. A product that is far below the drop tolerance starts no new entry. @inline */
function subtractWithFill(E: IncompleteElimination, j: i32, k: i32): void {
  // prettier-ignore
  const x = E.x, seenBy = E.seenBy, row = E.L.row, lower = changetype<Doubles>(E.L.value), u = x[k];
  const least = negligibleProduct * E.dropTolerance;
  for (let p = E.L.start[k], end = E.L.start[k + 1]; p < end; p++) {
    const i = row[p];
    const product = lower[p] * u;
    x[i] -= product;
    if (i32(seenBy[i] !== j) & i32(abs(product) >= least)) admit(E, j, i, 1, -product);
  }
}

/** @inline */
function isDropped(E: IncompleteElimination, i: i32, tolerance: f64): bool {
  return bool(i32(abs(E.x[i]) < tolerance) & i32(E.level[i] > 0));
}

// prettier-ignore
/** Lists the rows of column j in L and U, and computes their values in x. Returns where they end in U. @inline */
function eliminate(E: IncompleteElimination, j: i32): i32 {
  const column = E.columnOrder[j], x = E.x, upperRow = E.U.row, byValue = E.dropTolerance > 0;
  const lowerStart = E.L.start, lowerRow = E.L.row, lower = changetype<Doubles>(E.L.value);
  E.lowerEnd = lowerStart[j];
  E.firstGroup = j >> 10;
  admit(E, j, j, 0, 0);
  for (let p = E.start[column], end = E.start[column + 1]; p < end; p++) admit(E, j, E.rowPlace[E.row[p]], 0, E.value[p]);
  let end = E.U.start[j];
  while (E.pendingCount > 0) {
    const k = takeLeast(E);
    if (byValue && isDropped(E, k, E.dropTolerance)) continue;
    upperRow[end++] = k;
    if (byValue) subtractWithFill(E, j, k);
    else if (E.level[k] < E.highestLevel) admitFill(E, j, k);
  }
  // An entry also takes the updates that come before the one that gives it a low level.
  if (!byValue) for (let p = E.U.start[j]; p < end; p++) subtractColumn(lowerStart, lowerRow, lower, upperRow[p], x[upperRow[p]], x);
  return end;
}

/** Appends the magnitudes of the fill in some rows to a list of `count`. @inline */
function listFill(E: IncompleteElimination, rows: Ints, from: i32, to: i32, count: i32): i32 {
  for (let p = from; p < to; p++) if (E.level[rows[p]] > 0) E.scratch[count++] = abs(E.x[rows[p]]);
  return count;
}

/** The magnitude below which column j must drop its fill to keep within its allowance and the drop tolerance. */
function toleranceFor(E: IncompleteElimination, j: i32, upperEnd: i32): f64 {
  if (upperEnd - E.U.start[j] + E.lowerEnd - E.L.start[j] <= E.allowance) return E.dropTolerance;
  const count = listFill(E, E.L.row, E.L.start[j], E.lowerEnd, listFill(E, E.U.row, E.U.start[j], upperEnd, 0));
  if (count <= E.allowance) return E.dropTolerance;
  const wanted = E.allowance as i32;
  const limit =
    wanted > 0 ? threshold(count, E.scratch, wanted, 0, 0, E.scratch.from(E.n), E.scratch.from(2 * E.n)) : Infinity;
  if (limit < E.dropTolerance) return E.dropTolerance;
  E.thinnedColumns++;
  return limit * (1 + f64.EPSILON) + f64.MIN_VALUE; // Ties are dropped too.
}

/** Ends column j of a triangle, whose rows are listed up to `end`, with the entries that are kept. @inline */
function store(E: IncompleteElimination, T: Triangle, j: i32, end: i32, tolerance: f64, factor: f64): void {
  let at = T.start[j];
  let fill = 0;
  for (let p = at; p < end; p++) {
    const i = T.row[p];
    const isKept = i32(!isDropped(E, i, tolerance));
    fill += isKept & i32(E.level[i] > 0);
    if (T === E.L && E.levels) E.levels[at] = min(E.level[i], E.n);
    T.row[at] = i;
    changetype<Doubles>(T.value)[at] = factor * E.x[i];
    at += isKept;
  }
  T.start[j + 1] = at;
  E.allowance -= fill;
}

/** Computes the columns from `from` up to `to`, while there is room. Returns the first that is left. */
export function computeIncomplete(E: IncompleteElimination, from: i32, to: i32): i32 {
  let j = from;
  for (; j < to && E.L.hasRoom(j, E.n - j) && E.U.hasRoom(j, j); j++) {
    const upperEnd = eliminate(E, j);
    const isBad = abs(E.x[j]) < leastPivot;
    E.replacedPivots += i32(isBad);
    E.inverses[j] = 1 / (isBad ? copysign(substitute, E.x[j]) : E.x[j]);
    E.allowance += E.share;
    const tolerance = toleranceFor(E, j, upperEnd);
    store(E, E.U, j, upperEnd, tolerance, 1);
    store(E, E.L, j, E.lowerEnd, tolerance, E.inverses[j]);
  }
  return j;
}
