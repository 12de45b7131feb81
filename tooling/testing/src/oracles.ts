import type { SparseMatrix, SymmetricMatrix } from "@ichol/core";

/** A·x by the definition, with none of the product's code. */
export function product(A: SymmetricMatrix | SparseMatrix, x: ArrayLike<number>): Float64Array {
  const { columnStart, rowIndex, values } = A;
  const isTriangle = "n" in A;
  const y = new Float64Array(isTriangle ? A.n : A.rows);
  for (let j = 0; j < columnStart.length - 1; j++) {
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
      y[rowIndex[k]] += values[k] * x[j];
      if (isTriangle && rowIndex[k] !== j) y[j] += values[k] * x[rowIndex[k]];
    }
  }
  return y;
}

export function norm(x: ArrayLike<number>): number {
  const largest = Float64Array.from(x).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest && largest * Math.sqrt(Float64Array.from(x).reduce((sum, value) => sum + (value / largest) ** 2, 0));
}

/** ‖actual − expected‖₂ / ‖expected‖₂, or the numerator where `expected` is zero. */
export function relativeError(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  if (actual.length !== expected.length) return Infinity;
  const error = norm(Float64Array.from(actual).map((value, i) => value - expected[i]));
  return error / (norm(expected) || 1);
}

/** ‖b − Ax‖₂ / ‖b‖₂. */
export function residual(A: SymmetricMatrix | SparseMatrix, x: ArrayLike<number>, b: ArrayLike<number>): number {
  return relativeError(product(A, x), b);
}

/** ‖b − Ax‖₂ / (‖A‖·‖x‖₂ + ‖b‖₂), with the largest entry of A, which is at most its 2-norm, for ‖A‖. */
export function backwardError(A: SymmetricMatrix | SparseMatrix, x: ArrayLike<number>, b: ArrayLike<number>): number {
  const largest = A.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return norm(product(A, x).map((value, i) => b[i] - value)) / (largest * norm(x) + norm(b));
}

/** Solves a small dense system by elimination with partial pivoting. */
export function denseSolve(A: readonly (readonly number[])[], b: ArrayLike<number>): number[] {
  const n = A.length;
  const rows = A.map((row, i) => [...row, b[i]]);
  for (let j = 0; j < n; j++) {
    let pivot = j;
    for (let i = j + 1; i < n; i++) if (Math.abs(rows[i][j]) > Math.abs(rows[pivot][j])) pivot = i;
    [rows[j], rows[pivot]] = [rows[pivot], rows[j]];
    for (let i = 0; i < n; i++) {
      const multiplier = i === j ? 0 : rows[i][j] / rows[j][j];
      for (let k = j; k <= n; k++) rows[i][k] -= multiplier * rows[j][k];
    }
  }
  return rows.map((row, i) => row[n] / row[i]);
}
