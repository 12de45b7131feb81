import { Doubles, Ints } from "@ichol/wasm/assembly";

/**
 * Whether A is like a diffusion problem whose unknowns are numbered in a sweep, which is where modified incomplete
 * Cholesky excels: entries off the diagonal that have its sign are rare or small, as those of a few obtuse triangles
 * are, no row sum has the other sign, and every row whose sum is zero, but for the last, is coupled to a later one. Nor
 * may the diagonal dominate by so much that Jacobi is done sooner. `sum` is n zeros.
 */
export function isSweptDiffusion(n: i32, start: Ints, row: Ints, value: Doubles, sign: f64, sum: Doubles): bool {
  let dominance = 0.0;
  let contrary = 0.0;
  for (let j = 0; j < n; j++) {
    const diagonal = sign * value[start[j]];
    let later = 0.0;
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      const a = sign * value[k];
      if (a > 0) contrary += a / diagonal;
      later += a;
      sum[row[k]] += a;
    }
    if (contrary > 0.002 * n) return false;
    const surplus = diagonal + sum[j] + later;
    const rounding = 1e-6 * diagonal;
    if (surplus < -rounding || (later >= 0 && surplus <= rounding && j < n - 1)) return false;
    dominance += diagonal > 0 ? surplus / diagonal : 0;
  }
  return dominance < 0.4 * n;
}

/**
 * Writes three sums over the columns: bounds on the entries and on the operations of the complete factor in natural
 * order, no column of which reaches below A's columns so far; and the distance from the diagonal to A's last entry.
 */
export function measureBand(n: i32, start: Ints, row: Ints, sums: Doubles): void {
  let entries = 0.0;
  let flops = 0.0;
  let reach = 0.0;
  for (let j = 0, lowest = 0; j < n; j++) {
    const last = row[start[j + 1] - 1];
    lowest = max(lowest, last);
    const height = (lowest - j + 1) as f64;
    entries += height;
    flops += height * height;
    reach += (last - j) as f64;
  }
  sums[0] = entries;
  sums[1] = flops;
  sums[2] = reach;
}
