// The files that describe the model behind a matrix: where its nodes are, and which unknowns are fixed.
import type { FixedFile } from "@ichol/io/internal";
import { reworded } from "../terminal/failure.js";
import type { FileValues } from "./files.js";
import { someReadingCountsFromZero } from "./readings.js";
import { readSource } from "./source.js";
import { inTermsOfFlag } from "./vectors.js";

type ModelValues = Partial<Pick<FileValues, "indexBase" | "decimal">>;

/** Puts the flag before what is wrong with its file. */
function blamingFlag(flag: string): (error: unknown) => never {
  return (error) => {
    throw reworded(error, (message) => `${flag}: ${inTermsOfFlag(flag, message)}`);
  };
}

/** The value of `--coordinates`. */
export async function readCoordinates(
  path: string,
  n: number,
  { decimal }: ModelValues,
): Promise<Float64Array | number[][]> {
  const io = await import("@ichol/io/internal");
  return readSource(path, { n, decimal }, io.readCoordinates).catch(blamingFlag("--coordinates"));
}

/** Each set-up of a comparison asks for the file, and a pipe can be read only once. */
let fixedAlready: Promise<FixedFile> | undefined;

/** The value of `--fixed`. */
export async function readFixed(path: string, n: number, { indexBase, decimal }: ModelValues): Promise<FixedFile> {
  const io = await import("@ichol/io/internal");
  const options = { n, indexBase, decimal, matrixCountsFromZero: someReadingCountsFromZero() };
  return (fixedAlready ??= readSource(path, options, io.readFixedValues).catch(blamingFlag("--fixed")));
}
