// The up-looking factorization, for factors so sparse that supernodes do not pay. Row k of L solves a triangular system
// with the rows above it, and its entries lie on the paths of the tree from those of A up to k (Liu 1986).
import { acceptPivot, Doubles, Ints, slice } from "@ichol/wasm/assembly";
import { Entries } from "./entries";

@unmanaged
export class RowElimination {
  n: i32;
  /** The matrix, by rows. */
  B: Entries;
  values: Doubles;
  parent: Ints;
  /** The entries of each column of L with its diagonal. It is overwritten by where the column's next entry goes. */
  counts: Ints;
  /** L below its diagonal. */
  start: Ints;
  row: Ints;
  value: Doubles;
  /** The rule for the pivots, as in `Elimination`. */
  d: Doubles;
  substitutes: Doubles;
  anySign: bool;
  /** 16n bytes. */
  scratch: Doubles;
}

// prettier-ignore
/** Computes rows `from` … `to` − 1. Returns the first pivot that fails, or −1. */
export function computeRows(from: i32, to: i32, E: RowElimination): i32 {
  const n = E.n, pairs = E.B.pairs(n), parent = E.parent, next = E.counts;
  const start = E.start, row = E.row, value = E.value, d = E.d;
  const y = E.scratch, reachedBy = changetype<Ints>(y.from(n)), columns = reachedBy.from(n);
  for (let k = from; k < to; k++) {
    // y ← B[k,:], and columns[top …] ← the columns of row k, each before its parent.
    let top = n;
    reachedBy[k] = k;
    for (let e = E.B.start[k], end = E.B.start[k + 1]; e < end; e++) {
      let j = pairs[2 * e], length = 0;
      y[j] = E.values[pairs[2 * e + 1]];
      for (; reachedBy[j] !== k; j = parent[j]) {
        reachedBy[j] = k;
        columns[length++] = j;
      }
      while (length > 0) columns[--top] = columns[--length];
    }

    let pivot = y[k];
    y[k] = 0;
    for (; top < n; top++) {
      const j = columns[top], yj = y[j], end = next[j]++;
      const l = yj / d[j];
      y[j] = 0;
      for (let p = start[j]; p < end; p++) y[row[p]] -= value[p] * yj;
      row[end] = k;
      value[end] = l;
      pivot -= l * yj;
    }
    if (!acceptPivot(pivot, k, d, E.anySign, E.substitutes)) return k;
  }
  return -1;
}

/** Computes L and D. Returns the first pivot that fails, or −1. */
export function eliminateByRows(E: RowElimination): i32 {
  const n = E.n;
  let entries = 0;
  for (let j = 0; j < n; j++) {
    E.start[j] = entries;
    entries += E.counts[j] - 1;
  }
  E.start[n] = entries;
  E.counts.copy(E.start, n);
  E.scratch.clear(n);
  let failed = -1;
  for (let k = 0; k < n && failed < 0; k += slice) failed = computeRows(k, min(k + slice, n), E);
  return failed;
}

/** z ← Pᵀ·L⁻ᵀ·D⁻¹·L⁻¹·P·r, in one call. Returns r·z. `y` is scratch of length n. */
export function solveOnce(
  n: i32,
  permutation: Ints,
  start: Ints,
  row: Ints,
  value: Doubles,
  d: Doubles,
  y: Doubles,
  r: Doubles,
  z: Doubles,
): f64 {
  for (let j = 0; j < n; j++) y[j] = r[permutation[j]];
  let form = 0.0;
  for (let j = 0; j < n; j++) {
    const yj = y[j];
    for (let k = start[j], end = start[j + 1]; k < end; k++) y[row[k]] -= value[k] * yj;
    y[j] = yj / d[j];
    form += yj * y[j];
  }
  for (let j = n - 1; j >= 0; j--) {
    let yj = y[j];
    for (let k = start[j], end = start[j + 1]; k < end; k++) yj -= value[k] * y[row[k]];
    z[permutation[j]] = y[j] = yj;
  }
  return form;
}
