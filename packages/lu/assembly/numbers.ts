// Arithmetic that is written once for real and complex numbers. A number is an f64, or a v128 of its two parts.
// `Numbers` stands for `Doubles` or `Complexes`.
import { high, low, pairOf } from "@ichol/wasm/assembly";

@unmanaged
export class Complexes {
  @inline @operator("[]") get(i: i32): v128 {
    return v128.load(changetype<usize>(this) + ((i as usize) << 4));
  }
  @inline @operator("[]=") set(i: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((i as usize) << 4), value);
  }
  @inline from(i: i32): Complexes {
    return changetype<Complexes>(changetype<usize>(this) + ((i as usize) << 4));
  }
  @inline clear(length: i32): void {
    memory.fill(changetype<usize>(this), 0, (length as usize) << 4);
  }
}

/** @inline */
export function fromReal<Numbers>(x: f64): valueof<Numbers> {
  if (isVector<valueof<Numbers>>()) return pairOf(x, 0);
  else return x;
}

/** i·z. @inline */
export function timesI(z: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), pairOf(-1, 1));
}

/** @inline */
export function plus<T>(a: T, b: T): T {
  if (isVector<T>()) return f64x2.add(a, b);
  else return a + b;
}

/** @inline */
export function times<T>(a: T, b: T): T {
  if (isVector<T>()) return f64x2.add(f64x2.mul(f64x2.splat(low(a)), b), f64x2.mul(f64x2.splat(high(a)), timesI(b)));
  else return a * b;
}

/** rest − a·b. @inline */
export function minusProduct<T>(rest: T, a: T, b: T): T {
  if (isVector<T>()) return f64x2.sub(rest, times<T>(a, b));
  else return rest - a * b;
}

/** a times a real factor. @inline */
export function scaled<T>(a: T, factor: f64): T {
  if (isVector<T>()) return f64x2.mul(a, f64x2.splat(factor));
  else return a * factor;
}

/** |a|, or for a complex number |Re a| + |Im a|, which serves as well to choose pivots. @inline */
export function size<T>(a: T): f64 {
  if (isVector<T>()) return abs(low(a)) + abs(high(a));
  else return abs(a);
}

/** 1/a. @inline */
export function inverse<T>(a: T): T {
  if (isVector<T>()) {
    const shrink = 1 / size<T>(a);
    const re = low(a) * shrink;
    const im = high(a) * shrink;
    return scaled<v128>(pairOf(re, -im), shrink / (re * re + im * im));
  } else return 1 / a;
}

/** The larger of two numbers, in one instruction. A NaN in `other` is ignored. @inline */
export function larger(most: f64, other: f64): f64 {
  return low(f64x2.pmax(f64x2.splat(most), f64x2.splat(other)));
}
