// Code is written once for real and complex matrices. `Numbers` stands for `Doubles` or `Complexes`.
import { minus, times } from "@ichol/ldl/assembly";
import { low, pairOf } from "@ichol/wasm/assembly";

/** @inline */
export function fromReal<Numbers>(x: f64): valueof<Numbers> {
  if (isVector<valueof<Numbers>>()) return pairOf(x, 0);
  else return x;
}

/** rest − a·b. @inline */
export function minusProduct<Scalar>(rest: Scalar, a: Scalar, b: Scalar): Scalar {
  return minus<Scalar>(rest, times<Scalar>(a, b));
}

/** The larger of two numbers, in one instruction. A NaN in `other` is ignored. @inline */
export function larger(most: f64, other: f64): f64 {
  return low(f64x2.pmax(f64x2.splat(most), f64x2.splat(other)));
}
