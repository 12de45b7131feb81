// The numeric phase: it factors the front of each supernode, and finds memory for those that delays enlarge.
import { loadStructure, type Partition, planThreads } from "@ichol/cholesky/internal";
import type { SupernodalBlocks } from "@ichol/factor/internal";
import { withInverse } from "@ichol/orderings/internal";
import type { LoadedMatrix } from "@ichol/sparse/internal";
import { type Address, inSlices, type Workspace } from "@ichol/wasm/internal";
import { eliminationLayout, ldlKernels } from "./generated/ldl.js";
import { type MemoryBudget, spareValues } from "./memory.js";
import type { Scaled } from "./scaling.js";

/** A matrix to factor. The values of a complex one are pairs of a real and an imaginary part. */
export interface Operand extends LoadedMatrix {
  readonly complex?: boolean;
  readonly hermitian?: boolean;
}

/** The doubles in one number. */
export function partsOf({ complex }: Pick<Operand, "complex">): 1 | 2 {
  return complex ? 2 : 1;
}

/** The factored fronts, in the order of the analysis. */
export interface Fronts {
  /** The `Elimination` record. */
  readonly record: Address;
  readonly blocks: SupernodalBlocks;
  readonly permutation: Address;
  readonly pivots: Address;
}

/** Enlarged fronts get room in pieces that double, from this share of the values of L. */
const firstRoom = 1 / 8;

/** The values of diag(s)·A·diag(s), in a new block. */
function scaleValues(workspace: Workspace, A: Operand, scale: Address, permutation: Address): Address {
  const { scaleEntries } = workspace.load(ldlKernels);
  const position = A.hermitian ? withInverse(workspace, A.n, permutation).position : 0;
  const scaled = workspace.doubles(partsOf(A) * A.entries);
  const matrix = [A.complex ?? false, A.columnStart, A.rowIndex, A.values] as const;
  inSlices(A.n, (from, to) => scaleEntries(from, to, ...matrix, scale, position, scaled));
  return scaled;
}

/** Runs the elimination, and each time that it stops for want of room, gives it more and lets it go on. */
function run(workspace: Workspace, A: Operand, shape: Partition, record: Address, budget: MemoryBudget): void {
  const { threads, ...schedule } = planThreads(workspace, shape, workspace.read(eliminationLayout, record).L);
  const scratch = workspace.allocate(threads * workspace.load(ldlKernels).scratchBytes(A.n, partsOf(A)));
  workspace.write(eliminationLayout, record, schedule);
  for (let piece = 4096 + firstRoom * 8 * partsOf(A) * shape.valuesLength; ; piece *= 2) {
    workspace.parallel(ldlKernels, "eliminate", threads, record, scratch);
    const { wanted } = workspace.read(eliminationLayout, record);
    if (wanted === 0) break;
    const bytes = Math.max(wanted, Math.floor(Math.min(piece, budget.left / 4)));
    budget.spend(bytes);
    const room = workspace.allocate(bytes);
    workspace.write(eliminationLayout, record, { room, roomEnd: room + bytes, wanted: 0 });
    workspace.u8(schedule.progress, workspace.heap.sizeOf(schedule.progress)).fill(0);
  }
  workspace.free(scratch);
}

/** Factors every front, on the workspace's threads. */
export function eliminate(
  workspace: Workspace,
  A: Operand,
  shape: Partition,
  { scale, sizes }: Scaled,
  budget: MemoryBudget,
): Fronts {
  const { n, complex = false, hermitian = false } = A;
  const { linkFronts, frontBytes } = workspace.load(ldlKernels);
  const permutation = workspace.put(shape.permutation);
  const values = workspace.doubles(partsOf(A) * Math.ceil((1 + spareValues) * shape.valuesLength));
  const { blocks, L, structure } = loadStructure(workspace, A, shape, permutation, values, false);
  const [fronts, pivots] = [workspace.allocate(frontBytes() * shape.count), workspace.doubles(2 * partsOf(A) * n)];
  linkFronts(L, fronts);
  const scaled = scaleValues(workspace, A, scale, permutation);
  const record = workspace.record(eliminationLayout, {
    ...{ room: 0, roomEnd: 0, wanted: 0, tasks: 0, taskCount: 0, progress: 0 },
    ...structure,
    unit: sizes?.reduce((least, size) => Math.min(least, size), Infinity) ?? 1,
    complex,
    hermitian,
    n,
    L,
    fronts,
    B: structure.entries,
    values: scaled,
    pivots,
    labels: workspace.ints(n),
  });
  run(workspace, A, shape, record, budget);
  workspace.free(scaled, structure.updates, structure.entries, structure.updateStart);
  return { record, blocks, permutation, pivots };
}
