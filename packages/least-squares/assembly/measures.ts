// The two residuals, entry by entry beside the sizes of the terms that cancel in them. Each function adds squares to four
// sums: those of the residual and of its size, and the same two with each entry divided by the norm of its row or column.
import { Doubles, Ints } from "@ichol/wasm/assembly";

/** The rounding error of a sum, as a fraction of the magnitudes of its terms. */
const rounding = 4 * f64.EPSILON;

/** @inline */
function accumulate(sums: Doubles, residual: f64, size: f64, norm: f64): void {
  if (norm === 0) return;
  const weight = 1 / norm;
  sums[0] += residual * residual;
  sums[1] += size * size;
  sums[2] += residual * weight * (residual * weight);
  sums[3] += size * weight * (size * weight);
}

/**
 * r ← b − A·x and terms ← |b| + |A|·|x|, for A by rows. The size is |b|, or `terms` if `isHomogeneous`, where b is 0.
 */
// prettier-ignore
export function measureResidual(
  rows: i32, start: Ints, column: Ints, value: Doubles, norm: Doubles,
  b: Doubles, isHomogeneous: bool, x: Doubles, r: Doubles, terms: Doubles, sums: Doubles,
): void {
  for (let i = 0; i < rows; i++) {
    let rest = isHomogeneous ? 0 : b[i];
    let magnitude = abs(rest);
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const term = value[k] * x[column[k]];
      rest -= term;
      magnitude += abs(term);
    }
    r[i] = rest;
    terms[i] = magnitude;
    accumulate(sums, rest, isHomogeneous ? magnitude : b[i], norm[i]);
  }
}

/**
 * Measures Aᵀ·r beside |A|ᵀ·|r|, for A by columns. With `allowRounding`, what the rounding errors of r can explain is
 * left out of both.
 */
// prettier-ignore
export function measureGradient(
  columns: i32, start: Ints, row: Ints, value: Doubles, norm: Doubles,
  r: Doubles, terms: Doubles, allowRounding: bool, sums: Doubles,
): void {
  const fraction = allowRounding ? rounding : 0;
  for (let j = 0; j < columns; j++) {
    let gradient: f64 = 0, size: f64 = 0, noise: f64 = 0;
    for (let k = start[j], end = start[j + 1]; k < end; k++) {
      const term = value[k] * r[row[k]];
      gradient += term;
      size += abs(term);
      noise += abs(value[k]) * terms[row[k]];
    }
    accumulate(sums, max(abs(gradient) - fraction * noise, 0), max(size - fraction * noise, 0), norm[j]);
  }
}

/** Σ (norm[j]·x[j])², or with `divides` Σ (x[j] / norm[j])² over the norms that are not 0. */
export function scaledSquare(n: i32, norm: Doubles, divides: bool, x: Doubles): f64 {
  let square: f64 = 0;
  for (let j = 0; j < n; j++) {
    const entry = divides && norm[j] > 0 ? x[j] / norm[j] : x[j] * norm[j];
    square += entry * entry;
  }
  return square;
}
