// The partial factorization of a dense front F, which is m × m and column-major, with threshold pivoting.
import { inverse, magnitude, times } from "@ichol/ldl/assembly";
import {
  addBlockProduct,
  addColumns,
  Complexes,
  Doubles,
  Ints,
  noDiagonal,
  scratchLength,
  timesI,
} from "@ichol/wasm/assembly";
import { larger, minusProduct } from "./numbers";

/** The columns that are eliminated one by one before the others take their product. */
const panelWidth = 8;

/** The rows and the columns of a complex factor that are multiplied by i at a time. */
const turnedOrder = 128;

/** The doubles of scratch that `eliminateFront` needs. */
export function denseScratchLength(): i32 {
  return scratchLength() + 2 * turnedOrder * turnedOrder;
}

// prettier-ignore
/** `subtractProduct` as two real products: with real and imaginary parts in alternate rows, A·B = A·Re B + (i·A)·Im B. */
function subtractComplexProduct(m: i32, n: i32, k: i32, A: Complexes, B: Complexes, C: Complexes, ld: i32, scratch: Doubles): void {
  const turned = scratch.from(scratchLength());
  for (let p = 0; p < k; p += turnedOrder) {
    for (let i = 0; i < m; i += turnedOrder) {
      const rows = min(turnedOrder, m - i), depth = min(turnedOrder, k - p), a = A.from(i + p * ld);
      for (let q = 0; q < depth; q++) for (let r = 0; r < rows; r++) turned.setPair(2 * (r + q * rows), timesI(a[r + q * ld]));
      const b = changetype<Doubles>(B.from(p)), c = changetype<Doubles>(C.from(i));
      addBlockProduct(2 * rows, n, depth, -1, changetype<Doubles>(a), 1, 2 * ld, noDiagonal(), b, 2, 2 * ld, c, 2 * ld, false, scratch);
      addBlockProduct(2 * rows, n, depth, -1, turned, 1, 2 * rows, noDiagonal(), b.from(1), 2, 2 * ld, c, 2 * ld, false, scratch);
    }
  }
}

/** C ← C − A·B, for an m × k block A and a k × n block B. The columns of all three are `ld` apart. @inline */
function subtractProduct<Numbers>(
  m: i32,
  n: i32,
  k: i32,
  A: Numbers,
  B: Numbers,
  C: Numbers,
  ld: i32,
  scratch: Doubles,
): void {
  if (isVector<valueof<Numbers>>()) subtractComplexProduct(m, n, k, A, B, C, ld, scratch);
  else addBlockProduct(m, n, k, -1, A, 1, ld, noDiagonal(), B, 1, ld, C, ld, false, scratch);
}

/** y ← y − A·x, for an m × k block A. @inline */
export function subtractColumns<Numbers>(m: i32, k: i32, A: Numbers, ld: i32, x: Numbers, y: Numbers): void {
  if (isVector<valueof<Numbers>>()) {
    for (let p = 0; p < k; p++, A = A.from(ld))
      for (let i = 0, xp = x[p]; i < m; i++) y[i] = minusProduct(y[i], A[i], xp);
  } else addColumns(m, k, -1, A, ld, x, 1, y);
}

// prettier-ignore
/** `solveUnitLower` for k ≤ 4, with L in registers. @inline */
function substitute<Numbers>(k: i32, n: i32, L: Numbers, X: Numbers, ld: i32): void {
  const l10 = L[1], l20 = L[2], l30 = L[3];
  const l21 = L[k > 2 ? 2 + ld : 0], l31 = L[k > 3 ? 3 + ld : 0], l32 = L[k > 3 ? 3 + 2 * ld : 0];
  for (let j = 0; j < n; j++, X = X.from(ld)) {
    const x0 = X[0], x1 = minusProduct(X[1], l10, x0);
    X[1] = x1;
    if (k === 2) continue;
    const x2 = minusProduct(minusProduct(X[2], l20, x0), l21, x1);
    X[2] = x2;
    if (k > 3) X[3] = minusProduct(minusProduct(minusProduct(X[3], l30, x0), l31, x1), l32, x2);
  }
}

