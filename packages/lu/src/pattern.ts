// The structure of the matched matrix B.
import type { SymmetricMatrix } from "@ichol/core";
import { identityPermutation, type Pivots, withInverse } from "@ichol/orderings/internal";
import { type Address, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { entryLayout, patternKernels } from "./generated/pattern.js";
import type { Matched } from "./matching.js";
import type { Loaded } from "./matrix.js";

/** The diagonal blocks of B's block upper triangular form. */
export interface Blocks {
  readonly count: number;
  /** The block of each column. */
  readonly block: Address;
  /** The order of the largest. */
  readonly largest: number;
}

export function findBlocks(workspace: Workspace, { n, columnStart, rowIndex, columnOf }: Matched): Blocks {
  const [block, scratch] = [workspace.ints(n), workspace.ints(5 * n)];
  const kernels = workspace.load(patternKernels);
  const count = kernels.findBlocks(n, columnStart, rowIndex, columnOf, block, scratch);
  workspace.i32(scratch, count).fill(0);
  const largest = kernels.largestBlock(n, block, scratch);
  workspace.free(scratch);
  return { count, block, largest };
}

/** An order of B's columns, sorted by blocks, and the first pivot of each pivot's block. */
export function sortByBlock(
  workspace: Workspace,
  n: number,
  { count, block }: Blocks,
  order: Address,
): { columnOrder: Address; first: Address } {
  const [columnOrder, first] = [workspace.ints(n), workspace.ints(n)];
  workspace.load(patternKernels).sortByBlock(n, count, block, order, columnOrder, first, workspace.ints(count + 1));
  return { columnOrder, first };
}

/** The rows that are matched to an order of the columns. */
export function matchedRows(workspace: Workspace, { n, rowOf }: Matched, columnOrder: Address): Pivots {
  const rowOrder = workspace.ints(n);
  workspace.copy(rowOrder, columnOrder, 4 * n);
  workspace.load(patternKernels).renumber(n, rowOrder, rowOf);
  return withInverse(workspace, n, rowOrder);
}

/** The entries of A at their new places, grouped by their lesser or their greater index. */
export function groupEntries(
  workspace: Workspace,
  { n, entries: count, columnStart, rowIndex }: Loaded,
  places: readonly [ofRows: Address, ofColumns: Address],
  by: "lesser" | "greater",
): { groupStart: Address; entries: Address } {
  const [groupStart, entries] = [workspace.ints(n + 2), workspace.allocate(count * entryLayout.bytes)];
  workspace
    .load(patternKernels)
    .groupEntries(n, columnStart, rowIndex, ...places, Number(by === "greater"), groupStart, entries);
  return { groupStart, entries };
}

/** The pattern of B + Bᵀ, or of its diagonal blocks, as a matrix of zeros. */
export function symmetricPattern(B: Matched, blocks?: Blocks): SymmetricMatrix {
  const { n } = B;
  return withWorkspace((workspace) => {
    const { groupStart, entries } = groupEntries(
      workspace,
      B,
      [B.columnOf, workspace.put(identityPermutation(n))],
      "greater",
    );
    const [start, row] = [workspace.ints(n + 2), workspace.ints(n + B.entries)];
    workspace
      .load(patternKernels)
      .symmetricPattern(n, groupStart, entries, blocks?.block ?? 0, start, row, workspace.ints(n));
    const columnStart = workspace.i32(start, n + 1).slice();
    return {
      n,
      columnStart,
      rowIndex: workspace.i32(row, columnStart[n]).slice(),
      values: new Float64Array(columnStart[n]),
    };
  });
}
