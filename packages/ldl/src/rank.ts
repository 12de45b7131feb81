import { estimatePivotErrors, largestZeroPivot, supernodalFormat, supernodesRecord } from "@ichol/factor/internal";
import { inSlices, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { type ComplexSweeps, complexSweeps } from "./complex/sweeps.js";
import type { Operand } from "./elimination.js";
import { ldlKernels, rankLayout, supernodesLayout } from "./generated/ldl.js";
import type { Packed } from "./packing.js";
import type { Scaled } from "./scaling.js";

/** The errors of few rows do not average out, so a small matrix needs a closer estimate, and can afford it. */
function randomVectors(n: number): number {
  return n < 1000 ? 32 : 8;
}

export interface Rank {
  readonly nullity: number;
  /** The least pivot that is not zero, over the size of its row. */
  readonly smallest: number;
}

/** The sweeps that a triangle has in either arithmetic. */
export type PlainSweeps = ComplexSweeps;

export function sweepsOf(workspace: Workspace, { n, complex }: Operand, { blocks, entries }: Packed): PlainSweeps {
  if (complex) return complexSweeps(workspace, n, blocks);
  return supernodalFormat.sweeps(workspace, { format: supernodalFormat, n, entries, blocks });
}

/** Sets the pivots to zero that are no larger than their own rounding errors. */
export function revealRank(A: Operand, packed: Packed, { sizes }: Scaled): Rank {
  const { n, complex = false } = A;
  return withWorkspace((workspace) => {
    const { measurePivots, measureGrowth, clearZeroPivots } = workspace.load(ldlKernels);
    const { blocks, pivots, permutation } = packed;
    const size = sizes
      ? workspace.put(Float64Array.from(workspace.i32(permutation, n), (i) => sizes[i]))
      : workspace.doubles(n, 1);
    const [L, largestZero] = [supernodesRecord(workspace, blocks, false), largestZeroPivot(n)];
    const record = workspace.record(rankLayout, { largestZero, smallest: 0, nullity: 0, n, complex, L, pivots, size });
    const measure = (): Rank => {
      measurePivots(record);
      const { nullity, smallest } = workspace.read(rankLayout, record);
      return { nullity, smallest };
    };
    const rank = measure();
    if (rank.smallest > largestZero) return rank;

    const errors = workspace.doubles(n);
    workspace.copy(errors, size, 8 * n);
    inSlices(workspace.read(supernodesLayout, L).count, (from, to) => measureGrowth(from, to, record, errors));
    const { forwardMany } = sweepsOf(workspace, A, packed);
    estimatePivotErrors(workspace, n, errors, forwardMany, randomVectors(n));
    clearZeroPivots(record, errors);
    return measure();
  });
}
