// Tᵀ·K·T, for a T that differs from the identity only in the rows of the slaves.
import type { SparseMatrix, SymmetricMatrix } from "@ichol/core";
import {
  allocateMatrix,
  arraysOf,
  expandLoaded,
  galerkinLoaded,
  loadGeneral,
  loadMatrix,
  unloadMatrix,
} from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import { tiesKernels } from "../generated/ties.js";

/** x = T·y. A slave keeps its place in y, where it is zero, so that the nodes stay whole. */
export interface Basis {
  readonly T: SparseMatrix;
  /** For each unknown of x: its place in y, or −1 for a multiplier, which has none. */
  readonly place: Int32Array;
  readonly isSlave: Int32Array;
}

/** An entry that is less than this part of the terms that it sums is what rounding has left of zero. */
const cancelled = 64 * Number.EPSILON;

/** The diagonal of Tᵀ·|diag K|·T. */
function diagonalSizes(K: SymmetricMatrix, { columns, columnStart, rowIndex, values }: SparseMatrix): Float64Array {
  const [sizes, diagonals, entries] = [new Float64Array(columns), K.columnStart, K.values];
  for (let j = 0; j < columns; j++) {
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
      sizes[j] += values[k] ** 2 * Math.abs(entries[diagonals[rowIndex[k]]]);
    }
  }
  return sizes;
}

/** The stiffness of a rigid body that nothing supports cancels. Rounding must not leave it a spring. */
function clearRounding({ n, columnStart, rowIndex, values }: SymmetricMatrix, sizes: Float64Array): void {
  const isLost = new Uint8Array(n);
  for (let j = 0; j < n; j++)
    if (sizes[j] > 0 && Math.abs(values[columnStart[j]]) <= cancelled * sizes[j]) isLost[j] = 1;
  if (!isLost.includes(1)) return;
  for (let j = 0; j < n; j++) {
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
      const i = rowIndex[k];
      if (!isLost[i] && !isLost[j]) continue;
      if (Math.abs(values[k]) <= cancelled * Math.sqrt(sizes[i]) * Math.sqrt(sizes[j])) values[k] = 0;
    }
  }
}

/** Tᵀ·K·T, whose rows are empty at the slaves. Only the entries of K at the slaves go through the sparse products. */
export function transform(K: SymmetricMatrix, { T, place, isSlave }: Basis): SymmetricMatrix {
  const transformed = withWorkspace((workspace) => {
    const { entriesAtSlaves, addOtherEntries } = workspace.load(tiesKernels);
    const [whole, places, slaves] = [loadMatrix(workspace, K), workspace.put(place), workspace.put(isSlave)];
    const touched = allocateMatrix(workspace, K.n, whole.entries);
    const count = entriesAtSlaves(K.n, ...arraysOf(whole), slaves, ...arraysOf(touched));
    const both = expandLoaded(workspace, { ...touched, entries: count });
    workspace.free(...arraysOf(touched));
    const moved = galerkinLoaded(workspace, both, loadGeneral(workspace, T));
    const sum = allocateMatrix(workspace, T.columns, whole.entries + moved.entries);
    const entries = addOtherEntries(K.n, ...arraysOf(whole), places, slaves, ...arraysOf(moved), ...arraysOf(sum));
    return unloadMatrix(workspace, { ...sum, entries });
  });
  clearRounding(transformed, diagonalSizes(K, T));
  return transformed;
}
