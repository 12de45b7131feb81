// D. Ruiz, "A scaling algorithm to equilibrate both rows and columns norms in matrices", RAL-TR-2001-034.
import { count, optional, readOptions } from "@ichol/core/internal";
import type { LoadedMatrix } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { normsKernels } from "./generated/norms.js";
import { defineScaling, type BuiltInScaling } from "./loaded.js";

/** Each step is one pass over the matrix, and brings the norms of its columns nearer to 1. */
export interface EquilibrationOptions {
  /** Steps in the ∞-norm, which come first and converge fast. Default: 1. */
  readonly infinityNormSteps?: number;
  /** Steps in the 1-norm, which converge slowly but weigh every entry. Default: 3. */
  readonly oneNormSteps?: number;
}

/** From a given s, or from ones, repeats s ← s / √‖column of diag(s)·A·diag(s)‖. */
export function equilibrate(
  workspace: Workspace,
  { n, columnStart, rowIndex, values }: LoadedMatrix,
  { infinityNormSteps = 1, oneNormSteps = 3 }: EquilibrationOptions = {},
  s = workspace.doubles(n, 1),
): Address {
  const { scaledNorms, divideByRoots } = workspace.load(normsKernels);
  const norms = workspace.doubles(n);
  for (let step = 0; step < infinityNormSteps + oneNormSteps; step++) {
    scaledNorms(n, columnStart, rowIndex, values, s, step >= infinityNormSteps, norms);
    divideByRoots(n, norms, false, s);
  }
  workspace.free(norms);
  return s;
}

/** Ruiz's iteration, which drives the norm of every row and column towards 1. The default steps are HSL MI30's. */
export function equilibration(options?: EquilibrationOptions): BuiltInScaling {
  const checks = { infinityNormSteps: optional(count), oneNormSteps: optional(count) };
  const steps = readOptions("equilibration", options, checks);
  return defineScaling("equilibration", (workspace, A) => equilibrate(workspace, A, steps));
}
