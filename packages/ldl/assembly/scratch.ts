import { Doubles, Ints } from "@ichol/wasm/assembly";

/** What one thread works in. Its arrays follow it. */
@unmanaged
export class Scratch {
  /** As in `Elimination`. */
  unit: f64;
  hermitian: bool;
  /** The pivots of the front in hand that its other columns have been updated by. */
  applied: i32;
  /** The factors of a product. */
  packed: Doubles;
  /** Four columns of a front. */
  columns: usize;
  /** For each row of the matrix, its row in the front. */
  local: Ints;
  /** For each row of an update, its row in the front, and the same for the parts of complex rows. */
  target: Ints;
  partTarget: Ints;
}

/** The bytes of a `Scratch` whose columns have n numbers of so many doubles each. It ends on a cache line. */
export function bytesWithArrays(n: f64, parts: i32, packedLength: i32): f64 {
  return 128 + 8 * packedLength + 64 * ceil((n * (32 * parts + 16)) / 64);
}

export function placeArrays(S: Scratch, n: i32, parts: i32, packedLength: i32): void {
  S.packed = changetype<Doubles>(changetype<usize>(S) + 64);
  S.columns = changetype<usize>(S.packed.from(packedLength));
  S.local = changetype<Ints>(S.packed.from(packedLength + 4 * parts * n));
  S.target = S.local.from(n);
  S.partTarget = S.target.from(n);
}
