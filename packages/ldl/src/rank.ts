import { estimatePivotErrors, largestZeroPivot, supernodalFormat, supernodesRecord } from "@ichol/factor/internal";
import { inSlices, withWorkspace } from "@ichol/wasm/internal";
import { complexSweeps } from "./complex/sweeps.js";
import type { Operand } from "./elimination.js";
import { ldlKernels, rankLayout, supernodesLayout } from "./generated/ldl.js";
import type { Packed } from "./packing.js";
import type { Scaled } from "./scaling.js";

/** With this many random vectors, an estimate is hardly ever ten times too small. */
const randomVectors = 8;

/** Sets the pivots to zero that are no larger than their own rounding errors. */
export function revealRank({ n, complex = false }: Operand, packed: Packed, { sizes }: Scaled): void {
  withWorkspace((workspace) => {
    const { hasSmallPivot, measureGrowth, clearZeroPivots } = workspace.load(ldlKernels);
    const { blocks, entries, pivots, permutation } = packed;
    const size = sizes
      ? workspace.put(Float64Array.from(workspace.i32(permutation, n), (i) => sizes[i]))
      : workspace.doubles(n, 1);
    const L = supernodesRecord(workspace, blocks, false);
    const record = workspace.record(rankLayout, { largestZero: largestZeroPivot(n), n, complex, L, pivots, size });
    if (!hasSmallPivot(record)) return;
    const errors = workspace.doubles(n);
    workspace.copy(errors, size, 8 * n);
    inSlices(workspace.read(supernodesLayout, L).count, (from, to) => measureGrowth(from, to, record, errors));
    const { forwardMany } = complex
      ? complexSweeps(workspace, n, blocks)
      : supernodalFormat.sweeps(workspace, { format: supernodalFormat, n, entries, blocks });
    estimatePivotErrors(workspace, n, errors, forwardMany, randomVectors);
    clearZeroPivots(record, errors);
  });
}
