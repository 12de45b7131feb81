import { IcholError } from "@ichol/core";
import { rowName } from "@ichol/core/internal";
import { countedFromZero } from "../indices.js";
import { type Diagnosis, diagnose } from "./diagnosis.js";
import type { Difference, Triangles } from "./triangles.js";

/** How the caller spells each remedy. */
export interface Wording {
  readonly stored: string;
  readonly symmetrize: string;
  readonly fixed: string;
  /** A sentence on where the caller has an entry. A file needs none, since it counts as the message does. */
  readonly locate?: (row: number, column: number) => string;
}

/** The wording for a matrix from code. `spell` gives an entry as the caller wrote it, such as `values[3]`. */
export function inCode(spell?: (row: number, column: number) => string | undefined): Wording {
  return {
    stored: '"stored"',
    symmetrize: '"symmetrize"',
    fixed: 'the option "fixed" of solve, as { indices, values }',
    locate: (row, column) => countedFromZero(row, column, spell?.(row, column)),
  };
}

/** Triangles that differ by more than this are no rounding of one matrix, and their average is another system. */
const mostAveraged = 1e-3;

function advice({ replaced, triangular, largest }: Diagnosis, wording: Wording): string {
  const stored = `If only one triangle is stored, say which with ${wording.stored}.`;
  if (replaced.length > 0) {
    const row = wording.locate ? rowName(replaced[0]) : `row ${replaced[0] + 1}`;
    const remedy = `keep the row as it was assembled, and give its value with ${wording.fixed}.`;
    if (triangular) return `If ${row} was replaced to fix a value, ${remedy} ${stored}`;
    const others = replaced.length > 1 ? ` There are ${replaced.length} such rows.` : "";
    return `It seems that ${row} was replaced to fix a value, while its column stayed. Instead ${remedy}${others}`;
  }
  if (triangular) return stored;
  if (largest > mostAveraged) return "Build or read it as a general matrix, which solve takes too.";
  const size = `Mirror entries differ by at most ${largest.toExponential(0)} of their scale`;
  return `${size}. If that is rounding, average them with ${wording.symmetrize}.`;
}

export function describePair({ i, j, below, above }: Difference): string {
  return `A[${j + 1},${i + 1}] = ${above} but A[${i + 1},${j + 1}] = ${below}`;
}

/** The error for triangles that differ by more than `rounding`. It gives only advice that fits the whole matrix. */
export function notSymmetric(triangles: Triangles, rounding: number, wording: Wording): IcholError {
  const diagnosis = diagnose(triangles, rounding);
  const example = diagnosis.example as Difference;
  const { i, j, above } = example;
  const place = (above === 0 ? wording.locate?.(i, j) : wording.locate?.(j, i)) ?? "";
  const message = `The matrix is not symmetric: ${describePair(example)}.${place} ${advice(diagnosis, wording)}`;
  return new IcholError("not-symmetric", message, { row: i, column: j });
}
