import { IcholError } from "@ichol/core";
import type { AnyVector, VectorUse } from "@ichol/io/internal";
import { existsSync } from "node:fs";
import { stat } from "node:fs/promises";
import { looksLikePath, usageError } from "../flag.js";
import { isIcholError, reworded } from "../terminal/failure.js";
import type { FileValues } from "./files.js";
import { amendReading, lastReadingOf } from "./readings.js";
import { nameOf } from "./source.js";

/** A file of vectors, with the flag that named it and the length that they must have. */
export interface VectorFile extends Partial<Pick<FileValues, "variable" | "indexBase" | "decimal">> {
  readonly flag: string;
  readonly path: string;
  readonly n: number;
  /** What the vectors are for, by which the headings of a table choose among its columns. */
  readonly use?: VectorUse;
}

/** Whether the value of a flag that takes a name or a file is meant as a file. */
export function isFile(value: string, names: readonly string[]): boolean {
  return !names.includes(value) && (value === "-" || looksLikePath(value) || existsSync(value));
}

export const realPart = (vector: AnyVector): Float64Array => ("real" in vector ? vector.real : vector);

export async function checkLength(
  { flag, path, n }: VectorFile,
  vectors: readonly AnyVector[],
): Promise<readonly AnyVector[]> {
  const mismatch = (await import("@ichol/io/internal")).lengthMismatch(vectors, n);
  if (mismatch) throw new IcholError("dimension-mismatch", `${flag}: ${nameOf(path)} ${mismatch}`);
  return vectors;
}

/** `--variable` is the matrix's, so what the readers say of that option is said of the file's own flag. */
export function inTermsOfFlag(flag: string, message: string): string {
  const remedy = ["--rhs", "--x0"].includes(flag) ? ` with ${flag}-variable NAME` : `, and save it alone for ${flag}`;
  return message.replace(' with "variable" (--variable NAME)', remedy);
}

function inTermsOf({ flag, path }: VectorFile, message: string): string {
  const text = inTermsOfFlag(flag, message);
  return flag === "--rhs"
    ? text.replace("first column was read as data", `first column of ${nameOf(path)} was solved for too`)
    : text;
}

/** The vectors of a file, real or complex and of any length. Of several arrays it takes the first of `preferred`. */
export async function readVectorFile(file: VectorFile, preferred: readonly string[] = []): Promise<AnyVector[]> {
  const { path } = file;
  const canBeReread = path !== "-" && (await stat(path).catch(() => undefined))?.isFile();
  const [variable = file.variable, ...rest] = canBeReread && file.variable === undefined ? preferred : [];
  try {
    const vectors = await (await import("./files.js")).vectorsFrom(path, { ...file, variable });
    const warnings = lastReadingOf(nameOf(path))?.warnings.map((warning) => inTermsOf(file, warning));
    amendReading(nameOf(path), { warnings });
    return vectors;
  } catch (error) {
    const isAbsent = variable !== file.variable && isIcholError(error) && error.code === "invalid-argument";
    if (isAbsent) return readVectorFile(file, rest);
    throw reworded(error, (message) => inTermsOf(file, message));
  }
}

export function requireReal({ flag, path }: VectorFile, vectors: readonly AnyVector[]): Float64Array[] {
  if (!vectors.some((vector) => "real" in vector)) return vectors.map(realPart);
  throw new IcholError("unsupported", `${flag}: ${nameOf(path)} is complex, but real values are needed here.`);
}

/** Real vectors of the length `n`. */
export async function readColumns(file: VectorFile): Promise<readonly Float64Array[]> {
  return requireReal(file, await checkLength(file, await readVectorFile(file)));
}

/** Each set-up of a comparison asks for its files, and a pipe can be read only once. */
const alreadyRead = new Map<string, readonly Float64Array[]>();

/** As `readColumns`, for a file that must hold one vector. */
export async function readColumn(file: VectorFile): Promise<Float64Array> {
  const key = JSON.stringify(file);
  const columns = alreadyRead.get(key) ?? (await readColumns(file));
  alreadyRead.set(key, columns);
  if (columns.length === 1) return columns[0];
  throw usageError(`${file.flag}: ${nameOf(file.path)} must hold one column, but it holds ${columns.length}.`);
}
