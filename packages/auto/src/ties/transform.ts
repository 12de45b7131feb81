// Tᵀ·K·T, for a T that differs from the identity only in the rows of the slaves.
import type { SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { linearCombination } from "@ichol/sparse";
import {
  allocateMatrix,
  arraysOf,
  expandLoaded,
  galerkinLoaded,
  type LoadedMatrix,
  loadGeneral,
  loadMatrix,
  unloadMatrix,
} from "@ichol/sparse/internal";
import { withWorkspace, type Workspace } from "@ichol/wasm/internal";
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

function trimmed(workspace: Workspace, A: LoadedMatrix): LoadedMatrix {
  return { ...A, entries: workspace.i32(A.columnStart, A.n + 1)[A.n] };
}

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
  const isLost = sizes.map((size, j) => Number(size > 0 && Math.abs(values[columnStart[j]]) <= cancelled * size));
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
  const [rest, moved] = withWorkspace((workspace) => {
    const whole = loadMatrix(workspace, K);
    const [rest, touched] = [T.columns, K.n].map((n) => allocateMatrix(workspace, n, whole.entries));
    const flags = [workspace.put(place), workspace.put(isSlave)] as const;
    workspace
      .load(tiesKernels)
      .splitAtSlaves(K.n, ...arraysOf(whole), ...flags, ...arraysOf(rest), ...arraysOf(touched));
    const both = expandLoaded(workspace, trimmed(workspace, touched));
    const moved = galerkinLoaded(workspace, both, loadGeneral(workspace, T));
    return [unloadMatrix(workspace, trimmed(workspace, rest)), unloadMatrix(workspace, moved)];
  });
  const transformed = linearCombination(1, rest, 1, moved);
  clearRounding(transformed, diagonalSizes(K, T));
  return transformed;
}
