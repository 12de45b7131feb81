// D. Day and M. Heroux, Solving complex-valued linear systems via equivalent real formulations, SIAM J. Sci. Comput. 23
// (2001). An entry a + ib becomes the block [a −b; b a] of a Hermitian matrix, and [a b; b −a] of a symmetric one, whose
// unknowns are then conjugated. Either way the real matrix is symmetric, and has the singular values of the complex one.
import type { ComplexMatrix, ComplexVector, SymmetricMatrix } from "@ichol/core";
import { isArrayLike, readVector } from "@ichol/core/internal";
import { inSlices, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { complexKernels } from "../generated/complex.js";
import { allocateMatrix, unloadMatrix } from "../loaded.js";
import { type ComplexSymmetry, type ComplexTriangle, diagonalParts, foldComplex } from "./fold.js";

/** A complex vector by its parts, or a real one. */
export type ComplexArray =
  { readonly real: ArrayLike<number>; readonly imaginary: ArrayLike<number> } | ArrayLike<number>;

/** A real system of twice the order that stands for a complex one. Its residuals have the same norms. */
export interface RealForm {
  readonly symmetry: ComplexSymmetry;
  /** Rows 2i and 2i + 1 belong to unknown i. It is definite if the complex matrix is Hermitian and definite. */
  readonly matrix: SymmetricMatrix;
  /** The right-hand side of the real system. */
  rightHandSide(b: ComplexArray): Float64Array;
  /** The real unknowns that stand for complex ones, such as a starting guess. */
  unknowns(x: ComplexArray): Float64Array;
  /** The complex vector that real unknowns stand for. */
  solution(unknowns: ArrayLike<number>): ComplexVector;
}

export interface FullRealForm extends RealForm {
  /** The inverse of `rightHandSide`, for any number of equations. */
  equations(pairs: Float64Array): ComplexVector;
}

/** Checks a complex vector, of the given length if one is given. */
export function readComplexArray(value: unknown, name: string, length?: number): ComplexVector {
  const parts = value as Partial<ComplexVector> | undefined;
  const isReal = isArrayLike(value) || parts?.real === undefined;
  const real = isReal ? readVector(value, name, length) : readVector(parts.real, `${name}.real`, length);
  return {
    real,
    imaginary: isReal ? new Float64Array(real.length) : readVector(parts.imaginary, `${name}.imaginary`, real.length),
  };
}

/** The pairs (first[i], sign·second[i]), one after another. */
export function interleave(first: Float64Array, second: Float64Array, sign: number): Float64Array {
  const pairs = new Float64Array(2 * first.length);
  for (let i = 0; i < first.length; i++) [pairs[2 * i], pairs[2 * i + 1]] = [first[i], sign * second[i]];
  return pairs;
}

/** The matrix of the blocks [a −sign·b; b sign·a], without their zeros. */
function blockMatrix(workspace: Workspace, T: ComplexTriangle, sign: number, isTurned: boolean): SymmetricMatrix {
  const { writeBlocks } = workspace.load(complexKernels);
  const B = allocateMatrix(workspace, 2 * T.n, 4 * T.entries);
  workspace.i32(B.columnStart, 1)[0] = 0;
  inSlices(T.n, (from, to) => writeBlocks(from, to, T.record, sign, isTurned, B.columnStart, B.rowIndex, B.values));
  return unloadMatrix(workspace, { ...B, entries: workspace.i32(B.columnStart, B.n + 1)[B.n] });
}

/** Whether most diagonal entries are nearer to the imaginary axis than to the real one. */
function hasImaginaryDiagonal(workspace: Workspace, triangle: ComplexTriangle): boolean {
  const [real, imaginary] = diagonalParts(workspace, triangle);
  return real.reduce((lead, part, j) => lead + Math.sign(Math.abs(imaginary[j]) - Math.abs(part)), 0) > 0;
}

/** Every second number from `offset` on, times `sign`. */
function partOf(pairs: Float64Array, offset: number, sign: number): Float64Array {
  const part = new Float64Array(pairs.length / 2);
  for (let i = 0; i < part.length; i++) part[i] = sign * pairs[2 * i + offset] + 0; // −0 becomes 0.
  return part;
}

/** The real form of a Hermitian or complex symmetric matrix. Any other is an error. */
export function realForm(A: ComplexMatrix): RealForm {
  return fullRealForm(A);
}

export function fullRealForm(A: ComplexMatrix): FullRealForm {
  const { symmetry, sign, isTurned, matrix } = withWorkspace((workspace) => {
    const { triangle, symmetry } = foldComplex(workspace, A);
    const sign = symmetry === "hermitian" ? 1 : -1;
    // The real parts become the pivots, so if those are the smaller ones, the equations are multiplied by −i.
    const isTurned = symmetry === "symmetric" && hasImaginaryDiagonal(workspace, triangle);
    return { symmetry, sign, isTurned, matrix: blockMatrix(workspace, triangle, sign, isTurned) };
  });
  const n = matrix.n / 2;
  return {
    symmetry,
    matrix,
    rightHandSide(given) {
      const b = readComplexArray(given, "b", n);
      return isTurned ? interleave(b.imaginary, b.real, -1) : interleave(b.real, b.imaginary, 1);
    },
    unknowns(given) {
      const x = readComplexArray(given, "x");
      return interleave(x.real, x.imaginary, sign);
    },
    solution(unknowns) {
      const pairs = readVector(unknowns, "unknowns", 2 * n);
      return { real: partOf(pairs, 0, 1), imaginary: partOf(pairs, 1, sign) };
    },
    equations: (pairs) =>
      isTurned
        ? { real: partOf(pairs, 1, -1), imaginary: partOf(pairs, 0, 1) }
        : { real: partOf(pairs, 0, 1), imaginary: partOf(pairs, 1, 1) },
  };
}
