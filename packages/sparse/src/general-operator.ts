import type { LinearOperator, SparseMatrix } from "@ichol/core";
import { bind, type Bindable, type BoundMap, vectorsOf, type Workspace } from "@ichol/wasm/internal";
import { readSquare } from "./general.js";
import { type LoadedGeneral, loadGeneral, transposeLoaded } from "./loaded-general.js";
import { multiply, multiplyTransposedLoaded } from "./operations/multiply.js";

function transposeOf(workspace: Workspace, A: SparseMatrix): LoadedGeneral {
  const loaded = loadGeneral(workspace, A);
  const transposed = transposeLoaded(workspace, loaded);
  workspace.free(loaded.values, loaded.rowIndex, loaded.columnStart);
  return transposed;
}

/** A checked copy of Aᵀ, whose columns are A's rows, made once for all the workspaces inside this one. */
export function loadRows(workspace: Workspace, A: SparseMatrix): LoadedGeneral {
  return workspace.memo(A, transposeOf);
}

/** A square matrix as an operator that works in the solvers' memory, by rows and on their threads. */
export function generalOperator(A: SparseMatrix): LinearOperator & Bindable {
  const n = readSquare(A).rows;
  return {
    n,
    multiply: (x, y) => multiply(A, x, y),
    [bind](workspace): BoundMap {
      const [rows, vectors] = [loadRows(workspace, A), vectorsOf(workspace, n)];
      return (x, y) => {
        multiplyTransposedLoaded(workspace, rows, x, y);
        return vectors.dot(x, y);
      };
    },
  };
}
