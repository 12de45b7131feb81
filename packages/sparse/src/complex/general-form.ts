// A complex matrix with no symmetry, as a real one of twice the order whose unknowns are real and imaginary parts in turn.
import { type ComplexMatrix, type ComplexVector, IcholError, type SparseMatrix } from "@ichol/core";
import { readGeneral, readSquare } from "../general.js";
import { linearCombination } from "../operations/combination.js";
import { type ComplexArray, type FullRealForm, interleave, readComplexArray, type RealForm } from "./real-form.js";

/** Checks a square complex matrix, and returns the values of its two parts on one pattern, that of `real`. */
export function onOnePattern(A: ComplexMatrix): { real: SparseMatrix; imaginary: Float64Array } {
  const [real, imaginary] = [readGeneral(A?.real, "A.real"), readGeneral(A.imaginary, "A.imaginary")];
  if (real.rows !== imaginary.rows || real.columns !== imaginary.columns) {
    const message = `"A.real" is ${real.rows} × ${real.columns}, but "A.imaginary" is ${imaginary.rows} × ${imaginary.columns}.`;
    throw new IcholError("dimension-mismatch", message, { argument: "A" });
  }
  return {
    real: readSquare(linearCombination(1, real, 0, imaginary)),
    imaginary: linearCombination(0, real, 1, imaginary).values,
  };
}

/** The complex vector whose parts alternate in `pairs`. */
export function fromPairs(pairs: Float64Array): ComplexVector {
  const part = (offset: number): Float64Array =>
    new Float64Array(pairs.length / 2).map((_, i) => pairs[2 * i + offset]);
  return { real: part(0), imaginary: part(1) };
}

/** Checks a complex vector, of length n if that is given, and returns its parts in turn. */
export function toPairs(vector: ComplexArray, name: string, n?: number): Float64Array {
  const { real, imaginary } = readComplexArray(vector, name, n);
  return interleave(real, imaginary, 1);
}

/** The matrix of the blocks [a −b; b a], each with all four entries. */
function blockMatrix(A: ComplexMatrix): SparseMatrix {
  const { real, imaginary } = onOnePattern(A);
  const [n, entries] = [2 * real.rows, 4 * imaginary.length];
  const [columnStart, rowIndex, values] = [new Int32Array(n + 1), new Int32Array(entries), new Float64Array(entries)];
  for (let column = 0, at = 0; column < n; columnStart[++column] = at) {
    const [j, isSecond] = [column >> 1, column & 1];
    for (let k = real.columnStart[j]; k < real.columnStart[j + 1]; k++, at += 2) {
      rowIndex[at] = 2 * real.rowIndex[k];
      rowIndex[at + 1] = rowIndex[at] + 1;
      values[at] = isSecond ? -imaginary[k] : real.values[k];
      values[at + 1] = isSecond ? real.values[k] : imaginary[k];
    }
  }
  return { rows: n, columns: n, columnStart, rowIndex, values };
}

/** A `RealForm` whose matrix is not symmetric. */
export interface GeneralRealForm extends Omit<FullRealForm, "symmetry" | "matrix"> {
  readonly symmetry: "general";
  readonly matrix: SparseMatrix;
}

export function generalRealForm(A: ComplexMatrix): GeneralRealForm {
  const matrix = blockMatrix(A);
  const complexOf = (pairs: ArrayLike<number>): ComplexVector => fromPairs(Float64Array.from(pairs));
  return {
    symmetry: "general",
    matrix,
    rightHandSide: (b) => toPairs(b, "b", matrix.rows / 2),
    unknowns: (x) => toPairs(x, "x"),
    solution: complexOf,
    equations: complexOf,
  };
}

/** What `symmetricForm` makes of A if that has a symmetry, and else the general form. */
export function anyRealForm<Form extends RealForm>(
  A: ComplexMatrix,
  symmetricForm: (A: ComplexMatrix) => Form,
): Form | GeneralRealForm {
  try {
    return symmetricForm(A);
  } catch (error) {
    if (error instanceof IcholError && ["not-symmetric", "not-square"].includes(error.code)) return generalRealForm(A);
    throw error;
  }
}
