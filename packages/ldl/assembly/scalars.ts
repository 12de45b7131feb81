// Arithmetic for code that is written once for real and for complex matrices. `Numbers` is `Doubles` or `Complexes`,
// and `Scalar` is one of its elements.
import { complexInverse, complexTimes, Doubles, high, low, pairOf } from "@ichol/wasm/assembly";

/** @inline */
export function isComplex<Numbers>(): bool {
  return isVector<valueof<Numbers>>();
}

/** The doubles in one element. @inline */
export function partsOf<Numbers>(): i32 {
  return isComplex<Numbers>() ? 2 : 1;
}

/** @inline */
export function asDoubles<Numbers>(x: Numbers): Doubles {
  return changetype<Doubles>(x);
}

/** @inline */
export function zero<Scalar>(): Scalar {
  if (isVector<Scalar>()) return f64x2.splat(0);
  else return 0;
}

/** @inline */
export function plus<Scalar>(a: Scalar, b: Scalar): Scalar {
  if (isVector<Scalar>()) return f64x2.add(a, b);
  else return a + b;
}

/** @inline */
export function minus<Scalar>(a: Scalar, b: Scalar): Scalar {
  if (isVector<Scalar>()) return f64x2.sub(a, b);
  else return a - b;
}

/** @inline */
export function times<Scalar>(a: Scalar, b: Scalar): Scalar {
  if (isVector<Scalar>()) return complexTimes(a, b);
  else return a * b;
}

/** @inline */
export function scaled<Scalar>(a: Scalar, factor: f64): Scalar {
  if (isVector<Scalar>()) return f64x2.mul(a, f64x2.splat(factor));
  else return a * factor;
}

/** @inline */
export function inverse<Scalar>(a: Scalar): Scalar {
  if (isVector<Scalar>()) return complexInverse(a);
  else return 1 / a;
}

/** |a|, or the larger of its parts, which is as good for choosing pivots and needs no root. @inline */
export function magnitude<Scalar>(a: Scalar): f64 {
  if (isVector<Scalar>()) return abs(low(a)) > abs(high(a)) ? abs(low(a)) : abs(high(a));
  else return abs(a);
}

/** @inline */
export function isZero<Scalar>(a: Scalar): bool {
  if (isVector<Scalar>()) return !v128.any_true(f64x2.ne(a, f64x2.splat(0)));
  else return a === 0;
}

/** The entry A[j,i] of a matrix whose entry A[i,j] is a. @inline */
export function mirrored<Scalar>(a: Scalar, hermitian: bool): Scalar {
  if (isVector<Scalar>()) return hermitian ? v128.xor(a, f64x2(0.0, -0.0)) : a;
  else return a;
}

/** A diagonal entry, without the imaginary part that rounding gives it in a Hermitian matrix. @inline */
export function onDiagonal<Scalar>(a: Scalar, hermitian: bool): Scalar {
  if (isVector<Scalar>()) return hermitian ? pairOf(low(a), 0) : a;
  else return a;
}

/** @inline */
export function exchange<Items>(x: Items, i: i32, j: i32): void {
  const first = x[i];
  x[i] = x[j];
  x[j] = first;
}

/** The inverse of the pivot [a b̃; b c], where b̃ mirrors b and |a·c| ≤ |b|²/2, as its entries 11, 21 and 22. */
export function invertPair<Numbers>(
  a: valueof<Numbers>,
  b: valueof<Numbers>,
  c: valueof<Numbers>,
  hermitian: bool,
  result: Numbers,
): void {
  // All is divided by |b| first, so that the determinant cannot overflow.
  const shrink = 1 / magnitude(b);
  a = scaled(a, shrink);
  b = scaled(b, shrink);
  c = scaled(c, shrink);
  const factor = scaled(inverse(minus(times(a, c), times(b, mirrored(b, hermitian)))), shrink);
  result[0] = times(c, factor);
  result[1] = scaled(times(b, factor), -1);
  result[2] = times(a, factor);
}
