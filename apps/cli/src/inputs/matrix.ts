import type { ComplexMatrix, SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { galleryMatrix } from "@ichol/gallery";
import type { ComplexFileFacts } from "@ichol/io";
import type { Folded } from "@ichol/io/internal";
import { tuneCompilerFor } from "../resources.js";
import type { FileValues } from "./files.js";
import { fromGallery } from "./gallery-name.js";

/** What a file says about its matrix. A generated matrix has none of it. */
export interface FileFacts {
  readonly format?: string;
  readonly symmetry?: string;
  readonly variable?: string;
  readonly comments?: readonly string[];
  readonly rightHandSides?: readonly Float64Array[];
}

/** The symmetric matrix that an operand names. The compiler is then set up for its size. */
export async function readSymmetricOperand(operand: string, flags: FileValues): Promise<SymmetricMatrix & FileFacts> {
  const A = fromGallery(operand, galleryMatrix) ?? (await (await import("./files.js")).symmetricFrom(operand, flags));
  tuneCompilerFor(A.values.length);
  return A;
}

/**
 * As `readSymmetricOperand`, for a command that has b. A complex file gives a complex matrix, which has the member
 * `real`, and rows that were replaced by fixed values are eliminated.
 */
export async function readSymmetricOrComplex(
  operand: string,
  flags: FileValues,
): Promise<(Folded & FileFacts) | (ComplexMatrix & ComplexFileFacts)> {
  const A =
    fromGallery(operand, galleryMatrix) ?? (await (await import("./files.js")).symmetricOrComplexFrom(operand, flags));
  tuneCompilerFor(("real" in A ? A.real : A).values.length);
  return A;
}

/** As `readSymmetricOrComplex`, but a real matrix that is not symmetric is given as it stands. */
export async function readSquareOrComplex(
  operand: string,
  flags: FileValues,
): Promise<((Folded | SparseMatrix) & FileFacts) | (ComplexMatrix & ComplexFileFacts)> {
  if (operand.startsWith("gallery:")) return readSymmetricOrComplex(operand, flags);
  const A = await (await import("./files.js")).squareOrComplexFrom(operand, flags);
  tuneCompilerFor(("real" in A ? A.real : A).values.length);
  return A;
}

/** The matrix of any shape that an operand names. With `--stored` or `--symmetrize` it must be symmetric. */
export async function readAnyOperand(
  operand: string,
  flags: FileValues,
): Promise<(SymmetricMatrix | SparseMatrix) & FileFacts> {
  if (flags.stored || flags.symmetrize) return readSymmetricOperand(operand, flags);
  return fromGallery(operand, galleryMatrix) ?? (await import("./files.js")).generalFrom(operand, flags);
}

/** As `readAnyOperand`, but a complex file gives a complex matrix, which has the member `real`. */
export async function readAnyOrComplex(
  operand: string,
  flags: FileValues,
): Promise<((SymmetricMatrix | SparseMatrix) & FileFacts) | (ComplexMatrix & ComplexFileFacts)> {
  if (flags.stored || flags.symmetrize || operand.startsWith("gallery:")) return readAnyOperand(operand, flags);
  return (await import("./files.js")).generalOrComplexFrom(operand, flags);
}
