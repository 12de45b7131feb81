import type { LoadedMatrix } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { choleskyKernels } from "./generated/cholesky.js";
import { entriesBytes, listEntries } from "./entries.js";
import type { Partition } from "./supernodes.js";

/** What the numeric phase needs to know of a pattern, beside the rows of L. */
export interface Structure<Block = Address> {
  /** The `Entries` of the matrix, by columns. */
  readonly entries: Block;
  /** The updates that each supernode takes. */
  readonly updateStart: Block;
  readonly updates: Block;
}

/** A structure and the rows of L in ordinary arrays, for later factorizations. */
export type KeptStructure = Structure<Uint8Array> & { readonly rows: Uint8Array };

function searchBytes(n: number, supernodes: number): number {
  return 64 + 16 * n + 8 * supernodes;
}

/** A bound on what `findStructure` allocates. A supernode makes no more updates than it has rows. */
export function structureBytes(A: Pick<LoadedMatrix, "n" | "entries">, { count, rowsLength }: Partition): number {
  return entriesBytes(A) + searchBytes(A.n, count) + 4 * (count + 2) + 8 * rowsLength;
}

/** The symbolic factorization. It writes the rows of L, which is a `Supernodes` record. */
export function findStructure(
  workspace: Workspace,
  A: LoadedMatrix,
  { count }: Partition,
  permutation: Address,
  L: Address,
): Structure {
  const kernels = workspace.load(choleskyKernels);
  const updateStart = workspace.ints(count + 2);
  const search = workspace.allocate(searchBytes(A.n, count));
  const entries = listEntries(workspace, A, permutation, "columns", search);
  const updates = workspace.ints(2 * kernels.findStructure(search, A.n, L, entries, updateStart));
  kernels.listUpdates(search, L, updateStart, updates);
  workspace.free(search);
  return { entries, updateStart, updates };
}

export function keepStructure(
  workspace: Workspace,
  { entries, updateStart, updates }: Structure,
  rows: Address,
): KeptStructure {
  const copy = (block: Address): Uint8Array => workspace.u8(block, workspace.heap.sizeOf(block)).slice();
  return { entries: copy(entries), updateStart: copy(updateStart), updates: copy(updates), rows: copy(rows) };
}

export function placeStructure(workspace: Workspace, { entries, updateStart, updates }: KeptStructure): Structure {
  return { entries: workspace.put(entries), updateStart: workspace.put(updateStart), updates: workspace.put(updates) };
}
