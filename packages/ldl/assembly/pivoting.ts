// Threshold pivoting within a front (Duff and Reid 1983). A 1 × 1 or 2 × 2 pivot is taken if it gives L no entry above
// 1/u. A candidate is brought up to date on a copy, so one that fails leaves the front as it was.
import { widest } from "@ichol/cholesky/assembly";
import { consecutive } from "@ichol/wasm/assembly";
import { combineColumns, copyColumn, largestRow, scaleColumn, subtractColumns } from "./columns";
import { exchangeColumns, Front } from "./front";
import { exchange, inverse, invertPair, magnitude, mirrored, onDiagonal, zero } from "./scalars";
import { Scratch } from "./scratch";
import { packWeights, subtractPivots } from "./update";

/** A column is delayed if no pivot passes this threshold. */
const leastThreshold = 0.01;
/** Pivots that pass this one go first, which keeps the growth of entries low and delays nothing. */
const usualThreshold = 0.1;
/** A root has all its rows among its columns, so some pivot passes even this. The last pivots then show the rank best. */
const rootThreshold = 0.5;

/** A column of the Schur complement with no larger entry, beside entries of size 1, is rounding error. */
const negligible = 1e-14;

/** The other columns of a front are updated by this many pivots at a time. */
const panelWidth = 16;

/** Column c of the scratch. @inline */
function spare<Numbers>(F: Front, S: Scratch, c: i32): Numbers {
  return changetype<Numbers>(S.columns).from(c * F.height);
}

/** Writes column j of the Schur complement to the same rows of w, and returns its largest magnitude. */
function loadColumn<Numbers>(F: Front, j: i32, w: Numbers, S: Scratch): f64 {
  const m = F.height;
  const k = F.pivots;
  const A = changetype<Numbers>(F.block);
  let column = A.from(j * m);
  if (j > k) {
    for (let i = k; i < j; i++) w[i] = mirrored(A[j + i * m], S.hermitian);
    copyColumn(m - j, column.from(j), w.from(j));
    column = w;
  }
  const from = S.applied;
  const X = A.from(from * m);
  const d = changetype<Numbers>(F.d).from(from);
  packWeights(k - from, X.from(j), m, d, changetype<Numbers>(F.e).from(from), S.hermitian, S.packed);
  const largest = subtractColumns(m - k, k - from, X.from(k), m, S.packed, column.from(k), w.from(k));
  w[j] = onDiagonal(w[j], S.hermitian);
  return largest;
}

/**
 * Whether a 1 × 1 pivot passes the threshold u. The least threshold will do if its update, at most largest²/size, is no
 * larger than the entries of the scaled matrix. That holds in a definite matrix, whose order thus stays as it is.
 * @inline */
function passes(size: f64, largest: f64, u: f64, S: Scratch): bool {
  if (!(size >= leastThreshold * largest && size < Infinity)) return false;
  return size >= u * largest || largest * (largest / size) <= 2 * S.unit;
}

/** Makes column j, which w holds, the next pivot, if its diagonal passes or all of it is negligible. */
function trySingle<Numbers>(F: Front, j: i32, w: Numbers, largest: f64, u: f64, S: Scratch): bool {
  const size = magnitude(w[j]);
  const isNull = largest <= negligible * S.unit && size <= negligible * S.unit;
  if (!isNull && !passes(size, largest, u, S)) return false;
  const m = F.height;
  const k = F.pivots++;
  if (j > k) {
    exchangeColumns<Numbers>(F, k, j, S.hermitian);
    exchange(w, k, j);
  }
  const l = changetype<Numbers>(F.block).from(k + 1 + k * m);
  changetype<Numbers>(F.d)[k] = isNull ? zero<valueof<Numbers>>() : w[k];
  changetype<Numbers>(F.e)[k] = zero<valueof<Numbers>>();
  if (isNull) l.clear(m - k - 1);
  else scaleColumn(m - k - 1, w.from(k + 1), inverse(w[k]), l);
  return true;
}

