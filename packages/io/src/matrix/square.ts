// The matrix of a file that is to be solved: symmetric if it can be read so, and otherwise as it stands.
import { IcholError, type SparseMatrix } from "@ichol/core";
import { asymmetryOf, readSquare } from "@ichol/sparse/internal";
import { setting, settledBy } from "../faults.js";
import type { OpenReading } from "../reading.js";
import { assembleGeneral } from "./assemble.js";
import type { Placed } from "./contents.js";
import { assembleSymmetric, type Folded, type Folding } from "./symmetric.js";

/** Triangles that differ by less than this may be one matrix, written with few digits. */
const mostRounded = 1e-3;

/** Whether a matrix that is not symmetric is taken as it stands. A triangular one may be half of a symmetric one. */
export function staysGeneral(A: SparseMatrix, { stored, symmetrize }: Folding): boolean {
  return A.rows === A.columns && !symmetrize && (stored ? stored === "full" : !asymmetryOf(A).isTriangular);
}

export function assembleSquare(contents: Placed, folding: Folding, reading: OpenReading): Folded | SparseMatrix {
  try {
    return assembleSymmetric(contents, folding, reading);
  } catch (error) {
    if (!(error instanceof IcholError) || !["not-symmetric", "not-square"].includes(error.code)) throw error;
    const A = readSquare(assembleGeneral(contents));
    const { isTriangular, pair, largest } = asymmetryOf(A);
    if (isTriangular && folding.stored !== "full") {
      const message = error.message.replace(
        "If only one",
        `If it is the whole matrix, set ${setting("stored", "full")}. $&`,
      );
      throw settledBy(new IcholError(error.code, message, error.details), "stored", ["lower", "upper", "full"]);
    }
    const remedy = largest <= mostRounded ? ` If that is rounding, average them with ${setting("symmetrize")}.` : "";
    reading.warnings.push(
      `The matrix is not symmetric, and was taken as it stands. These entries differ most: ${pair}.${remedy}`,
    );
    return A;
  }
}
