// A square matrix, real or complex, on its way into WebAssembly memory.
import type { ComplexMatrix, SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { toGeneral } from "@ichol/sparse";
import { isGeneral, loadGeneral, readSquare } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { scalingKernels } from "./generated/scaling.js";

/** A matrix whose entries have not been checked. If it is complex, `imaginary` has values on the pattern of `real`. */
export interface Square {
  readonly real: SparseMatrix;
  readonly imaginary?: Float64Array;
}

/** A matrix in WebAssembly memory. Complex values are pairs of doubles. */
export interface Loaded {
  readonly complex: boolean;
  readonly n: number;
  readonly entries: number;
  readonly columnStart: Address;
  readonly rowIndex: Address;
  readonly values: Address;
}

/** A matrix whose values are those of diag(rowScale)·A·diag(columnScale), with a largest entry near 1 in each row. */
export interface Scaled extends Loaded {
  readonly rowScale: Address;
  readonly columnScale: Address;
}

/** The doubles that so many numbers take. */
export function doublesIn({ complex }: { readonly complex: boolean }, numbers: number): number {
  return complex ? 2 * numbers : numbers;
}

export function isComplex(A: unknown): A is ComplexMatrix {
  return typeof (A as Partial<ComplexMatrix> | undefined)?.imaginary === "object";
}

export function readReal(A: SparseMatrix | SymmetricMatrix): Square {
  const isSymmetric = !isGeneral(A) && A?.n !== undefined;
  return { real: isSymmetric ? toGeneral(A as SymmetricMatrix) : readSquare(A as SparseMatrix) };
}

/** Writes the pairs (real[k], imaginary[k]) to a block. */
function interleave(workspace: Workspace, real: Float64Array, imaginary: Float64Array, to: Address): Address {
  const pairs = workspace.f64(to, 2 * real.length);
  for (let k = 0; k < real.length; k++) {
    pairs[2 * k] = real[k];
    pairs[2 * k + 1] = imaginary[k];
  }
  return to;
}

/** Copies a matrix in and checks it. */
export function load(workspace: Workspace, { real, imaginary }: Square): Loaded {
  const { rows: n, entries, columnStart, rowIndex, values } = loadGeneral(workspace, real);
  const loaded = { complex: imaginary !== undefined, n, entries, columnStart, rowIndex, values };
  if (!imaginary) return loaded;
  workspace.free(values);
  return { ...loaded, values: interleave(workspace, real.values, imaginary, workspace.doubles(2 * entries)) };
}

/** Scales the values in place: the columns as given, and then the rows. Returns nothing if a value is not finite. */
export function scale(
  workspace: Workspace,
  A: Loaded,
  columnScale: Address,
  rowScale = workspace.doubles(A.n),
): Scaled | undefined {
  const { complex, n, entries, columnStart, rowIndex, values } = A;
  const { scaleMatrix } = workspace.load(scalingKernels);
  if (!scaleMatrix(Number(complex), n, columnStart, rowIndex, values, columnScale, rowScale)) return undefined;
  return { complex, n, entries, columnStart, rowIndex, values, rowScale, columnScale };
}

/** The blocks in which a factor keeps the pattern of its matrix and the scales of the columns. */
export type KeptPattern = Readonly<Record<"columnStart" | "rowIndex" | "columnScale", Address>>;

/** New values on a kept pattern, scaled. Returns nothing if the matrix differs in more than that, or has a fault. */
export function reload(
  workspace: Workspace,
  { real, imaginary }: Square,
  kept: KeptPattern,
  rowScale?: Address,
): Scaled | undefined {
  const { columnStart, rowIndex } = kept;
  const [n, entries] = [workspace.heap.sizeOf(columnStart) / 4 - 1, workspace.heap.sizeOf(rowIndex) / 4];
  const complex = imaginary !== undefined;
  const values = workspace.doubles(Math.max(doublesIn({ complex }, entries), n + 1));
  const { areEqual } = workspace.load(scalingKernels);
  const isKept = (given: Int32Array, length: number, block: Address): boolean => {
    if (!(given instanceof Int32Array) || given.length !== length) return false;
    workspace.i32(values, length).set(given);
    return Boolean(areEqual(length, values, block));
  };
  if (!isKept(real.columnStart, n + 1, columnStart) || !isKept(real.rowIndex, entries, rowIndex)) return undefined;
  if (!(real.values instanceof Float64Array) || real.values.length !== entries) return undefined;
  if (imaginary) interleave(workspace, real.values, imaginary, values);
  else workspace.f64(values, entries).set(real.values);
  return scale(workspace, { complex, n, entries, columnStart, rowIndex, values }, kept.columnScale, rowScale);
}

export function copyOf(workspace: Workspace, block: Address): Address {
  const bytes = workspace.heap.sizeOf(block);
  const copy = workspace.allocate(bytes);
  workspace.copy(copy, block, bytes);
  return copy;
}

/** Copies of the pattern and the column scales for a factor to keep, so that the matrix can be factored again. */
export function copyBlocks(workspace: Workspace, B: Scaled): KeptPattern {
  const [columnStart, rowIndex, columnScale] = [B.columnStart, B.rowIndex, B.columnScale].map((block) =>
    copyOf(workspace, block),
  );
  return { columnStart, rowIndex, columnScale };
}
