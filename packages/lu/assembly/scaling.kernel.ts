// The passes over a matrix and over a vector that all the factorizations make. Scales are powers of two.
import { magnitude, scaled, times } from "@ichol/ldl/assembly";
import { Complexes, Doubles, Ints, low } from "@ichol/wasm/assembly";
import { larger } from "./numbers";

/** The power of two that brings a magnitude into [1, 2), as far as the range allows. 1 for a zero. @inline */
function normalizer(magnitude: f64): f64 {
  const exponent = min(reinterpret<i64>(magnitude) >> 52, 2045);
  return magnitude === 0 ? 1 : reinterpret<f64>((2046 - exponent) << 52);
}

// prettier-ignore
function scale<Numbers>(n: i32, start: Ints, row: Ints, value: Numbers, columnScale: Doubles, rowScale: Doubles): bool {
  const entries = start[n];
  let isFinite = true;
  rowScale.clear(n);
  for (let j = 0, k = 0; j < n; j++) {
    for (const end = start[j + 1], factor = columnScale[j]; k < end; k++) {
      const a = scaled(value[k], factor), i = row[k];
      value[k] = a;
      rowScale[i] = larger(rowScale[i], magnitude(a));
    }
  }
  for (let i = 0; i < n; i++) rowScale[i] = normalizer(rowScale[i]);
  for (let k = 0; k < entries; k++) {
    const a = scaled(value[k], rowScale[row[k]]);
    value[k] = a;
    if (!(magnitude(a) < Infinity)) isFinite = false;
  }
  return isFinite;
}

// prettier-ignore
/** Scales the columns of A in place, and then each row to a largest entry near 1. Returns whether all are finite. */
export function scaleMatrix(
  complex: bool, n: i32, start: Ints, row: Ints, value: usize, columnScale: Doubles, rowScale: Doubles,
): bool {
  if (complex) return scale(n, start, row, changetype<Complexes>(value), columnScale, rowScale);
  return scale(n, start, row, changetype<Doubles>(value), columnScale, rowScale);
}

/** @inline */
function sizeAt(complex: bool, value: Doubles, k: i32): f64 {
  return complex ? magnitude(changetype<Complexes>(value)[k]) : abs(value[k]);
}

/** The least magnitude of the entries A[rowOf[j], j], of which one that is not stored is 0. */
export function leastMatched(complex: bool, n: i32, start: Ints, row: Ints, value: Doubles, rowOf: Ints): f64 {
  let least = Infinity;
  for (let j = 0; j < n; j++) {
    let k = start[j];
    while (k < start[j + 1] && row[k] !== rowOf[j]) k++;
    least = min(least, k < start[j + 1] ? sizeAt(complex, value, k) : 0);
  }
  return least;
}

/** log₂ x, rounded to an even number. Costs so coarse are often equal, which ends the matching's searches much sooner. @inline */
function roughLogarithm(x: f64): f64 {
  return (((reinterpret<i64>(x) >> 52) - 1022) & ~1) as f64;
}

/** cᵢⱼ = −log₂ |aᵢⱼ|, less `bonus` on the diagonal. A zero costs ∞. */
export function matchingCosts(
  complex: bool,
  n: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  bonus: f64,
  cost: Doubles,
): void {
  for (let j = 0; j < n; j++) {
    for (let k = start[j], end = start[j + 1]; k < end; k++) {
      const size = sizeAt(complex, value, k);
      cost[k] = size === 0 ? Infinity : -roughLogarithm(size) - (row[k] === j ? bonus : 0);
    }
  }
}

/** Turns whole logarithms into powers of two, or all into 1 if any is beyond ±`widest`. */
export function powersOfTwo(n: i32, x: Doubles, widest: f64): void {
  let fits = true;
  for (let j = 0; j < n; j++) if (!(abs(x[j]) <= widest)) fits = false;
  for (let j = 0; j < n; j++) x[j] = fits ? reinterpret<f64>((1023 + i64(x[j])) << 52) : 1;
}

// prettier-ignore
/** Σ |yᵢ·aᵢⱼ·xⱼ|. */
export function absoluteForm(complex: bool, n: i32, start: Ints, row: Ints, value: Doubles, y: Doubles, x: Doubles): f64 {
  let total = 0.0;
  for (let j = 0; j < n; j++) {
    let sum = 0.0;
    for (let k = start[j], end = start[j + 1]; k < end; k++) sum += sizeAt(complex, y, row[k]) * sizeAt(complex, value, k);
    total += sum * sizeAt(complex, x, j);
  }
  return total;
}

// prettier-ignore
/** The real part of yᵀ·A·x. */
export function realForm(complex: bool, n: i32, start: Ints, row: Ints, value: Doubles, y: Doubles, x: Doubles): f64 {
  let total = 0.0;
  for (let j = 0; j < n; j++) {
    for (let k = start[j], end = start[j + 1]; k < end; k++) {
      if (!complex) total += y[row[k]] * value[k] * x[j];
      else total += low(times(times(y.pair(2 * row[k]), value.pair(2 * k)), x.pair(2 * j)));
    }
  }
  return total;
}

export function areEqual(length: i32, a: Ints, b: Ints): bool {
  let differences = i32x4.splat(0);
  let k = 0;
  for (; k + 4 <= length; k += 4) {
    const left = v128.load(changetype<usize>(a.from(k)));
    differences = v128.or(differences, v128.xor(left, v128.load(changetype<usize>(b.from(k)))));
  }
  for (; k < length; k++) if (a[k] !== b[k]) return false;
  return !v128.any_true(differences);
}

/** @inline */
function gatherAs<Numbers>(n: i32, order: Ints, scale: Doubles, x: Numbers, y: Numbers): void {
  for (let k = 0; k < n; k++) y[k] = scaled(x[order[k]], scale[order[k]]);
}

/** y[k] ← scale[i]·x[i], with i = order[k]. */
export function gather(complex: bool, n: i32, order: Ints, scale: Doubles, x: Doubles, y: Doubles): void {
  if (complex) gatherAs(n, order, scale, changetype<Complexes>(x), changetype<Complexes>(y));
  else gatherAs(n, order, scale, x, y);
}

/** @inline */
function scatterAs<Numbers>(n: i32, order: Ints, scale: Doubles, y: Numbers, x: Numbers): void {
  for (let k = 0; k < n; k++) x[order[k]] = scaled(y[k], scale[order[k]]);
}

/** x[i] ← scale[i]·y[k], with i = order[k]. */
export function scatter(complex: bool, n: i32, order: Ints, scale: Doubles, y: Doubles, x: Doubles): void {
  if (complex) scatterAs(n, order, scale, changetype<Complexes>(y), changetype<Complexes>(x));
  else scatterAs(n, order, scale, y, x);
}
