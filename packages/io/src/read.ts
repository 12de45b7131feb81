import type { ComplexMatrix, ComplexVector, SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { flag, oneOf, optional, readOptions } from "@ichol/core/internal";
import type { Stored } from "@ichol/sparse";
import { sourceChecks, type SourceOptions, textCheck, withSource } from "./bytes/open.js";
import type { Source } from "./bytes/source.js";
import { readingChoices } from "./faults.js";
import { assembleComplex, assembleGeneral, assembleVectors, toComplexVector } from "./matrix/assemble.js";
import type { AnyVector, ComplexFileFacts, Contents, FileFacts, Request } from "./matrix/contents.js";
import { assembleSquare, staysGeneral } from "./matrix/square.js";
import { assembleSymmetric, type Folded, type Folding } from "./matrix/symmetric.js";
import type { Layout, OpenReading } from "./reading.js";
import { readContents } from "./recognize.js";
import { tableChecks } from "./table/checks.js";
import type { DecimalOptions } from "./table/decimal-mark.js";

/** These settle what a file leaves open. A reader that needs one says so in its error. */
export interface ReadOptions extends SourceOptions, DecimalOptions {
  /** The variable of a `.mat` or `.npz` file, or the member of an archive. Default: the only one that fits. */
  readonly variable?: string;
  /** The index of the first row in a table of triplets. Default: what the indices show. */
  readonly indexBase?: 0 | 1;
  /** Whether a table or an array lists entries, and how, or is the matrix itself. Default: what it shows. */
  readonly layout?: Layout;
  /** Whether a first row such as "0,1,2" or "5 5 13" is data, or a heading to pass over. Default: what it shows. */
  readonly firstRow?: "data" | "heading";
}

export interface ReadSymmetricOptions extends ReadOptions {
  /** The part of the matrix that a file holds when it declares no symmetry. Default: `"full"`. */
  readonly stored?: Stored;
  /** Whether to take (A + Aᵀ) / 2, however much the triangles differ. That changes the system. Default: false. */
  readonly symmetrize?: boolean;
}

const checks = {
  ...sourceChecks,
  ...tableChecks,
  variable: optional(textCheck),
  layout: optional(oneOf(...readingChoices.layout)),
};

const symmetricChecks = { ...checks, stored: optional(oneOf("lower", "upper", "full")), symmetrize: optional(flag) };

/** Reads a file of any format. `finish` makes the result, and its faults name the file too. */
export function read<T>(
  source: Source,
  request: Omit<Request, "reading"> & SourceOptions,
  finish: (contents: Contents, reading: OpenReading) => T,
): Promise<T> {
  return withSource(source, request, async (input, reading) =>
    finish(await readContents(input, { ...request, reading }), reading),
  );
}

function complexFacts(file: Contents): ComplexFileFacts {
  const { format, symmetry = "general", comments = [], rightHandSides = [], variable } = file;
  const name = variable === undefined ? {} : { variable };
  return { format, symmetry, comments, rightHandSides: rightHandSides.map(toComplexVector), ...name };
}

function realFacts({ rightHandSides = [], ...file }: Contents): FileFacts {
  const { symmetry, ...facts } = complexFacts(file);
  const sides = rightHandSides.flatMap((vector) => ("real" in vector ? [] : [vector]));
  return { ...facts, symmetry: symmetry === "hermitian" ? "symmetric" : symmetry, rightHandSides: sides };
}

const toGeneral = (file: Contents): SparseMatrix & FileFacts => ({ ...assembleGeneral(file), ...realFacts(file) });
const toComplex = (file: Contents): ComplexMatrix & ComplexFileFacts => ({
  ...assembleComplex(file),
  ...complexFacts(file),
});
export const toVectors = (file: Contents): AnyVector[] =>
  file.rightHandSides?.length ? [...file.rightHandSides] : assembleVectors(file);

function toSymmetric(file: Contents, folding: Folding, reading: OpenReading): Folded & FileFacts {
  return { ...assembleSymmetric(file, folding, reading), ...realFacts(file) };
}

/** Reads a real matrix of any shape, in any format. Of a symmetric file it gives both triangles. */
export async function readMatrix(source: Source, options?: ReadOptions): Promise<SparseMatrix & FileFacts> {
  return read(source, { ...readOptions("readMatrix", options, checks), wanted: "matrix" }, toGeneral);
}

/** Reads a symmetric matrix, ready to be solved with. A file need not declare that it is symmetric. */
export async function readSymmetric(
  source: Source,
  options?: ReadSymmetricOptions,
): Promise<SymmetricMatrix & FileFacts> {
  const given = readOptions("readSymmetric", options, symmetricChecks);
  return read(source, { ...given, wanted: "symmetric" }, (file, reading) => toSymmetric(file, given, reading));
}

/** Reads the columns of a file as vectors, or the right-hand sides that come with its matrix. One row is one vector. */
export async function readVectors(source: Source, options?: ReadOptions): Promise<Float64Array[]> {
  const given = readOptions("readVectors", options, checks);
  return (await read(source, { ...given, wanted: "vectors" }, toVectors)) as Float64Array[]; // Complex ones are refused.
}

/** Reads a complex matrix of any shape, with both triangles. Of a real file, the imaginary part has no entries. */
export async function readComplexMatrix(
  source: Source,
  options?: ReadOptions,
): Promise<ComplexMatrix & ComplexFileFacts> {
  const given = readOptions("readComplexMatrix", options, checks);
  return read(source, { ...given, wanted: "matrix", allowsComplex: true }, toComplex);
}

/** As `readVectors`, for complex vectors. Of a real file, the imaginary parts are zero. */
export async function readComplexVectors(source: Source, options?: ReadOptions): Promise<ComplexVector[]> {
  const given = readOptions("readComplexVectors", options, checks);
  return (await read(source, { ...given, wanted: "vectors", allowsComplex: true }, toVectors)).map(toComplexVector);
}

/** As `readComplexMatrix` if the file is complex, and otherwise as `readMatrix`. */
export function readAnyMatrix(
  source: Source,
  options: ReadOptions,
): Promise<(SparseMatrix & FileFacts) | (ComplexMatrix & ComplexFileFacts)> {
  return read(source, { ...options, wanted: "matrix", allowsComplex: true }, (file) =>
    file.imaginary ? toComplex(file) : toGeneral(file),
  );
}

/**
 * As `readAnySymmetric`, but a real matrix that is not symmetric is given as it stands, with a warning in the reading.
 * A triangular one may be half of a symmetric one, so it needs `stored`.
 */
export function readAnySquare(
  source: Source,
  options: ReadOptions & Folding,
): Promise<((Folded | SparseMatrix) & FileFacts) | (ComplexMatrix & ComplexFileFacts)> {
  const takesAsItStands = (A: SparseMatrix): boolean => staysGeneral(A, options);
  return read(source, { ...options, wanted: "symmetric", allowsComplex: true, takesAsItStands }, (file, reading) =>
    file.imaginary ? toComplex(file) : { ...assembleSquare(file, options, reading), ...realFacts(file) },
  );
}

/** As `readComplexMatrix` if the file is complex, and otherwise as `readSymmetric`. */
export function readAnySymmetric(
  source: Source,
  options: ReadOptions & Folding,
): Promise<(Folded & FileFacts) | (ComplexMatrix & ComplexFileFacts)> {
  return read(source, { ...options, wanted: "symmetric", allowsComplex: true }, (file, reading) =>
    file.imaginary ? toComplex(file) : toSymmetric(file, options, reading),
  );
}
