// The passes over single columns of a front.
import { Doubles, high, low, plusProduct, timesI } from "@ichol/wasm/assembly";
import { asDoubles, isComplex, magnitude, partsOf, plus, times } from "./scalars";

/** @inline */
function raise(largest: v128, x: v128): v128 {
  return f64x2.pmax(largest, f64x2.abs(x));
}

/** The pair at i of w becomes that of a, less `real` + i·`imaginary`. Returns it. @inline */
function storeRest<Numbers>(a: Doubles, w: Doubles, i: i32, real: v128, imaginary: v128): v128 {
  const rest = f64x2.sub(a.pair(i), isComplex<Numbers>() ? f64x2.add(real, timesI(imaginary)) : real);
  w.setPair(i, rest);
  return rest;
}

// prettier-ignore
/**
 * w ← a − X·b for an m × k matrix X, where w may be a. The parts of b are four doubles apart, as `packWeights` leaves
 * them. Returns the largest magnitude in w.
 */
export function subtractColumns<Numbers>(
  m: i32, k: i32, X: Numbers, ldx: i32, b: Doubles, column: Numbers, result: Numbers,
): f64 {
  const parts = partsOf<Numbers>(), length = parts * m, across = parts * ldx;
  const a = asDoubles(column), w = asDoubles(result);
  const none = f64x2.splat(0);
  let largest = none;
  let i = 0;
  for (; i + 8 <= length; i += 8) {
    let r0 = none, r1 = none, r2 = none, r3 = none, s0 = none, s1 = none, s2 = none, s3 = none;
    for (let p = 0, x = asDoubles(X).from(i); p < k; p++, x = x.from(across)) {
      const real = b.splat(4 * parts * p);
      r0 = plusProduct<Doubles>(r0, x.pair(0), real);
      r1 = plusProduct<Doubles>(r1, x.pair(2), real);
      r2 = plusProduct<Doubles>(r2, x.pair(4), real);
      r3 = plusProduct<Doubles>(r3, x.pair(6), real);
      if (!isComplex<Numbers>()) continue;
      const imaginary = b.splat(8 * p + 4);
      s0 = plusProduct<Doubles>(s0, x.pair(0), imaginary);
      s1 = plusProduct<Doubles>(s1, x.pair(2), imaginary);
      s2 = plusProduct<Doubles>(s2, x.pair(4), imaginary);
      s3 = plusProduct<Doubles>(s3, x.pair(6), imaginary);
    }
    const upper = raise(f64x2.abs(storeRest<Numbers>(a, w, i, r0, s0)), storeRest<Numbers>(a, w, i + 2, r1, s1));
    const lower = raise(f64x2.abs(storeRest<Numbers>(a, w, i + 4, r2, s2)), storeRest<Numbers>(a, w, i + 6, r3, s3));
    largest = f64x2.pmax(largest, f64x2.pmax(upper, lower));
  }
  for (; i + 2 <= length; i += 2) {
    let r = none, s = none;
    for (let p = 0, x = asDoubles(X).from(i); p < k; p++, x = x.from(across)) {
      r = plusProduct<Doubles>(r, x.pair(0), b.splat(4 * parts * p));
      if (isComplex<Numbers>()) s = plusProduct<Doubles>(s, x.pair(0), b.splat(8 * p + 4));
    }
    largest = raise(largest, storeRest<Numbers>(a, w, i, r, s));
  }
  if (i < length) {
    let rest = a[i];
    for (let p = 0; p < k; p++) rest -= asDoubles(X)[i + p * across] * b[4 * p];
    w[i] = rest;
    largest = raise(largest, f64x2.splat(rest));
  }
  return low(largest) > high(largest) ? low(largest) : high(largest);
}

/** The first of the rows `from` … `to` − 1, other than j, where w is largest. It is −1 if w is zero there. */
export function largestRow<Numbers>(from: i32, to: i32, j: i32, w: Numbers): i32 {
  let row = -1;
  let largest = 0.0;
  for (let i = from; i < to; i++) {
    const size = magnitude(w[i]);
    if (!(size > largest) || i === j) continue;
    largest = size;
    row = i;
  }
  return row;
}

/** l ← w·factor. @inline */
export function scaleColumn<Numbers>(m: i32, w: Numbers, factor: valueof<Numbers>, l: Numbers): void {
  let i = 0;
  if (!isComplex<Numbers>()) for (; i + 2 <= m; i += 2) l.setPair(i, f64x2.mul(w.pair(i), f64x2.splat(factor)));
  for (; i < m; i++) l[i] = times(w[i], factor);
}

/** l ← v·first + w·second. Returns the largest magnitude in l. */
export function combineColumns<Numbers>(
  m: i32,
  v: Numbers,
  first: valueof<Numbers>,
  w: Numbers,
  second: valueof<Numbers>,
  l: Numbers,
): f64 {
  let largest = f64x2.splat(0);
  let i = 0;
  if (!isComplex<Numbers>()) {
    for (; i + 2 <= m; i += 2) {
      const pair = f64x2.add(f64x2.mul(v.pair(i), f64x2.splat(first)), f64x2.mul(w.pair(i), f64x2.splat(second)));
      l.setPair(i, pair);
      largest = raise(largest, pair);
    }
  }
  for (; i < m; i++) {
    l[i] = plus(times(v[i], first), times(w[i], second));
    largest = raise(largest, isComplex<Numbers>() ? asDoubles(l).pair(2 * i) : asDoubles(l).splat(i));
  }
  return max(low(largest), high(largest));
}

/** @inline */
export function copyColumn<Numbers>(m: i32, from: Numbers, to: Numbers): void {
  let i = 0;
  if (!isComplex<Numbers>()) for (; i + 2 <= m; i += 2) to.setPair(i, from.pair(i));
  for (; i < m; i++) to[i] = from[i];
}
