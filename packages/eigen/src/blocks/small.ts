// The small dense matrices of a projection. Each is an array of its columns, outside WebAssembly's memory.
import { type Block, blockAt, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { eigenKernels } from "../generated/eigen.js";

export type Small = Float64Array[];

/** An eigenvalue of a small matrix, with its vector. */
export interface SmallPair {
  readonly value: number;
  readonly vector: Float64Array;
}

export function dot(x: Float64Array, y: Float64Array, length = x.length): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += x[i] * y[i];
  return sum;
}

/** y ← y + a·x. */
export function addMultiple(a: number, x: Float64Array, y: Float64Array): void {
  for (let i = 0; i < x.length; i++) y[i] += a * x[i];
}

/** A·x, in a vector of the given length. */
export function times(A: Small, x: Float64Array, length = A[0].length): Float64Array {
  const y = new Float64Array(length);
  A.forEach((column, j) => addMultiple(x[j], column, y));
  return y;
}

/** The diagonal matrix of these values. */
export function diagonalOf(values: readonly number[]): Small {
  return values.map((value, j) => new Float64Array(values.length).fill(value, j, j + 1));
}

/** A copy in WebAssembly memory. Columns are cut, or filled up with zeros, to the given number of rows. */
export function putSmall(workspace: Workspace, A: Small, rows: number): Block {
  const address = workspace.doubles(rows * A.length, 0);
  const entries = workspace.f64(address, rows * A.length);
  A.forEach((column, j) => entries.set(column.subarray(0, rows), j * rows));
  return blockAt(address, rows, A.length);
}

export function takeSmall(workspace: Workspace, { address, rows, columns, stride }: Block): Small {
  return Array.from({ length: columns }, (_, j) => workspace.f64(address + 8 * j * stride, rows).slice());
}

/** The eigenpairs of a symmetric matrix, in ascending order. Only its upper triangle is read. */
export function diagonalize(A: Small, method: "diagonalizeByJacobi" | "diagonalizeByQr"): SmallPair[] {
  const m = A.length;
  return withWorkspace((workspace) => {
    const { address } = putSmall(workspace, A, m);
    const [Z, d] = [workspace.doubles(m * m), workspace.doubles(2 * m)];
    const entries = workspace.f64(address, m * m);
    for (let j = 0; j < m; j++) for (let i = 0; i < j; i++) entries[i * m + j] = entries[j * m + i];
    workspace.load(eigenKernels)[method](m, address, Z, d);
    const values = workspace.f64(d, m);
    const pairs = takeSmall(workspace, blockAt(Z, m, m)).map((vector, j) => ({ value: values[j], vector }));
    return pairs.sort((a, b) => a.value - b.value);
  });
}
