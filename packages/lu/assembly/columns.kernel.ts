// Gilbert and Peierls, "Sparse partial pivoting in time proportional to arithmetic operations", 1988.
// Each column of the factor is the solution of a sparse triangular system with the columns of L before it.
import { inverse, magnitude, times } from "@ichol/ldl/assembly";
import { Complexes, Doubles, Ints } from "@ichol/wasm/assembly";
import { fromReal, larger } from "./numbers";
import { prune, Reach } from "./reach";
import { subtractColumn, Triangle } from "./triangle";

@unmanaged
export class ColumnElimination {
  complex: bool;
  n: i32;
  /** The scaled matrix. */
  start: Ints;
  row: Ints;
  value: usize;
  /** The row and the column of each pivot. The rows of those to come are only preferred. */
  rowOrder: Ints;
  columnOrder: Ints;
  /** The first pivot of each pivot's diagonal block. */
  first: Ints;
  /** The preferred row is taken if its entry is at least this part of the largest. */
  threshold: f64;
  L: Triangle;
  U: Triangle;
  inverses: usize;
  reach: Reach;
  /** The column in hand, and zeros between columns. */
  x: usize;
  /** The least magnitude of a pivot so far. */
  leastPivot: f64;
}

/** Chooses the row of pivot j, and gives the row that it displaces its own place. @inline */
function choosePivot<Numbers>(E: ColumnElimination, j: i32, x: Numbers): i32 {
  const reach = E.reach;
  const preferred = E.rowOrder[j];
  let chosen = preferred;
  let largest = 0.0;
  for (let t = 0; t < reach.belowCount; t++) {
    const size = magnitude(x[reach.below[t]]);
    if (!(size > largest)) continue;
    largest = size;
    chosen = reach.below[t];
  }
  if (magnitude(x[preferred]) >= E.threshold * largest) return preferred;
  const place = reach.rowPlace[chosen];
  E.rowOrder[place] = preferred;
  reach.rowPlace[preferred] = place;
  E.rowOrder[j] = chosen;
  reach.rowPlace[chosen] = j;
  return chosen;
}

// prettier-ignore
function computeColumn<Numbers>(E: ColumnElimination, j: i32): void {
  const L = E.L, U = E.U, reach = E.reach, first = E.first[j], column = E.columnOrder[j];
  const x = changetype<Numbers>(E.x), lower = changetype<Numbers>(L.value), upper = changetype<Numbers>(U.value);
  const zero = fromReal<Numbers>(0), lowerStart = L.start, lowerRow = L.row;

  reach.aboveCount = reach.belowCount = 0;
  for (let p = E.start[column], end = E.start[column + 1]; p < end; p++) {
    x[E.row[p]] = changetype<Numbers>(E.value)[p];
    reach.search(E.row[p], j, first, L);
  }

  let at = U.start[j];
  for (let t = reach.aboveCount - 1; t >= 0; t--, at++) {
    const i = reach.above[t], k = reach.rowPlace[i], u = x[i];
    x[i] = zero;
    U.row[at] = k;
    upper[at] = u;
    if (k >= first) subtractColumn(lowerStart, lowerRow, lower, k, u, x);
  }
  U.start[j + 1] = at;

  const pivotRow = choosePivot(E, j, x), reciprocal = inverse(x[pivotRow]);
  E.leastPivot = min(E.leastPivot, magnitude(x[pivotRow]));
  changetype<Numbers>(E.inverses)[j] = reciprocal;
  at = lowerStart[j];
  for (let t = 0; t < reach.belowCount; t++) {
    const i = reach.below[t];
    if (i !== pivotRow) {
      lowerRow[at] = i;
      lower[at++] = times(x[i], reciprocal);
    }
    x[i] = zero;
  }
  lowerStart[j + 1] = at;

  for (let p = U.start[j], end = U.start[j + 1]; p < end; p++) {
    if (U.row[p] >= first) prune<Numbers>(reach, L, U.row[p], j, pivotRow);
  }
}

/** Computes the columns from `from` up to `to`, while there is room. Returns the first that is left. */
export function computeColumns(E: ColumnElimination, from: i32, to: i32): i32 {
  let j = from;
  for (; j < to && E.L.hasRoom(j, E.n - j) && E.U.hasRoom(j, j); j++) {
    if (E.complex) computeColumn<Complexes>(E, j);
    else computeColumn<Doubles>(E, j);
  }
  return j;
}

// prettier-ignore
function recompute<Numbers>(
  n: i32, start: Ints, row: Ints, value: Numbers, rowPlace: Ints, columnOrder: Ints, first: Ints,
  lowerStart: Ints, lowerRow: Ints, upperStart: Ints, upperRow: Ints, largest: f64, inverses: Numbers, x: Numbers,
): f64 {
  const lower = inverses.from(n), upper = lower.from(lowerStart[n]), zero = fromReal<Numbers>(0);
  const columnSize = changetype<Doubles>(x.from(n)); // The largest entry of each column of L, with its diagonal.
  let growth = 0.0, largestInverse = 0.0;
  x.clear(n);
  for (let j = 0, p = 0, q = 0; j < n; j++) {
    const column = columnOrder[j], blockStart = first[j];
    for (let a = start[column], end = start[column + 1]; a < end; a++) x[rowPlace[row[a]]] = value[a];
    for (const end = upperStart[j + 1]; p < end; p++) {
      const k = upperRow[p], u = x[k];
      x[k] = zero;
      upper[p] = u;
      if (k < blockStart) continue;
      growth = larger(growth, columnSize[k] * magnitude(u));
      subtractColumn(lowerStart, lowerRow, lower, k, u, x);
    }
    const reciprocal = inverse(x[j]);
    x[j] = zero;
    inverses[j] = reciprocal;
    largestInverse = max(largestInverse, magnitude(reciprocal));
    let most = 1.0;
    for (const end = lowerStart[j + 1]; q < end; q++) {
      const l = times(x[lowerRow[q]], reciprocal);
      x[lowerRow[q]] = zero;
      lower[q] = l;
      most = larger(most, magnitude(l));
    }
    columnSize[j] = most;
  }
  return growth <= largest ? 1 / largestInverse : 0;
}

// prettier-ignore
/**
 * Computes the values of a factor whose pivots and pattern are known, as `solveByColumns` takes them. Returns the least
 * magnitude of a pivot, or 0 if a product of entries of L and U is above `largest`. x is scratch of length 2·n.
 */
export function recomputeColumns(
  complex: bool, n: i32, start: Ints, row: Ints, value: Doubles, rowPlace: Ints, columnOrder: Ints, first: Ints,
  lowerStart: Ints, lowerRow: Ints, upperStart: Ints, upperRow: Ints, largest: f64, values: Doubles, x: Doubles,
): f64 {
  if (!complex) {
    return recompute(
      n, start, row, value, rowPlace, columnOrder, first, lowerStart, lowerRow, upperStart, upperRow, largest, values, x,
    );
  }
  return recompute(
    n, start, row, changetype<Complexes>(value), rowPlace, columnOrder, first, lowerStart, lowerRow, upperStart, upperRow,
    largest, changetype<Complexes>(values), changetype<Complexes>(x),
  );
}
