// The matrix of a complete factor, which keeps only a reference to its pattern.
import type { SymmetricMatrix } from "@ichol/core";
import { fromTriplets } from "@ichol/sparse";
import { columnIndices, copyAndCheck, type LoadedMatrix, permuteLoaded, unloadMatrix } from "@ichol/sparse/internal";
import { inSlices, type Workspace } from "@ichol/wasm/internal";
import { modificationKernels, productLayout } from "../generated/modification.js";
import type { FactorContents } from "../object/description.js";
import { loadPattern } from "../preparation/pattern.js";
import type { OpenLdl } from "./open.js";

/**
 * The pattern of the matrix in new blocks, with zeros for values. That of L + Lᵀ, which includes it, stands in where it
 * is unknown: for a factor from an older file, or if the caller has overwritten the matrix's arrays.
 */
export function loadMatrixPattern(
  workspace: Workspace,
  { factor, description: { pattern } }: FactorContents,
): LoadedMatrix {
  const { n } = factor;
  let A = pattern && loadPattern(workspace, n, pattern);
  if (!A) {
    const { L, permutation } = factor.parts();
    const [p, q] = [L.rowIndex, columnIndices(L.columnStart)].map((pivots) => pivots.map((k) => permutation[k]));
    const [rows, columns] = [Math.max, Math.min].map((pick) => p.map((i, k) => pick(i, q[k])));
    A = copyAndCheck(workspace, fromTriplets({ n, rows, columns, values: L.values, stored: "lower" }));
  }
  workspace.f64(A.values, A.entries).fill(0);
  return A;
}

/** The matrix but for the rounding of its factorization, in a fraction of that one's time. */
export function multiplyBack(workspace: Workspace, contents: FactorContents, F: OpenLdl): SymmetricMatrix {
  const { addSupernodeProducts, finishProduct } = workspace.load(modificationKernels);
  const A = loadMatrixPattern(workspace, contents);
  permuteLoaded(workspace, A, F.position, A);
  const scratch = {
    terms: workspace.doubles(A.entries, 0),
    local: workspace.ints(F.n, -1),
    weighted: workspace.doubles(2 * F.n),
  };
  const product = workspace.record(productLayout, {
    F: F.record,
    start: A.columnStart,
    row: A.rowIndex,
    value: A.values,
    ...scratch,
  });
  inSlices(F.count, (from, to) => addSupernodeProducts(from, to, product));
  finishProduct(product, F.permutation);
  return unloadMatrix(workspace, permuteLoaded(workspace, A, F.permutation, A));
}
