import { Doubles, Ints } from "@ichol/wasm/assembly";

/** sum[i] ← Σⱼ |A[i,j]|, for a symmetric matrix that is given by its lower triangle. `sum` starts as zeros. */
export function absoluteRowSums(n: i32, start: Ints, row: Ints, value: Doubles, sum: Doubles): void {
  for (let j = 0; j < n; j++) {
    let own = abs(value[start[j]]);
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      own += abs(value[k]);
      sum[row[k]] += abs(value[k]);
    }
    sum[j] += own;
  }
}

/**
 * Overwrites Kv with r = Kv − λ·Mv. With D = diag(rowSum + size·mass), it writes rᵀD⁻¹r, (Mv)ᵀD⁻¹(Mv), vᵀDv and
 * vᵀ·diag(mass)·v to `squares`.
 */
// prettier-ignore
export function measureResidual(
  n: i32, lambda: f64, size: f64, rowSum: Doubles, mass: Doubles, v: Doubles, Kv: Doubles, Mv: Doubles, squares: Doubles,
): void {
  let residual: f64 = 0, inertial: f64 = 0, energy: f64 = 0, lumped: f64 = 0;
  for (let i = 0; i < n; i++) {
    const d = rowSum[i] + size * mass[i];
    const weight = 1 / d;
    const r = Kv[i] - lambda * Mv[i];
    Kv[i] = r;
    residual += weight * r * r;
    inertial += weight * Mv[i] * Mv[i];
    energy += d * v[i] * v[i];
    lumped += mass[i] * v[i] * v[i];
  }
  squares[0] = residual;
  squares[1] = inertial;
  squares[2] = energy;
  squares[3] = lumped;
}
