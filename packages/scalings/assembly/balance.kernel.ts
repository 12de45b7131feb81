// A scaling by powers of two, which round nothing. It works on binary logarithms, which cannot overflow.
import { Doubles, Ints } from "@ichol/wasm/assembly";

/** log₂ |a| to within 0.09, from its bits. It is exact for a power of two. @inline */
function roughLog(a: f64): f64 {
  return (reinterpret<i64>(abs(a)) as f64) / 4503599627370496.0 - 1023;
}

/** Writes the log s that gives a diagonal of ±1, or ∞ where it is at most `noise`. Returns the number of those. */
export function scaleByDiagonal(n: i32, start: Ints, value: Doubles, noise: f64, logS: Doubles): i32 {
  let zeros = 0;
  for (let j = 0; j < n; j++) {
    const a = value[start[j]];
    logS[j] = abs(a) <= noise ? Infinity : -0.5 * roughLog(a);
    zeros += i32(abs(a) <= noise);
  }
  return zeros;
}

/**
 * Gives each row that has no log s yet the one that brings its largest entry in the scaled columns to 1. Returns the
 * number of rows that still have none. `found` is scratch of length n.
 */
export function scaleByNeighbors(n: i32, start: Ints, row: Ints, value: Doubles, logS: Doubles, found: Doubles): i32 {
  found.copy(logS, n);
  for (let j = 0; j < n; j++) {
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      const i = row[k];
      if ((logS[i] === Infinity) === (logS[j] === Infinity) || value[k] === 0) continue;
      const open = logS[i] === Infinity ? i : j;
      const wanted = -roughLog(value[k]) - logS[i + j - open];
      if (wanted < found[open]) found[open] = wanted;
    }
  }
  let left = 0;
  for (let j = 0; j < n; j++) left += i32((logS[j] = found[j]) === Infinity);
  return left;
}

// prettier-ignore
/**
 * Gives a log s to the rows that have none, since no diagonal is near them. Each of so many damped steps brings the mean
 * logarithm of their entries nearer to 0 (Curtis and Reid 1972), which soon evens out units that differ from row to row.
 * `scratch` has length 3n.
 */
export function scaleByMeans(
  n: i32, start: Ints, row: Ints, value: Doubles, steps: i32, logS: Doubles, scratch: Doubles,
): void {
  const own = scratch, sum = own.from(n), count = sum.from(n);
  own.clear(n);
  for (let step = 0; step < steps; step++) {
    sum.clear(2 * n);
    for (let j = 0; j < n; j++) {
      for (let k = start[j] + 1, end = start[j + 1]; k < end && logS[j] === Infinity; k++) {
        const i = row[k];
        if (logS[i] !== Infinity || value[k] === 0) continue;
        const logarithm = roughLog(value[k]) + own[i] + own[j];
        sum[i] += logarithm;
        sum[j] += logarithm;
        count[i] += 1;
        count[j] += 1;
      }
    }
    for (let j = 0; j < n; j++) if (count[j] > 0) own[j] -= (0.7 * sum[j]) / count[j];
  }
  for (let j = 0; j < n; j++) if (logS[j] === Infinity) logS[j] = own[j];
}

// prettier-ignore
/**
 * Writes −log₂ of each scaled entry, as a whole number. Equal costs are then common, which makes a matching quick. A
 * diagonal entry of at most `noise` counts as zero.
 */
export function roundedCosts(
  n: i32, start: Ints, row: Ints, value: Doubles, noise: f64, logS: Doubles, cost: Doubles,
): void {
  for (let j = 0; j < n; j++) {
    for (let k = start[j], end = start[j + 1]; k < end; k++) {
      cost[k] = value[k] === 0 ? Infinity : nearest(-roughLog(value[k]) - logS[row[k]] - logS[j]);
    }
    if (abs(value[start[j]]) <= noise) cost[start[j]] = Infinity;
  }
}

/** s ← the power of two nearest to 2^(logS + more), where `more` may be null. Returns false if one is out of range. */
export function powersOfTwo(n: i32, logS: Doubles, more: Doubles, s: Doubles): bool {
  let fits = true;
  for (let j = 0; j < n; j++) {
    const exponent = nearest(more ? logS[j] + more[j] : logS[j]);
    if (!(abs(exponent) <= 600)) fits = false;
    s[j] = reinterpret<f64>(((max(-600.0, min(exponent, 600.0)) as i64) + 1023) << 52);
  }
  return fits;
}

/** Whether no entry of diag(s)·A·diag(s) exceeds a bound. */
export function isBounded(n: i32, start: Ints, row: Ints, value: Doubles, s: Doubles, bound: f64): bool {
  for (let j = 0; j < n; j++) {
    const limit = bound / s[j];
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) if (abs(value[k]) * s[row[k]] > limit) return false;
  }
  return true;
}