/** X ← L⁻¹·X, for a unit lower triangle L of order k and n columns. Halving L makes most of the work a product. */
function solveUnitLower<Numbers>(k: i32, n: i32, L: Numbers, X: Numbers, ld: i32, scratch: Doubles): void {
  if (k > 4) {
    const half = ((k >> 1) + 3) & ~3;
    solveUnitLower(half, n, L, X, ld, scratch);
    subtractProduct(k - half, n, half, L.from(half), X, X.from(half), ld, scratch);
    solveUnitLower(k - half, n, L.from(half + half * ld), X.from(half), ld, scratch);
  } else if (k > 1) substitute(k, n, L, X, ld);
}

/** Gives the columns from `left` up to `right` the updates of the pivots from `from` up to `to`. */
function update<Numbers>(m: i32, F: Numbers, from: i32, to: i32, left: i32, right: i32, scratch: Doubles): void {
  if (from === to || left === right) return;
  const L = F.from(from + from * m);
  const X = F.from(from + left * m);
  solveUnitLower(to - from, right - left, L, X, m, scratch);
  subtractProduct(m - to, right - left, to - from, L.from(to - from), X, X.from(to - from), m, scratch);
}

/** Exchanges two rows or two columns of `count` elements that are `step` apart. @inline */
function exchange<Elements>(count: i32, a: Elements, b: Elements, step: i32): void {
  for (let at = 0, end = count * step; at < end; at += step) {
    const element = a[at];
    a[at] = b[at];
    b[at] = element;
  }
}

/** When a column may be a pivot's. */
@unmanaged
export class PivotRule {
  /** The pivot must be at least this part of the largest entry in its column, and above `negligible`. */
  threshold: f64;
  negligible: f64;
}

/** The row from k up to `candidates` with the largest entry of a column, or −1 if the rule refuses it. @inline */
function pivotRow<Numbers>(m: i32, candidates: i32, k: i32, column: Numbers, rule: PivotRule): i32 {
  let row = k;
  let best = magnitude(column[k]);
  for (let i = k + 1; i < candidates; i++) {
    if (!(magnitude(column[i]) > best)) continue;
    best = magnitude(column[i]);
    row = i;
  }
  let others = 0.0;
  for (let i = candidates; i < m; i++) others = larger(others, magnitude(column[i]));
  return best > rule.negligible && best >= rule.threshold * others ? row : -1;
}

// prettier-ignore
/**
 * Eliminates what it can among the first `candidates` rows and columns, and returns the number of pivots. They move to
 * the front, as do their indices in `rows` and `columns`. L and U take their place, and the Schur complement the rest.
 */
export function eliminateFront<Numbers>(
  m: i32, candidates: i32, F: Numbers, rows: Ints, columns: Ints, rule: PivotRule, scratch: Doubles,
): i32 {
  let k = 0;
  for (let end = 0; end < candidates;) {
    // A panel has the columns that the last one refused, and some new ones.
    const from = k;
    end = min(end + panelWidth, candidates);
    for (let untried = end; k < untried;) {
      const column = F.from(k * m), row = pivotRow(m, candidates, k, column, rule);
      if (row < 0) {
        exchange(m, column, F.from(--untried * m), 1);
        exchange(1, columns.from(k), columns.from(untried), 1);
        continue;
      }
      if (row !== k) {
        exchange(m, F.from(k), F.from(row), m);
        exchange(1, rows.from(k), rows.from(row), 1);
      }
      for (let i = k + 1, reciprocal = inverse(column[k]); i < m; i++) column[i] = times(column[i], reciprocal);
      for (let j = k + 1; j < end; j++) subtractColumns(m - k - 1, 1, column.from(k + 1), m, F.from(k + j * m), F.from(k + 1 + j * m));
      k++;
    }
    update(m, F, from, k, end, candidates, scratch);
  }
  update(m, F, 0, k, candidates, m, scratch);
  return k;
}
