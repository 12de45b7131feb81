import { arraysOf, type LoadedGeneral, transposeLoaded } from "@ichol/sparse/internal";
import { type Address, type Vectors, vectorsOf, type Workspace } from "@ichol/wasm/internal";
import { leastSquaresKernels } from "./generated/least-squares.js";

/** The rows of a matrix, or its columns: each is a column of `lines`, with its norm. `vectors` have one entry for each. */
export interface Lines {
  readonly lines: LoadedGeneral;
  readonly norms: Address;
  readonly vectors: Vectors;
}

/** A matrix that is stored both ways, so that both products read it in order and can be shared among threads. */
export interface Matrix {
  readonly rows: Lines;
  readonly columns: Lines;
}

export function linesOf(workspace: Workspace, lines: LoadedGeneral): Lines {
  const norms = workspace.doubles(lines.columns);
  workspace.load(leastSquaresKernels).columnNorms(lines.columns, lines.columnStart, lines.values, norms);
  return { lines, norms, vectors: vectorsOf(workspace, lines.columns) };
}

export function storeBothWays(workspace: Workspace, A: LoadedGeneral): Matrix {
  return { columns: linesOf(workspace, A), rows: linesOf(workspace, transposeLoaded(workspace, A)) };
}

export function transposed({ rows, columns }: Matrix): Matrix {
  return { rows: columns, columns: rows };
}

/** A view of the norms, which holds until the next allocation. */
export function normsOf({ norms, vectors }: Lines): Float64Array {
  return vectors.workspace.f64(norms, vectors.n);
}

/** y[k] ← a·(line k)·x + b·y[k]. Returns y·y. */
export function addProduct(
  { lines, vectors: { workspace } }: Lines,
  a: number,
  x: Address,
  b: number,
  y: Address,
): number {
  const parts = workspace.partsFor(lines.entries);
  return workspace.sum(leastSquaresKernels, "addProduct", parts, lines.columns, ...arraysOf(lines), a, x, b, y);
}

/** The norm of x with each entry times the norm of its line, or with `power` −1 divided by it. Empty lines do not count. */
export function scaledNorm({ norms, vectors }: Lines, x: Address, power: 1 | -1 = 1): number {
  return Math.sqrt(vectors.workspace.load(leastSquaresKernels).scaledSquare(vectors.n, norms, power < 0, x));
}

/** About a thousand of the numbers, in ascending order. */
export function sortedSample(numbers: Float64Array): Float64Array {
  const step = Math.ceil(numbers.length / 1000);
  return numbers.filter((_, j) => j % step === 0).sort();
}
