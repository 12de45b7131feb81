import type { Source } from "../bytes/source.js";
import { fault } from "../faults.js";
import type { AnyVector } from "../matrix/contents.js";
import { read, type ReadOptions } from "../read.js";
import { counted } from "../text/words.js";
import { besidePositions, chosenVectors } from "./columns.js";

export const realPart = (vector: AnyVector): Float64Array => ("real" in vector ? vector.real : vector);

function lengthAdvice(columns: readonly Float64Array[], n: number): string {
  if (columns.length === n && n > 1) return " Each vector must be a column, so transpose it.";
  const isExtra = columns[0]?.length === n + 1 && columns.every(([top], k) => top === k || top === n);
  return isExtra ? " If its first row is a heading or a count, remove that." : "";
}

/** Why vectors do not fit a matrix of order n, as the words that follow the name of their file. */
export function lengthMismatch(vectors: readonly AnyVector[], n: number): string | undefined {
  const columns = vectors.map(realPart);
  if (columns[0]?.length === n) return undefined;
  const found =
    columns.length === 0 ? "no vector" : `${counted(columns.length, "column")} of length ${columns[0].length}`;
  return `holds ${found}, but the matrix has order ${n}.${lengthAdvice(columns, n)}`;
}

/** The right-hand sides for a matrix of order n, which may be complex. */
export function readRightHandSides(
  source: Source,
  options: ReadOptions & { readonly n: number },
): Promise<AnyVector[]> {
  return read(source, { ...options, wanted: "vectors", allowsComplex: true }, (file, reading) => {
    const vectors = chosenVectors(file, reading, besidePositions);
    const mismatch = lengthMismatch(vectors, options.n);
    if (mismatch) throw fault("dimension-mismatch", `it ${mismatch}`);
    return vectors;
  });
}
