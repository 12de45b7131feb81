import type { SparseMatrix } from "@ichol/core";
import { type Address, inSlices, type Workspace } from "@ichol/wasm/internal";
import {
  sharedSweepLayout,
  subtreeLayout,
  supernodalKernels,
  supernodeLayout,
  supernodesLayout,
} from "../generated/supernodal.js";
import { supernodalEntriesKernels } from "../generated/supernodal-entries.js";
import type { Pattern } from "../preparation/pattern.js";
import { compressSupernodes, findZeros } from "./supernodal-pattern.js";
import { solveOnSubtree } from "./supernodal-sparse.js";
import type { PatternHints, Sweeps, Triangle, TriangleFormat } from "./triangle.js";

/** `Supernodes` in the kernels explains these. */
const blockNames = ["table", "rows", "values"] as const;

type BlockName = (typeof blockNames)[number];
export type SupernodalBlocks = Readonly<Record<BlockName, Address>>;

export function supernodeCount(workspace: Workspace, blocks: SupernodalBlocks): number {
  return workspace.heap.sizeOf(blocks.table) / supernodeLayout.bytes - 1;
}

/** The `Supernodes` record by which kernels reach the blocks. */
export function supernodesRecord(workspace: Workspace, blocks: SupernodalBlocks, single: boolean): Address {
  return workspace.record(supernodesLayout, { ...blocks, count: supernodeCount(workspace, blocks), single });
}

function recordOf(workspace: Workspace, { format, blocks }: Triangle<BlockName>): Address {
  return supernodesRecord(workspace, blocks, format === singleSupernodalFormat);
}

/** A smaller triangle is swept before a second thread would repay its signals. */
const leastSharedEntries = 1_000_000;
const mostThreads = 8;

/** The sweeps of a large triangle, whose subtrees threads share. A tree that does not branch has none. */
function sweepsBySubtrees(
  workspace: Workspace,
  L: Address,
  triangle: Triangle<BlockName>,
): Pick<Sweeps, "forward" | "backward"> | undefined {
  const { n } = triangle;
  const { findSubtrees, subtreeRoom, tallest, forwardTop, backwardTop } = workspace.load(supernodalKernels);
  const [subtrees, bySize] = [workspace.allocate(subtreeRoom() * subtreeLayout.bytes), workspace.ints(subtreeRoom())];
  const first = workspace.ints(n);
  const count = findSubtrees(recordOf(workspace, triangle), subtrees, bySize, first);
  workspace.free(first);
  if (count < 2) return undefined;
  const parts = Math.min(workspace.threads, mostThreads, count);
  const updates = workspace.doubles(workspace.read(subtreeLayout, subtrees + count * subtreeLayout.bytes).updateStart);
  const denseLength = tallest(L) + 8;
  const scratch = workspace.doubles(parts * (denseLength + n));
  const sweep = workspace.record(sharedSweepLayout, {
    L,
    subtrees,
    count,
    bySize,
    claimed: 0,
    updates,
    scratch,
    denseLength,
  });
  const share = (kernel: "forwardSubtrees" | "backwardSubtrees", x: Address): void => {
    workspace.write(sharedSweepLayout, sweep, { claimed: 0 });
    workspace.parallel(supernodalKernels, kernel, parts, sweep, x);
  };
  return {
    forward(x) {
      share("forwardSubtrees", x);
      forwardTop(sweep, x);
    },
    backward(x) {
      backwardTop(sweep, x);
      share("backwardSubtrees", x);
    },
  };
}

/** `L` may be a record of the same triangle whose blocks lie elsewhere than its table says. */
export function supernodalSweeps(
  workspace: Workspace,
  triangle: Triangle<BlockName>,
  L = recordOf(workspace, triangle),
): Sweeps {
  const { forward, backward, forwardMany, backwardMany, tallest } = workspace.load(supernodalKernels);
  const dense = workspace.doubles(triangle.n);
  const end = supernodeCount(workspace, triangle.blocks);
  const sweepMany = (count: number, kernel: (from: number, to: number, scratch: Address) => void): void => {
    const scratch = workspace.doubles((4 + count) * tallest(L));
    inSlices(end, (from, to) => kernel(from, to, scratch));
    workspace.free(scratch);
  };
  return {
    forward: (x) => inSlices(end, (from, to) => forward(from, to, L, x, dense, triangle.n, x)),
    backward: (x) => inSlices(end, (from, to) => backward(end - to, end - from, L, x, dense)),
    ...(triangle.entries >= leastSharedEntries && sweepsBySubtrees(workspace, L, triangle)),
    forwardMany: (X, count) => sweepMany(count, (from, to, scratch) => forwardMany(from, to, L, count, X, scratch)),
    backwardMany: (X, count) =>
      sweepMany(count, (from, to, scratch) => backwardMany(end - to, end - from, L, count, X, scratch)),
  };
}

/** Leaves out the zeros that pad the supernodes. */
function toSparse(workspace: Workspace, triangle: Triangle<BlockName>, hints: PatternHints = {}): SparseMatrix {
  const values = workspace.heap.sizeOf(triangle.blocks.values) / (triangle.format === singleSupernodalFormat ? 4 : 8);
  return compressSupernodes(workspace, recordOf(workspace, triangle), triangle.n, values, hints);
}

function zerosOn(
  workspace: Workspace,
  triangle: Triangle<BlockName>,
  pattern: Pattern,
  permutation?: Address,
): Int32Array | undefined {
  return findZeros(workspace, recordOf(workspace, triangle), triangle.n, pattern, permutation);
}

function isSound(workspace: Workspace, triangle: Triangle<BlockName>): boolean {
  const { format, n, entries, blocks } = triangle;
  const [table, rows, valueBytes] = blockNames.map((name) => workspace.heap.sizeOf(blocks[name]));
  const values = valueBytes / (format === singleSupernodalFormat ? 4 : 8);
  if (table === 0 || table % supernodeLayout.bytes !== 0) return false;
  if (rows % 4 !== 0 || !Number.isInteger(values) || entries > values) return false;
  const { isWellFormed } = workspace.load(supernodalEntriesKernels);
  return Boolean(isWellFormed(recordOf(workspace, triangle), n, rows / 4, values));
}

/** The storage of a complete factor: dense blocks of columns that share their rows. */
export const supernodalFormat: TriangleFormat<BlockName> = {
  name: "supernodal",
  blockNames,
  sweeps: supernodalSweeps,
  toSparse,
  zerosOn,
  unitSolve: (workspace, L, isBalanced) => solveOnSubtree(workspace, recordOf(workspace, L), L.n, isBalanced),
  isSound,
};

/** The same, with floats for values. */
export const singleSupernodalFormat: TriangleFormat<BlockName> = {
  name: "supernodal-single",
  blockNames,
  sweeps: supernodalSweeps,
  toSparse,
  zerosOn,
  isSound,
};
