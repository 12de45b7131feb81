// Where the unknowns belong if they are not numbered node by node: all x before all y, or with single components removed.
import type { SymmetricMatrix } from "@ichol/core";
import { findEntry, type LoadedMatrix, loadMatrix } from "@ichol/sparse/internal";
import { type Address, inSlices, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { groupsLayout, nodesKernels } from "./generated/nodes.js";
import { sampleOf } from "./sample.js";

export interface Slots {
  readonly count: number;
  readonly size: number;
  /** For each unknown, size·node + component. The nodes are numbered in the order of their first unknowns. */
  readonly slots: Int32Array;
}

/** The unknowns of a node of a solid. */
const sizes = [3, 2];

const sampledNodes = { byComponent: 30, straddling: 1000 };

/** A smaller share of blocks that seem to straddle two nodes is not worth a search. */
const leastStraddling = 0.002;

function lastRow({ columnStart, rowIndex }: SymmetricMatrix, j: number): number {
  return rowIndex[columnStart[j + 1] - 1];
}

function isCoupled({ columnStart }: SymmetricMatrix, j: number): boolean {
  return columnStart[j + 1] > columnStart[j] + 1;
}

/** Whether, with all first components first, most nodes' columns end in one row, of a node that they are coupled to. */
function isByComponent(A: SymmetricMatrix, size: number): boolean {
  const count = A.n / size;
  if (!Number.isInteger(count)) return false;
  const sample = sampleOf(count, sampledNodes.byComponent).filter((j) => isCoupled(A, j));
  const agreeing = sample.filter((j) => {
    const last = lastRow(A, j);
    const neighbor = last - (size - 1) * count;
    const endAlike = lastRow(A, j + count) === last && lastRow(A, j + (size - 1) * count) === last;
    return endAlike && neighbor > j && findEntry(A, neighbor, j) >= 0;
  });
  return 2 * agreeing.length > sample.length;
}

/** The slots of a matrix that is numbered by component, with `given` unknowns a node if that is known. */
export function slotsByComponent(A: SymmetricMatrix, given?: number): Slots | undefined {
  const size = sizes.find((size) => size === (given ?? size) && isByComponent(A, size));
  if (!size) return undefined;
  const count = A.n / size;
  const slots = new Int32Array(A.n);
  for (let c = 0; c < size; c++) for (let node = 0; node < count; node++) slots[c * count + node] = size * node + c;
  return { count, size, slots };
}

/** Whether some blocks of `size` unknowns seem to straddle two nodes, since their columns end in different blocks. */
export function hasStraddlingBlocks(A: SymmetricMatrix, size: number): boolean {
  const sample = sampleOf(A.n / size, sampledNodes.straddling);
  const straddling = sample.filter((node) => {
    const [first, last] = [size * node, size * node + size - 1];
    const [firstEnd, lastEnd] = [Math.floor(lastRow(A, first) / size), Math.floor(lastRow(A, last) / size)];
    return firstEnd !== lastEnd && isCoupled(A, first) && isCoupled(A, last);
  });
  return straddling.length > leastStraddling * sample.length;
}

/** Groups the unknowns by their keys. Returns the size of a node, if groups of one size have half of the unknowns. */
function groupUnknowns(workspace: Workspace, n: number, keys: Address, groups: Address): number | undefined {
  const { groupByKey, countGroups } = workspace.load(nodesKernels);
  const bits = Math.ceil(Math.log2(2 * n));
  const table = workspace.ints(2 ** bits, -1);
  groupByKey(keys, bits, table, groups);
  workspace.free(table);
  return sizes.find((size) => size * countGroups(groups, size) > n / 2);
}

/** The first round knows the components of whole nodes only. */
const guessingRounds = 3;

/** Finds each unknown's component. Returns whether translations strain fewer rows with those than in blocks of `blockSize`. */
function findComponents(
  workspace: Workspace,
  A: LoadedMatrix,
  groups: Address,
  size: number,
  blockSize: number,
): boolean {
  const { n, columnStart, rowIndex, values } = A;
  const kernels = workspace.load(nodesKernels);
  const { component } = workspace.read(groupsLayout, groups);
  const forces = workspace.doubles(size * n);
  const sum = (components: Address): void =>
    kernels.sumByComponent(n, size, columnStart, rowIndex, values, components, forces);
  const countUnbalanced = (components: Address): number => {
    sum(components);
    return kernels.countUnbalanced(n, size, columnStart, values, components, forces);
  };
  kernels.joinRuns(groups, size);
  kernels.forgetComponents(groups, size);
  for (let round = 0; round < guessingRounds; round++) {
    sum(component);
    kernels.guessComponents(groups, size, columnStart, values, forces);
  }
  if (size !== blockSize) return true;
  return countUnbalanced(component) < countUnbalanced(workspace.put(new Int32Array(n).map((_, j) => j % size)));
}

/** The slots that the rows' patterns show, unless they show no nodes, or none that are better than blocks of `blockSize`. */
export function slotsByPattern(A: SymmetricMatrix, blockSize: number): Slots | undefined {
  return withWorkspace((workspace) => {
    const loaded = loadMatrix(workspace, A);
    const { n, columnStart, rowIndex } = loaded;
    const { keyByNeighbors, keyByEnds, joinParts, assignSlots } = workspace.load(nodesKernels);
    const [keys, groupOf, members, component] = [n, n, n, n].map((length) => workspace.ints(length, 0));
    const groups = workspace.record(groupsLayout, { n, groupOf, members, component });
    inSlices(n, (from, to) => keyByNeighbors(from, to, columnStart, rowIndex, keys));
    let size = groupUnknowns(workspace, n, keys, groups);
    if (!size) {
      keyByEnds(n, columnStart, rowIndex, keys);
      size = groupUnknowns(workspace, n, keys, groups);
    }
    if (!size || !findComponents(workspace, loaded, groups, size, blockSize)) return undefined;
    joinParts(groups, size);
    const slots = workspace.ints(n);
    const count = assignSlots(groups, size, workspace.ints(size * n, 0), slots);
    return { count, size, slots: workspace.i32(slots, n).slice() };
  });
}
