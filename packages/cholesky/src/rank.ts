// The pivots of a factor without pivoting that are zero to rounding, and so the inertia of its matrix.
import type { Inertia } from "@ichol/core";
import { estimatePivotErrors, largestZeroPivot, type Triangle } from "@ichol/factor/internal";
import type { Workspace } from "@ichol/wasm/internal";
import { choleskyKernels } from "./generated/cholesky.js";
import type { PivotRule } from "./pivots.js";

/** Without pivoting L hardly grows, and a zero pivot lies far enough below its bound for a rough estimate. */
const randomVectors = 4;

/** The pivots that an elimination under `rule` has replaced. */
export function countRepaired(workspace: Workspace, { n, substitutes }: PivotRule): number {
  return substitutes && workspace.load(choleskyKernels).countReplaced(n, substitutes);
}

/** The pivots that came out so small that they may be zeros. Single precision has too few digits to tell. */
export function findSuspects(workspace: Workspace, rule: PivotRule): number[] {
  const { n, permutation, d, substitutes, size } = rule;
  const { nextSmall } = workspace.load(choleskyKernels);
  const next = (from: number): number => nextSmall(from, n, d, substitutes, permutation, size, largestZeroPivot(n));
  const suspects: number[] = [];
  for (let k = rule.single ? n : next(0); k < n; k = next(k + 1)) suspects.push(k);
  return suspects;
}

/** The pivots that came out no larger than their rounding errors. */
function findZeroPivots(workspace: Workspace, rule: PivotRule, L: Triangle): number[] {
  const { n, permutation, d, substitutes, size } = rule;
  const suspects = findSuspects(workspace, rule);
  if (suspects.length === 0) return suspects;

  const errors = workspace.doubles(n);
  const [z, sizes] = [workspace.f64(errors, n), workspace.f64(size, n)];
  workspace.i32(permutation, n).forEach((row, k) => (z[k] = 2 * sizes[row]));
  estimatePivotErrors(workspace, n, errors, L.format.sweeps(workspace, L).forwardMany, randomVectors);
  const [pivots, replaced, bounds] = [d, substitutes || d, errors].map((block) => workspace.f64(block, n));
  return suspects.filter((k) => Math.abs(replaced[k] || pivots[k]) <= bounds[k]);
}

/** The signs of the pivots that an elimination under `rule` has left, and those of them that count as zero. */
export function findInertia(
  workspace: Workspace,
  rule: PivotRule,
  L: Triangle,
): { inertia: Inertia; zeroPivots: number[] } {
  const { n, d } = rule;
  const zeroPivots = findZeroPivots(workspace, rule, L);
  const pivots = workspace.f64(d, n);
  const negative = workspace.load(choleskyKernels).countNegative(n, d) - zeroPivots.filter((k) => pivots[k] < 0).length;
  return { inertia: { positive: n - negative - zeroPivots.length, negative, zero: zeroPivots.length }, zeroPivots };
}
