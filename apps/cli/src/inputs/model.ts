// The files that describe the model behind a matrix: where its nodes are, and which unknowns are fixed or tied.
import type { FixedFile } from "@ichol/io/internal";
import type { Tie } from "ichol";
import { usageError } from "../flag.js";
import { reworded } from "../terminal/failure.js";
import { counted } from "../terminal/text.js";
import type { FileValues } from "./files.js";
import { someReadingCountsFromZero } from "./readings.js";
import { nameOf, readSource } from "./source.js";
import { inTermsOfFlag, readVectorFile, requireReal } from "./vectors.js";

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

export type TieValues = Partial<Pick<FileValues, "indexBase" | "decimal" | "layout">> & {
  readonly ties?: string;
  readonly tieValues?: string;
};

let tiesAlready: Promise<Tie[]> | undefined;

async function tiesFrom(path: string, n: number, { tieValues, indexBase, decimal, layout }: TieValues): Promise<Tie[]> {
  const io = await import("@ichol/io/internal");
  // The other layouts are those of square matrices, so they are meant for the operand.
  const options = { n, indexBase, decimal, layout: layout === "triplets" || layout === "dense" ? layout : undefined };
  const ties = await readSource(path, options, io.readTieTerms).catch(blamingFlag("--ties"));
  if (tieValues === undefined) return ties;
  const file = { flag: "--tie-values", path: tieValues, n: ties.length, decimal };
  const [values, ...others] = requireReal(file, await readVectorFile(file));
  if (values?.length !== ties.length || others.length > 0) {
    throw usageError(
      `--tie-values: ${nameOf(tieValues)} must hold one column of ${counted(ties.length, "value")}, one for each tie.`,
    );
  }
  return ties.map((tie, t) => ({ ...tie, value: values[t] }));
}

/** The value of `--ties`, with those of `--tie-values`. */
export async function readTies(n: number, flags: TieValues): Promise<Tie[] | undefined> {
  if (flags.ties !== undefined) return (tiesAlready ??= tiesFrom(flags.ties, n, flags));
  if (flags.tieValues !== undefined) throw usageError("--tie-values needs --ties.");
  return undefined;
}
