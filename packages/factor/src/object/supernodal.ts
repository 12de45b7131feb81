import type { SparseMatrix } from "@ichol/core";
import { type Address, inSlices, type Workspace } from "@ichol/wasm/internal";
import { supernodalKernels, supernodeLayout, supernodesLayout } from "../generated/supernodal.js";
import type { Sweeps, Triangle, TriangleFormat } from "./triangle.js";

/** `Supernodes` in the kernels explains these. */
const blockNames = ["table", "rows", "values"] as const;

type BlockName = (typeof blockNames)[number];
export type SupernodalBlocks = Readonly<Record<BlockName, Address>>;

function supernodeCount(workspace: Workspace, blocks: SupernodalBlocks): number {
  return workspace.heap.sizeOf(blocks.table) / supernodeLayout.bytes - 1;
}

/** The `Supernodes` record by which kernels reach the blocks. */
export function supernodesRecord(workspace: Workspace, blocks: SupernodalBlocks, single: boolean): Address {
  return workspace.record(supernodesLayout, { ...blocks, count: supernodeCount(workspace, blocks), single });
}

function recordOf(workspace: Workspace, { format, blocks }: Triangle<BlockName>): Address {
  return supernodesRecord(workspace, blocks, format === singleSupernodalFormat);
}

function sweeps(workspace: Workspace, triangle: Triangle<BlockName>): Sweeps {
  const { forward, backward, forwardMany, backwardMany, tallest } = workspace.load(supernodalKernels);
  const [L, dense] = [recordOf(workspace, triangle), workspace.doubles(triangle.n)];
  const end = supernodeCount(workspace, triangle.blocks);
  const sweepMany = (count: number, kernel: (from: number, to: number, scratch: Address) => void): void => {
    const scratch = workspace.doubles((4 + count) * tallest(L));
    inSlices(end, (from, to) => kernel(from, to, scratch));
    workspace.free(scratch);
  };
  return {
    forward: (x) => inSlices(end, (from, to) => forward(from, to, L, x, dense)),
    backward: (x) => inSlices(end, (from, to) => backward(end - to, end - from, L, x, dense)),
    forwardMany: (X, count) => sweepMany(count, (from, to, scratch) => forwardMany(from, to, L, count, X, scratch)),
    backwardMany: (X, count) =>
      sweepMany(count, (from, to, scratch) => backwardMany(end - to, end - from, L, count, X, scratch)),
  };
}

/** Leaves out the zeros that pad the supernodes, but for as many as there are entries that came out as zero. */
function toSparse(workspace: Workspace, triangle: Triangle<BlockName>): SparseMatrix {
  const { n, entries } = triangle;
  const { countNonzeros, compress } = workspace.load(supernodalKernels);
  const L = recordOf(workspace, triangle);
  const nonzeros = n + countNonzeros(L);
  const room = Math.max(entries, nonzeros);
  const [start, row, value] = [workspace.ints(n + 1), workspace.ints(room), workspace.doubles(room)];
  const length = compress(L, room - nonzeros, start, row, value);
  return {
    rows: n,
    columns: n,
    columnStart: workspace.i32(start, n + 1).slice(),
    rowIndex: workspace.i32(row, length).slice(),
    values: workspace.f64(value, length).slice(),
  };
}

function isSound(workspace: Workspace, triangle: Triangle<BlockName>): boolean {
  const { format, n, entries, blocks } = triangle;
  const [table, rows, valueBytes] = blockNames.map((name) => workspace.heap.sizeOf(blocks[name]));
  const values = valueBytes / (format === singleSupernodalFormat ? 4 : 8);
  if (table === 0 || table % supernodeLayout.bytes !== 0) return false;
  if (rows % 4 !== 0 || !Number.isInteger(values) || entries > values) return false;
  return Boolean(workspace.load(supernodalKernels).isWellFormed(recordOf(workspace, triangle), n, rows / 4, values));
}

/** The storage of a complete factor: dense blocks of columns that share their rows. */
export const supernodalFormat: TriangleFormat<BlockName> = {
  name: "supernodal",
  blockNames,
  sweeps,
  toSparse,
  isSound,
};

/** The same, with floats for values. */
export const singleSupernodalFormat: TriangleFormat<BlockName> = {
  name: "supernodal-single",
  blockNames,
  sweeps,
  toSparse,
  isSound,
};
