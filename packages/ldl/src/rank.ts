import { supernodesRecord } from "@ichol/factor/internal";
import { inSlices, withWorkspace } from "@ichol/wasm/internal";
import type { Operand } from "./elimination.js";
import { ldlKernels, rankLayout, supernodesLayout } from "./generated/ldl.js";
import type { Packed } from "./packing.js";
import type { Scaled } from "./scaling.js";

/** Sets the pivots to zero that are no larger than their own rounding errors. */
export function revealRank({ n, complex = false }: Operand, packed: Packed, { sizes }: Scaled): void {
  withWorkspace((workspace) => {
    const { hasSmallPivot, estimatePivotErrors, clearZeroPivots } = workspace.load(ldlKernels);
    const size = sizes
      ? workspace.put(Float64Array.from(workspace.i32(packed.permutation, n), (i) => sizes[i]))
      : workspace.doubles(n, 1);
    const L = supernodesRecord(workspace, packed.blocks, false);
    const record = workspace.record(rankLayout, { n, complex, L, pivots: packed.pivots, size });
    if (!hasSmallPivot(record)) return;
    const [random, errors] = [workspace.doubles(8 * n, 0), workspace.doubles(n)];
    workspace.copy(errors, size, 8 * n);
    const { count } = workspace.read(supernodesLayout, L);
    inSlices(count, (from, to) => estimatePivotErrors(from, to, record, random, errors));
    clearZeroPivots(record, errors);
  });
}
