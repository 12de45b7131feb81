// The entries of the permuted matrix, listed as the kernels read them.
import type { LoadedMatrix } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { choleskyKernels } from "./generated/cholesky.js";

export function entriesBytes({ n, entries }: Pick<LoadedMatrix, "n" | "entries">): number {
  return 4 * (n + 2) + 8 * entries;
}

/** The `Entries` of the permuted matrix, in a new block. `scratch` has room for n integers. */
export function listEntries(
  workspace: Workspace,
  A: LoadedMatrix,
  permutation: Address,
  by: "rows" | "columns",
  scratch: Address,
): Address {
  const entries = workspace.allocate(entriesBytes(A));
  workspace
    .load(choleskyKernels)
    .listEntries(A.n, A.columnStart, A.rowIndex, permutation, by === "rows", entries, scratch);
  return entries;
}