/** Moves column j of the front to k, and the rows of two new columns of L with it. @inline */
function bringForward<Numbers>(F: Front, k: i32, j: i32, first: Numbers, second: Numbers, S: Scratch): void {
  if (j === k) return;
  exchangeColumns<Numbers>(F, k, j, S.hermitian);
  exchange(first, k, j);
  exchange(second, k, j);
}

/** Makes columns j and r, which v and w hold, the next two pivots, if as a block they pass the threshold. */
function tryPair<Numbers>(F: Front, j: i32, v: Numbers, r: i32, w: Numbers, u: f64, S: Scratch): bool {
  const m = F.height;
  const k = F.pivots;
  const a = v[j];
  const b = v[r];
  const c = w[r];
  // So the determinant suffers no cancellation, and a real or Hermitian block has one eigenvalue of each sign.
  if (!((magnitude(a) / magnitude(b)) * (magnitude(c) / magnitude(b)) <= 0.5)) return false;
  const W = changetype<Numbers>(S.packed);
  invertPair<Numbers>(a, b, c, S.hermitian, W);
  v[j] = v[r] = w[j] = w[r] = zero<valueof<Numbers>>();
  const first = spare<Numbers>(F, S, 2);
  const second = spare<Numbers>(F, S, 3);
  if (u * combineColumns(m - k, v.from(k), W[0], w.from(k), W[1], first.from(k)) > 1) return false;
  if (u * combineColumns(m - k, v.from(k), mirrored(W[1], S.hermitian), w.from(k), W[2], second.from(k)) > 1)
    return false;

  bringForward(F, k, j, first, second, S);
  bringForward(F, k + 1, r === k ? j : r, first, second, S);
  const l = changetype<Numbers>(F.block).from(k + k * m);
  copyColumn(m - k - 1, first.from(k + 1), l.from(1));
  copyColumn(m - k - 2, second.from(k + 2), l.from(m + 2));
  const d = changetype<Numbers>(F.d).from(k);
  const e = changetype<Numbers>(F.e).from(k);
  d[0] = a;
  d[1] = c;
  e[0] = b;
  e[1] = zero<valueof<Numbers>>();
  F.pivots += 2;
  F.hasPairs = true;
  return true;
}

/** Takes column j as a pivot, or else the column that it is most strongly coupled to, or else both, or nothing. @inline */
function tryColumn<Numbers>(F: Front, j: i32, u: f64, S: Scratch): void {
  const v = spare<Numbers>(F, S, 0);
  const largest = loadColumn(F, j, v, S);
  if (trySingle(F, j, v, largest, u, S)) return;
  const r = largestRow(F.pivots, F.columns, j, v);
  if (r < 0 || magnitude(v[r]) < u * largest) return;
  const w = spare<Numbers>(F, S, 1);
  if (!trySingle(F, r, w, loadColumn(F, r, w, S), u, S)) tryPair(F, j, v, r, w, u, S);
}

/** Updates the columns that are not pivots by the pivots that they have not had. */
function applyPivots<Numbers>(F: Front, S: Scratch): void {
  const m = F.height;
  for (let j = F.pivots; j < F.columns; j += widest) {
    const corner = changetype<Numbers>(F.block).from(j + j * m);
    subtractPivots(F, S.applied, j, min(widest, F.columns - j), consecutive(), corner, m, S);
  }
  S.applied = F.pivots;
}

/** Takes all the pivots that a front has. What is left of its columns is their Schur complement. */
export function factorFront<Numbers>(F: Front, isRoot: bool, S: Scratch): void {
  F.pivots = S.applied = 0;
  for (let u = isRoot ? rootThreshold : usualThreshold; ;) {
    const before = F.pivots;
    for (let j = before; j < F.columns; j = max(j + 1, F.pivots)) {
      tryColumn<Numbers>(F, j, u, S);
      if (F.pivots - S.applied >= panelWidth) applyPivots<Numbers>(F, S);
    }
    if (F.delayed === 0) return;
    applyPivots<Numbers>(F, S);
    if (F.pivots > before) continue;
    if (u === leastThreshold) break;
    u = leastThreshold;
  }
  F.hasMoved = true;
}
