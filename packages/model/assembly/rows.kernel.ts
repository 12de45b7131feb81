// The signs and the sums of a matrix's rows.
import { Doubles, Floats, Ints } from "@ichol/wasm/assembly";

/** 1 if the diagonal is positive, −1 if it is negative, and otherwise 0. */
export function diagonalSign(n: i32, start: Ints, value: Doubles): i32 {
  const sign: f64 = n > 0 && value[0] < 0 ? -1 : 1;
  for (let j = 0; j < n; j++) if (sign * value[start[j]] <= 0) return 0;
  return sign as i32;
}

/** What a pass over the couplings, which are the entries beside the diagonal, has found so far. */
@unmanaged
class Couplings {
  /** The magnitudes of the least that is not zero, and of the greatest. */
  weakest: f64;
  strongest: f64;
  /** The greatest that has the sign of the diagonal. */
  contrary: f64;
  /** The least over the rows of (|aᵢᵢ| − Σ|aᵢⱼ|)/‖Aᵢ‖₁. */
  dominance: f64;
  /** The least of the relative row sums, and the total of those that have a coupling. */
  leastSum: f64;
  totalSum: f64;
  /** The sum of all entries, and that of their magnitudes. */
  energy: f64;
  magnitude: f64;
  /** The number of rows that have no coupling. */
  decoupled: f64;
}

/**
 * Writes the relative sums of rows `from` to `to`, after those before them: |Σⱼ aᵢⱼ|/‖Aᵢ‖₁, which is zero if the row does not
 * resist a constant. `sums` starts as 2n zeros, for the two sums of each row.
 */
export function measureRows(
  from: i32,
  to: i32,
  start: Ints,
  index: Ints,
  value: Doubles,
  sign: f64,
  sums: Doubles,
  relativeSums: Floats,
  couplings: Couplings,
): void {
  const withMagnitude = i64x2(-1, i64.MAX_VALUE);
  let weakest = couplings.weakest;
  let greatest = f64x2(couplings.contrary, couplings.strongest);
  for (let j = from; j < to; j++) {
    let own = sums.pair(2 * j);
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      const a = sign * value[k];
      const pair = v128.and(f64x2.splat(a), withMagnitude); // (a, |a|)
      const i = 2 * index[k];
      own = f64x2.add(own, pair);
      sums.setPair(i, f64x2.add(sums.pair(i), pair));
      greatest = f64x2.pmax(greatest, pair);
      if (abs(a) < weakest && a !== 0) weakest = abs(a);
    }
    const diagonal = sign * value[start[j]];
    const others = f64x2.extract_lane(own, 1);
    const inverse = 1 / max(abs(diagonal) + others, f64.MIN_NORMAL_VALUE);
    const relativeSum = abs(diagonal + f64x2.extract_lane(own, 0)) * inverse;
    const dominance = (abs(diagonal) - others) * inverse;
    relativeSums[j] = relativeSum as f32;
    couplings.energy += others === 0 ? 0 : diagonal + f64x2.extract_lane(own, 0);
    couplings.magnitude += others;
    couplings.decoupled += f64(others === 0);
    couplings.totalSum += others === 0 ? 0 : relativeSum;
    if (relativeSum < couplings.leastSum) couplings.leastSum = relativeSum;
    if (dominance < couplings.dominance) couplings.dominance = dominance;
  }
  couplings.weakest = weakest;
  couplings.contrary = f64x2.extract_lane(greatest, 0);
  couplings.strongest = f64x2.extract_lane(greatest, 1);
}
