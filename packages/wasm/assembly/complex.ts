// Complex doubles. One of them is one vector, with the real part in the first lane.
import { Doubles } from "./arrays";
import { high, low, pairOf } from "./block-pairs";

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

/** i·z. @inline */
export function timesI(z: v128): v128 {
  return v128.xor(v128.shuffle<f64>(z, z, 1, 0), f64x2(-0.0, 0.0));
}

/** @inline */
export function complexTimes(a: v128, b: v128): v128 {
  return f64x2.add(f64x2.mul(a, f64x2.splat(low(b))), f64x2.mul(timesI(a), f64x2.splat(high(b))));
}

/** 1/z, with no overflow on the way. @inline */
export function complexInverse(z: v128): v128 {
  const shrink = 1 / max(abs(low(z)), abs(high(z)));
  const real = low(z) * shrink;
  const imaginary = high(z) * shrink;
  const factor = shrink / (real * real + imaginary * imaginary);
  return pairOf(real * factor, -imaginary * factor);
}

/**
 * Packs a column-major m × k matrix X as the left factor of a real product, by the "1m" method of Van Zee (2020). Since
 * x·b = x·Re b + (i·x)·Im b, `subtractStrip` gives a complex product at its full rate, from the 2m × 2k real matrix
 * whose columns are those of X and i·X in turn, and a right factor whose rows are real and imaginary parts in turn.
 * It reads one row past the last to fill the last tile.
 */
export function packComplexRows(m: i32, k: i32, X: Complexes, ldx: i32, to: Doubles): void {
  for (let i = 0; i < m; i += 2) {
    for (let p = 0, x = X.from(i); p < k; p++, x = x.from(ldx), to = to.from(8)) {
      to.setPair(0, x[0]);
      to.setPair(2, x[1]);
      to.setPair(4, timesI(x[0]));
      to.setPair(6, timesI(x[1]));
    }
  }
}
