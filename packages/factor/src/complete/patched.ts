// A triangle that has its own values only for the supernodes that were modified, and shares the others with the factor
// that it came from. Copying them all would take several times as long as the modification.
import type { Address, Workspace } from "@ichol/wasm/internal";
import { modificationKernels, supernodeLayout } from "../generated/modification.js";
import {
  type SupernodalBlocks,
  supernodalFormat,
  supernodalSweeps,
  supernodeCount,
  supernodesRecord,
} from "../object/supernodal.js";
import type { Triangle, TriangleFormat } from "../object/triangle.js";

/** `table` and `rows` are those of the whole triangle. `planPatch` in the kernels explains `starts`. */
const blockNames = ["table", "rows", "starts", "patch"] as const;

/** `values` are those of the factor's `base`. */
export type PatchedBlocks = Readonly<Record<(typeof blockNames)[number] | "values", Address>>;

/** Products read whole tiles, and so up to this many numbers past the last block. */
const padding = 8;

/** A block for so many values, followed by zeros. */
export function allocateValues(workspace: Workspace, length: number): Address {
  const values = workspace.doubles(length + padding);
  workspace.f64(values, length + padding).fill(0, length);
  return values;
}

/** The length of the values that a table describes. */
export function valuesLength(workspace: Workspace, blocks: SupernodalBlocks): number {
  return workspace.read(supernodeLayout, blocks.table + supernodeCount(workspace, blocks) * supernodeLayout.bytes)
    .valueStart;
}

/** The triangle with a table that leads to each block where it lies. That is valid while `workspace` is. */
export function located(workspace: Workspace, blocks: PatchedBlocks): SupernodalBlocks {
  const { table, rows, values, starts, patch } = blocks;
  const bytes = workspace.heap.sizeOf(table);
  const copy = { table: workspace.allocate(bytes), rows, values };
  workspace.copy(copy.table, table, bytes);
  workspace
    .load(modificationKernels)
    .locateBlocks(supernodesRecord(workspace, copy, false), starts, (patch - values) / 8);
  return copy;
}

/** A copy with all its values in one block. */
export function flattened(workspace: Workspace, blocks: PatchedBlocks): SupernodalBlocks {
  const flat = {
    table: blocks.table,
    rows: blocks.rows,
    values: allocateValues(workspace, valuesLength(workspace, blocks)),
  };
  const [from, to] = [located(workspace, blocks), flat].map((each) => supernodesRecord(workspace, each, false));
  workspace.load(modificationKernels).copyValues(from, to, 0);
  return flat;
}

function flatten(workspace: Workspace, L: Triangle): Triangle {
  return { ...L, format: supernodalFormat, blocks: flattened(workspace, L.blocks as PatchedBlocks) };
}

/** It is never saved, so no loaded blocks are sound. */
export const patchedFormat: TriangleFormat = {
  name: "patched",
  blockNames,
  flatten,
  sweeps(workspace, L) {
    const blocks = L.blocks as PatchedBlocks;
    return supernodalSweeps(
      workspace,
      { ...L, format: supernodalFormat, blocks },
      supernodesRecord(workspace, located(workspace, blocks), false),
    );
  },
  toSparse: (workspace, L, hints) =>
    supernodalFormat.toSparse(workspace, flatten(workspace, L) as Triangle<keyof SupernodalBlocks>, hints),
  isSound: () => false,
};
