// Whether a matrix or an operator is symmetric after all.
import { IcholError, type LinearOperator, type SparseMatrix, type SymmetricMatrix } from "@ichol/core";
import { seededRandom } from "@ichol/core/internal";
import { bindOperator } from "@ichol/krylov/internal";
import { findEntry, foldSymmetric, readGeneral } from "@ichol/sparse/internal";
import { vectorsOf, withWorkspace } from "@ichol/wasm/internal";

/** Mirror entries that differ by more than this are not equal but for rounding, and x could show it. */
const rounding = 1e-14;

/** The columns that are looked at before the whole matrix is. */
const samples = 200;

/** Whether a few columns are enough to show that A is not symmetric. Its pattern has not been checked yet. */
function isClearlyUnsymmetric(A: SparseMatrix): boolean {
  const { columns: n, columnStart, rowIndex, values } = A;
  const at = (i: number, j: number): number => values[findEntry(A, i, j)] ?? 0;
  for (let j = 0; j < n; j += Math.ceil(n / samples)) {
    for (let k = Math.max(columnStart[j], 0); k < Math.min(columnStart[j + 1], values.length); k++) {
      const i = rowIndex[k];
      const size = Math.abs(values[k]) + Math.sqrt(Math.abs(at(i, i))) * Math.sqrt(Math.abs(at(j, j)));
      if (Math.abs(values[k] - at(j, i)) > 1e3 * rounding * size) return true;
    }
  }
  return false;
}

/** A as a symmetric matrix, if it is one but for rounding. */
export function symmetricForm(A: SparseMatrix): SymmetricMatrix | undefined {
  if (isClearlyUnsymmetric(A)) return undefined;
  try {
    return foldSymmetric(readGeneral(A), { rounding });
  } catch (error) {
    if (error instanceof IcholError && error.code === "not-symmetric") return undefined;
    throw error;
  }
}

/** Compares u·A·v with v·A·u for random u and v. It allows for a product in single precision. */
export function isSymmetricOperator(A: LinearOperator): boolean {
  return withWorkspace((workspace) => {
    const [vectors, multiply, random] = [vectorsOf(workspace, A.n), bindOperator(workspace, A), seededRandom(1)];
    const [u, v] = [0, 1].map(() => workspace.put(new Float64Array(A.n).map(() => 2 * random() - 1)));
    const [Au, Av] = [vectors.create(), vectors.create()];
    multiply(u, Au);
    multiply(v, Av);
    return !(Math.abs(vectors.dot(u, Av) - vectors.dot(v, Au)) > 1e-6 * (vectors.norm(Au) + vectors.norm(Av)));
  });
}
