// The solves with a complex factor L·D·L̃ᵀ, where L̃ is L, or its conjugate for a Hermitian matrix.
import { Supernodes } from "@ichol/factor/assembly";
import { Complexes, Doubles, Ints, pairOf, plusProduct, sumLanes, timesI } from "@ichol/wasm/assembly";
import { inverse, invertPair, isZero, minus, mirrored, plus, scaled, times } from "./scalars";

/** real + i·imaginary, for two complex numbers. @inline */
function joined(real: v128, imaginary: v128): v128 {
  return f64x2.add(real, timesI(imaginary));
}

// prettier-ignore
/** x ← x − A·y for an m × 2 matrix A. @inline */
function subtractTwo(m: i32, A: Complexes, lda: i32, y: Doubles, x: Complexes): void {
  const second = A.from(lda), r0 = y.splat(0), i0 = y.splat(1), r1 = y.splat(2), i1 = y.splat(3);
  for (let i = 0; i < m; i++) {
    const real = plusProduct<Doubles>(f64x2.mul(A[i], r0), second[i], r1);
    x[i] = f64x2.sub(x[i], joined(real, plusProduct<Doubles>(f64x2.mul(A[i], i0), second[i], i1)));
  }
}

// prettier-ignore
/** The steps of x ← L⁻¹·x for supernodes `from` … `to` − 1. The elements of x are `step` apart. */
export function forward(from: i32, to: i32, L: Supernodes, x: Complexes, step: i32, dense: Complexes): void {
  for (let s = from; s < to; s++) {
    const node = L.at(s), first = node.first, width = node.width, height = width + node.depth, rows = L.rowsOf(node);
    for (let j = 0; j < width; j++) dense[j] = x[(first + j) * step];
    for (let i = width; i < height; i++) dense[i] = x[rows[i - width] * step];
    let j = 0, l = L.blockOf<Complexes>(node);
    for (; j + 2 <= width; j += 2, l = l.from(2 * height)) {
      dense[j + 1] = minus(dense[j + 1], times(l[j + 1], dense[j]));
      subtractTwo(height - j - 2, l.from(j + 2), height, changetype<Doubles>(dense.from(j)), dense.from(j + 2));
    }
    if (j < width) for (let i = width; i < height; i++) dense[i] = minus(dense[i], times(l[i], dense[j]));
    for (j = 0; j < width; j++) x[(first + j) * step] = dense[j];
    for (let i = width; i < height; i++) x[rows[i - width] * step] = dense[i];
  }
}

// prettier-ignore
/** Σ l[i]·x[i] over m elements. @inline */
function dot(m: i32, l: Complexes, x: Doubles): v128 {
  let r0 = f64x2.splat(0), i0 = r0, r1 = r0, i1 = r0, i = 0;
  for (; i + 2 <= m; i += 2) {
    r0 = plusProduct<Doubles>(r0, l[i], x.splat(2 * i));
    i0 = plusProduct<Doubles>(i0, l[i], x.splat(2 * i + 1));
    r1 = plusProduct<Doubles>(r1, l[i + 1], x.splat(2 * i + 2));
    i1 = plusProduct<Doubles>(i1, l[i + 1], x.splat(2 * i + 3));
  }
  const sum = joined(f64x2.add(r0, r1), f64x2.add(i0, i1));
  return i < m ? plus(sum, times(l[i], x.pair(2 * i))) : sum;
}

// prettier-ignore
/** The steps of x ← L⁻ᵀ·x for supernodes `to` − 1 down to `from`. */
export function backward(from: i32, to: i32, L: Supernodes, x: Complexes, dense: Complexes): void {
  for (let s = to - 1; s >= from; s--) {
    const node = L.at(s), first = node.first, width = node.width, height = width + node.depth, rows = L.rowsOf(node);
    for (let i = width; i < height; i++) dense[i] = x[rows[i - width]];
    for (let j = width - 1; j >= 0; j--) {
      const l = L.blockOf<Complexes>(node).from(j * height + j + 1);
      x[first + j] = dense[j] = minus(x[first + j], dot(height - j - 1, l, changetype<Doubles>(dense.from(j + 1))));
    }
  }
}

/** Overwrites D, its diagonal and then its subdiagonal, with its inverse. That of a zero is zero. `block` is scratch. */
export function invertPivots(n: i32, D: Complexes, hermitian: bool, block: Complexes): void {
  for (let k = 0; k < n; k++) {
    if (isZero(D[n + k])) {
      if (!isZero(D[k])) D[k] = inverse(D[k]);
      continue;
    }
    invertPair<Complexes>(D[k], D[n + k], D[k + 1], hermitian, block);
    D[n + k] = block[1];
    D[k] = block[0];
    D[++k] = block[2];
  }
}

/** |z|². @inline */
function squared(z: v128): f64 {
  return sumLanes(f64x2.mul(z, z));
}

/** Writes the Hermitian matrix |W| = √(Wᴴ·W), for an inverse W that `invertPivots` has made. */
export function absolutePivots(n: i32, W: Complexes, hermitian: bool, result: Complexes): void {
  result.clear(2 * n);
  for (let k = 0; k < n; k++) {
    if (isZero(W[n + k])) {
      result[k] = pairOf(sqrt(squared(W[k])), 0);
      continue;
    }
    // With G = Wᴴ·W, the root of a 2 × 2 block is (G + |det W|·I) / √(trace G + 2·|det W|).
    const a = W[k];
    const b = W[n + k];
    const c = W[k + 1];
    const determinant = sqrt(squared(minus(times(a, c), times(b, mirrored(b, hermitian)))));
    const factor = 1 / sqrt(squared(a) + 2 * squared(b) + squared(c) + 2 * determinant);
    result[n + k] = scaled(plus(times(mirrored(b, !hermitian), a), times(mirrored(c, true), b)), factor);
    result[k] = pairOf((squared(a) + squared(b) + determinant) * factor, 0);
    result[++k] = pairOf((squared(b) + squared(c) + determinant) * factor, 0);
  }
}

/** x ← W·x, mirrored, for an inverse W that `invertPivots` has made. */
export function weigh(n: i32, W: Complexes, hermitian: bool, x: Complexes): void {
  let carried = f64x2.splat(0);
  for (let k = 0; k < n; k++) {
    const e = W[n + k];
    const sum = plus(plus(carried, times(W[k], x[k])), times(mirrored(e, hermitian), x[min(k + 1, n - 1)]));
    carried = times(e, x[k]);
    x[k] = mirrored(sum, hermitian);
  }
}

/** y[k] ← s[p[k]]·x[p[k]]: into the factor's numbering. */
export function gather(n: i32, p: Ints, s: Doubles, x: Complexes, y: Complexes): void {
  for (let k = 0; k < n; k++) y[k] = scaled(x[p[k]], s[p[k]]);
}

/** z[p[k]] ← s[p[k]] times the conjugate of y[k]. Returns the dot product of z with r, as real vectors. z may be r. */
export function scatter(n: i32, p: Ints, s: Doubles, y: Complexes, r: Complexes, z: Complexes): f64 {
  let sums = f64x2.splat(0);
  for (let k = 0; k < n; k++) {
    const value = scaled(mirrored(y[k], true), s[p[k]]);
    sums = f64x2.add(sums, f64x2.mul(value, r[p[k]]));
    z[p[k]] = value;
  }
  return sumLanes(sums);
}
