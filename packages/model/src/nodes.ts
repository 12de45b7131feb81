// Which unknowns belong to one node.
import type { SymmetricMatrix } from "@ichol/core";
import { isArrayLike } from "@ichol/core/internal";
import { allocateMatrix, findBlockSize, type LoadedMatrix, numbersOf, permuteLoaded } from "@ichol/sparse/internal";
import type { Workspace } from "@ichol/wasm/internal";
import { type ModelOptions, permuteGroups, readCoordinates, readDescription } from "./description.js";
import { hasStraddlingBlocks, type Slots, slotsByComponent, slotsByPattern } from "./slots.js";
import { measureStencil, type Stencil } from "./stencil.js";

export interface Nodes {
  readonly count: number;
  /** The unknowns of a whole node. */
  readonly size: number;
  /** For each unknown, size·node + component. None if that is its own number. A slot that no unknown has was removed. */
  readonly slots?: Int32Array;
  /** Those that were given, flat. */
  readonly coordinates?: Float64Array;
}

/** Half of the couplings between a solid's components have the sign of the diagonal. Diffusion has few, and small ones. */
const leastContraryShare = 0.1;

/** The couplings of a solid balance its diagonal. Those of a mass matrix fall far short of that, or add to it. */
const mostCouplingSum = -0.55;

/** A plane solid has 7 entries in each column of its lower triangle, and a plane frame or truss fewer. */
const leastEntries = 5;

function isLikeSolid({ contraryShare, couplingSum }: Stencil): boolean {
  return contraryShare > leastContraryShare && couplingSum < mostCouplingSum;
}

/** The slots of a solid from which single components were removed. */
function slotsOfRest(A: SymmetricMatrix, blockSize: number): Slots | undefined {
  if (blockSize > 3 || A.values.length < leastEntries * A.n) return undefined;
  const isSuspect = blockSize > 1 ? hasStraddlingBlocks(A, blockSize) : isLikeSolid(measureStencil(A, 1));
  return isSuspect ? slotsByPattern(A, blockSize) : undefined;
}

/** The nodes that the pattern shows, if there are coordinates for just so many, and for more than the unknowns. */
function nodesOfRest(A: SymmetricMatrix, coordinates: ArrayLike<unknown>): Nodes | undefined {
  const numbers = coordinates.length * (isArrayLike(coordinates[0]) ? coordinates[0].length : 1);
  const found = numbers > A.n ? slotsOfRest(A, findBlockSize(A)) : undefined;
  if (!found || ![found.size, 3].includes(numbers / found.count)) return undefined;
  return { ...found, coordinates: readCoordinates(found.count * found.size, coordinates, found.size) };
}

/** Checks what is said of the nodes, and finds the rest from the pattern. */
export function findNodes(A: SymmetricMatrix, { blockSize, coordinates }: ModelOptions): Nodes {
  const byComponent = slotsByComponent(A, blockSize);
  const placed = coordinates && !byComponent && !blockSize && nodesOfRest(A, numbersOf(coordinates, "coordinates"));
  if (placed) return placed;
  const description = readDescription(A, { blockSize: byComponent?.size ?? blockSize, coordinates });
  const size = description.blockSize;
  const found = byComponent ?? ((blockSize ?? coordinates) ? undefined : slotsOfRest(A, size));
  return { count: A.n / size, size, ...found, coordinates: description.coordinates };
}

/** The nodes of the matrix whose unknown k is unknown `permutation[k]`. Those that have no `slots` must stay whole. */
export function permuteNodes(nodes: Nodes, permutation: Int32Array): Nodes {
  const { count, size, slots, coordinates } = nodes;
  if (!slots) return { count, size, coordinates: coordinates && permuteGroups(coordinates, permutation, size) };
  const [numbers, order, moved] = [new Int32Array(count).fill(-1), new Int32Array(count), new Int32Array(slots.length)];
  for (let k = 0, next = 0; k < moved.length; k++) {
    const slot = slots[permutation[k]];
    const node = (slot / size) | 0;
    if (numbers[node] < 0) order[(numbers[node] = next++)] = node;
    moved[k] = slot + size * (numbers[node] - node);
  }
  return { count, size, slots: moved, coordinates: coordinates && permuteGroups(coordinates, order, 1) };
}

/** A vector with each entry in its unknown's slot. */
export function inSlots({ count, size, slots }: Nodes, vector: Float64Array): Float64Array {
  if (!slots) return vector;
  const placed = new Float64Array(count * size);
  for (let i = 0; i < slots.length; i++) placed[slots[i]] = vector[i];
  return placed;
}

/** The inverse of `inSlots`. */
export function fromSlots({ slots }: Nodes, placed: Float64Array): Float64Array {
  return slots ? new Float64Array(slots.length).map((_, i) => placed[slots[i]]) : placed;
}

/** A numbered node by node, with an empty row for each component that was removed. */
export function loadByNodes(workspace: Workspace, A: LoadedMatrix, { count, size, slots }: Nodes): LoadedMatrix {
  if (!slots) return A;
  const n = count * size;
  const B = allocateMatrix(workspace, n, A.entries + n - A.n);
  workspace.copy(B.columnStart, A.columnStart, 4 * (A.n + 1));
  workspace.copy(B.rowIndex, A.rowIndex, 4 * A.entries);
  workspace.copy(B.values, A.values, 8 * A.entries);
  workspace.f64(B.values, B.entries).fill(0, A.entries);

  const [position, isTaken] = [new Int32Array(n), new Uint8Array(n)];
  position.set(slots);
  for (let i = 0; i < A.n; i++) isTaken[slots[i]] = 1;
  const [columnStart, rowIndex] = [workspace.i32(B.columnStart, n + 1), workspace.i32(B.rowIndex, B.entries)];
  for (let slot = 0, j = A.n; j < n; slot++) {
    if (isTaken[slot]) continue;
    position[j] = slot;
    rowIndex[columnStart[j]] = j;
    columnStart[j + 1] = columnStart[j++] + 1;
  }
  return permuteLoaded(workspace, B, workspace.put(position), B);
}
