// The numeric phase of a factor that has supernodes.
import { type SupernodalBlocks, supernodesRecord } from "@ichol/factor/internal";
import type { LoadedMatrix } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { choleskyKernels, eliminationLayout } from "./generated/cholesky.js";
import { type PivotRule, requireSound } from "./pivots.js";
import {
  findStructure,
  keepStructure,
  type KeptStructure,
  placeStructure,
  type Structure,
  structureBytes,
} from "./structure.js";
import { overrun, type Partition } from "./supernodes.js";

/** A smaller factor is done before a second thread has woken. */
const leastSharedValues = 200_000;

/** The structure of each partition that has been factored twice. A single factorization does not pay for copying it. */
const structures = new WeakMap<Partition, KeptStructure | undefined>();

/** A bound on the memory that `factorBySupernodes` allocates. */
export function supernodalBytes(workspace: Workspace, A: LoadedMatrix, partition: Partition, single: boolean): number {
  const { valuesLength, rowsLength, count } = partition;
  const scratch = workspace.threads * workspace.load(choleskyKernels).scratchBytes(A.n);
  return (single ? 4 : 8) * valuesLength + 4 * rowsLength + 36 * count + structureBytes(A, partition) + scratch + 256;
}

/** The threads that share a factorization, and the fields of a kernel's record that tell them what to do. */
export function planThreads(
  workspace: Workspace,
  { count, valuesLength }: Partition,
  L: Address,
): { threads: number; tasks: Address; taskCount: number; progress: Address } {
  const threads = valuesLength < leastSharedValues ? 1 : workspace.threads;
  const tasks = threads > 1 ? workspace.ints(4 * count) : 0;
  const taskCount = tasks ? workspace.load(choleskyKernels).planTasks(L, threads, tasks, tasks + 8 * count) : 1;
  return { threads, tasks, taskCount, progress: workspace.ints(32 + (tasks && count), 0) };
}

/** Computes the values of L, on the workspace's threads. Returns the first pivot that fails, or −1. */
function eliminate(
  workspace: Workspace,
  { n, values }: LoadedMatrix,
  partition: Partition,
  { L, entries, updateStart, updates }: Structure & { readonly L: Address },
  rule: PivotRule,
): number {
  const { scratchBytes, failedPivot } = workspace.load(choleskyKernels);
  const { threads, ...schedule } = planThreads(workspace, partition, L);
  const scratch = workspace.allocate(threads * scratchBytes(n));
  const fields = { ...rule, ...schedule, L, B: entries, values, updateStart, updates };
  const record = workspace.record(eliminationLayout, fields);
  workspace.parallel(choleskyKernels, "eliminate", threads, record, scratch);
  workspace.free(record, scratch);
  return failedPivot(schedule.progress);
}

/** Adds the table and the rows of L to a block for its `values`, and finds the structure, unless that was kept. */
export function loadStructure(
  workspace: Workspace,
  B: LoadedMatrix,
  partition: Partition,
  permutation: Address,
  values: Address,
  single: boolean,
): { blocks: SupernodalBlocks; L: Address; structure: Structure } {
  const kept = structures.get(partition);
  const rows = kept ? workspace.put(kept.rows) : workspace.ints(partition.rowsLength);
  const blocks = { values, rows, table: workspace.put(partition.table) };
  const L = supernodesRecord(workspace, blocks, single);
  const structure = kept ? placeStructure(workspace, kept) : findStructure(workspace, B, partition, permutation, L);
  if (!kept)
    structures.set(partition, structures.has(partition) ? keepStructure(workspace, structure, rows) : undefined);
  return { blocks, L, structure };
}

/** Computes L, and D in the place of the rule's floors. */
export function factorBySupernodes(
  workspace: Workspace,
  B: LoadedMatrix,
  partition: Partition,
  rule: PivotRule,
): SupernodalBlocks {
  const size = rule.single ? 4 : 8;
  const values = workspace.allocate(size * partition.valuesLength);
  workspace.u8(values + size * (partition.valuesLength - overrun), size * overrun).fill(0);
  const { blocks, L, structure } = loadStructure(workspace, B, partition, rule.permutation, values, rule.single);
  requireSound(workspace, rule, eliminate(workspace, B, partition, { L, ...structure }, rule));
  workspace.free(structure.updates, structure.entries, structure.updateStart);
  return blocks;
}
