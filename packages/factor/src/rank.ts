// The test that tells a zero pivot from a small one, for every complete factorization. Its kernel gives the reasoning.
import { type Address, inSlices, type Workspace } from "@ichol/wasm/internal";
import { rankKernels } from "./generated/rank.js";
import type { Sweeps } from "./object/triangle.js";

/** A pivot of at most this fraction of Σᵢ zᵢ·vᵢ² is zero. It allows for the error of the estimate. */
const roundingError = 4e-15;

/**
 * A pivot above this fraction of its row's size is never taken for zero. The rounding errors of a whole connected part
 * gather in its zero pivot, and more so where rotations have long levers, so the fraction grows with the order.
 */
export function largestZeroPivot(n: number): number {
  return Math.min(1e-10 * n, 1e-5);
}

/**
 * Overwrites z, the diagonal of |L|·|D|·|Lᵀ| in pivot order, with the most that rounding is likely to have changed each
 * pivot by. It sweeps with `count` random vectors, a multiple of 4.
 */
export function estimatePivotErrors(
  workspace: Workspace,
  n: number,
  z: Address,
  forwardMany: Sweeps["forwardMany"],
  count: number,
): void {
  const { drawVectors, meanSquares } = workspace.load(rankKernels);
  const X = workspace.doubles(count * n);
  inSlices(n, (from, to) => drawVectors(from, to, count, z, X));
  forwardMany(X, count);
  inSlices(n, (from, to) => meanSquares(from, to, count, roundingError, X, z));
  workspace.free(X);
}

export function singularNote(n: number, nullity: number): string {
  return `The matrix is singular to rounding: it has order ${n} and rank ${n - nullity}.`;
}
