// A complex matrix on its own pattern, read off the real form that `realForm` has made of it.
import type { SymmetricMatrix } from "@ichol/core";
import { onPattern, type Pattern } from "@ichol/factor/internal";
import { allocateMatrix, loadMatrix, unloadMatrix } from "@ichol/sparse/internal";
import { type Address, inSlices, type Workspace } from "@ichol/wasm/internal";
import { complexKernels } from "../generated/complex.js";

export interface ComplexEntries {
  /** The size of each entry, which is all that an ordering or a scaling needs. */
  readonly sizes: SymmetricMatrix;
  /** The real and the imaginary part of each. */
  readonly values: Address;
}

export function readRealForm(workspace: Workspace, realForm: SymmetricMatrix): ComplexEntries {
  const { n: order, entries: most, columnStart, rowIndex, values: realValues } = loadMatrix(workspace, realForm);
  const n = order / 2;
  const [A, values] = [allocateMatrix(workspace, n, most), workspace.doubles(2 * most)];
  const arrays = [columnStart, rowIndex, realValues, A.columnStart, A.rowIndex, values, A.values] as const;
  workspace.i32(A.columnStart, 1)[0] = 0;
  inSlices(n, (from, to) => workspace.load(complexKernels).readRealForm(from, to, ...arrays));
  const entries = workspace.i32(A.columnStart, n + 1)[n];
  const sizes = unloadMatrix(workspace, { ...A, entries });
  workspace.free(A.values, A.rowIndex, A.columnStart);
  return { sizes, values: workspace.resize(values, 16 * entries) };
}

/** The matrix with a zero for each entry of the pattern that it lacks. It must have none outside the pattern. */
export function spreadOver(workspace: Workspace, given: ComplexEntries, pattern: Pattern): ComplexEntries {
  const sizes = onPattern(workspace, given.sizes, pattern);
  if (sizes === given.sizes) return given;
  const { length } = given.sizes.values;
  const numbered = { ...given.sizes, values: Float64Array.from({ length }, (_, k) => k + 1) };
  const sources = onPattern(workspace, numbered, pattern).values;
  const values = workspace.doubles(2 * sources.length, 0);
  const [from, to] = [workspace.f64(given.values, 2 * length), workspace.f64(values, 2 * sources.length)];
  sources.forEach((source, k) => {
    if (source > 0) [to[2 * k], to[2 * k + 1]] = [from[2 * source - 2], from[2 * source - 1]];
  });
  return { sizes, values };
}
