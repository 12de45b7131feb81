import { IcholError, type SparseMatrix, type SymmetricMatrix } from "@ichol/core";
import type { Stored } from "@ichol/sparse";
import { type EliminatedRows, eliminateReplacedRows, foldSymmetric, roundingOf } from "@ichol/sparse/internal";
import { setting, settledBy } from "../faults.js";
import type { OpenReading } from "../reading.js";
import { assembleGeneral } from "./assemble.js";
import { upperOfBlocked } from "./blocked.js";
import { toColumns } from "./columns.js";
import type { Placed } from "./contents.js";
import { decimalRounding } from "./digits.js";
import { foldToLower } from "./triangles.js";

export interface Folding {
  readonly stored?: Stored;
  readonly symmetrize?: boolean;
  /** Whether the caller has b, and so can take a matrix in which rows were replaced by fixed values. */
  readonly eliminatesRows?: boolean;
}

/** A symmetric matrix, and if rows were eliminated to make it so, what that does to b. */
export type Folded = SymmetricMatrix & { readonly eliminated?: Omit<EliminatedRows, "matrix"> };

const wording = {
  stored: setting("stored", "lower|upper"),
  symmetrize: setting("symmetrize"),
  fixed: setting("fixed", "FILE"),
};

const blockedWarning = `It has only the blocks on and above its diagonal, as PETSc's SBAIJ does, and was read as half of a symmetric matrix. If it is the whole, set ${setting("stored", "full")}.`;

const isNotSymmetric = (error: unknown): error is IcholError =>
  error instanceof IcholError && error.code === "not-symmetric";

function withRemedy(error: IcholError): IcholError {
  if (error.message.includes(wording.symmetrize)) return settledBy(error, "symmetrize", [true]);
  return error.message.includes(wording.stored) ? settledBy(error, "stored", ["lower", "upper"]) : error;
}

/** The symmetric matrix that a general one is, to the precision of its file. `written` are the values as listed there. */
export function foldAsRead(
  A: SparseMatrix,
  folding: Folding = {},
  warnings: string[] = [],
  written: Float64Array = A.values,
): Folded {
  const mayBeUpper = !folding.symmetrize && (folding.stored ?? "upper") === "upper";
  const upper = mayBeUpper ? upperOfBlocked(A, roundingOf(written)) : undefined;
  if (upper && !folding.stored) warnings.push(blockedWarning);
  if (upper) return foldSymmetric(upper, { stored: "upper" });

  const attempt = (rounding: number): Folded | IcholError => {
    try {
      return foldSymmetric(A, { ...folding, rounding, wording });
    } catch (error) {
      if (!isNotSymmetric(error)) throw error;
      const found = folding.eliminatesRows ? eliminateReplacedRows(A, rounding) : undefined;
      return found ? { ...found.matrix, eliminated: found } : withRemedy(error);
    }
  };
  const strict = attempt(roundingOf(written));
  if (!(strict instanceof IcholError)) return strict;
  const rounding = decimalRounding(written);
  const loose = rounding ? attempt(rounding) : strict;
  if (loose instanceof IcholError) throw loose;
  warnings.push("Its triangles differ in the last of the few digits that it has, and were taken as equal.");
  return loose;
}

function hasWholeDiagonal({ columns, columnStart, rowIndex }: SparseMatrix): boolean {
  for (let j = 0; j < columns; j++) {
    if (columnStart[j] === columnStart[j + 1] || rowIndex[columnStart[j]] !== j) return false;
  }
  return true;
}

export function assembleSymmetric(contents: Placed, folding: Folding, reading: OpenReading): Folded {
  const { entries, symmetry } = contents;
  if (symmetry === "symmetric") {
    const lower = toColumns(foldToLower(entries, "symmetric"));
    const { columns: n, columnStart, rowIndex, values } = lower;
    return hasWholeDiagonal(lower) ? { n, columnStart, rowIndex, values } : foldSymmetric(lower, { stored: "lower" });
  }
  if (folding.stored) reading.stored = folding.stored;
  if (folding.symmetrize && (folding.stored ?? "full") === "full") reading.symmetrize = true;
  return foldAsRead(assembleGeneral(contents), folding, reading.warnings, entries.values.subarray(0, entries.count));
}
