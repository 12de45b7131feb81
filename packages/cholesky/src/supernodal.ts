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

/** Computes the values of L, on the workspace's threads. Returns the first pivot that fails, or −1. */
function eliminate(
  workspace: Workspace,
  { n, values }: LoadedMatrix,
  { count, valuesLength }: Partition,
  { L, entries, updateStart, updates }: Structure & { readonly L: Address },
  rule: PivotRule,
): number {
  const { planTasks, scratchBytes, failedPivot } = workspace.load(choleskyKernels);
  const threads = valuesLength < leastSharedValues ? 1 : workspace.threads;
  const tasks = threads > 1 ? workspace.ints(4 * count) : 0;
  const taskCount = tasks ? planTasks(L, threads, tasks, tasks + 8 * count) : 1;
  const progress = workspace.ints(32 + (tasks && count), 0);
  const scratch = workspace.allocate(threads * scratchBytes(n));
  const record = workspace.record(eliminationLayout, {
    ...rule,
    L,
    B: entries,
    values,
    updateStart,
    updates,
    tasks,
    taskCount,
    progress,
  });
  workspace.parallel(choleskyKernels, "eliminate", threads, record, scratch);
  workspace.free(record, scratch);
  return failedPivot(progress);
}

/** Computes L, and D in the place of the rule's floors. */
export function factorBySupernodes(
  workspace: Workspace,
  B: LoadedMatrix,
  partition: Partition,
  rule: PivotRule,
): SupernodalBlocks {
  const kept = structures.get(partition);
  const size = rule.single ? 4 : 8;
  const blocks = {
    values: workspace.allocate(size * partition.valuesLength),
    rows: kept ? workspace.put(kept.rows) : workspace.ints(partition.rowsLength),
    table: workspace.put(partition.table),
  };
  workspace.u8(blocks.values + size * (partition.valuesLength - overrun), size * overrun).fill(0);
  const L = supernodesRecord(workspace, blocks, rule.single);
  const structure = kept
    ? placeStructure(workspace, kept)
    : findStructure(workspace, B, partition, rule.permutation, L);
  if (!kept)
    structures.set(partition, structures.has(partition) ? keepStructure(workspace, structure, blocks.rows) : undefined);

  requireSound(workspace, rule, eliminate(workspace, B, partition, { L, ...structure }, rule));
  workspace.free(structure.updates, structure.entries, structure.updateStart);
  return blocks;
}
