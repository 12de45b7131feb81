import type { ComplexMatrix, ComplexVector } from "@ichol/core";
import { realForm } from "@ichol/sparse";
import { anyRealForm, asymmetryOf } from "@ichol/sparse/internal";
import { usageError } from "../flag.js";
import { matrixField } from "../reports/matrix.js";
import type { Field } from "../terminal/layout.js";
import { formatCount } from "../terminal/text.js";
import type { FileValues } from "./files.js";
import { type ComplexProblem, isComplexProblem, type Problem } from "./problem.js";
import { nameOf } from "./source.js";

/** What `solve` needs of a problem that may be complex. */
export interface RealProblem {
  /** The problem itself, or its real form. */
  readonly problem: Problem;
  readonly field: Field;
  /** The vectors to write, for the solutions of `problem`. */
  solutionsOf(columns: Float64Array[]): Float64Array[] | ComplexVector[];
}

/** The flags that speak of single real unknowns. */
const realOnly = [
  "fixed",
  "ties",
  "tieValues",
  "coordinates",
  "blockSize",
  "constraints",
  "nullSpace",
  "nearNullSpace",
];

const symmetries = { hermitian: "Hermitian", symmetric: "complex symmetric", general: "complex and not symmetric" };

/** Whether a complex matrix must have a symmetry. A triangular one may be a stored half, unless the flags deny that. */
function needsSymmetry({ real, imaginary }: ComplexMatrix, { stored, symmetrize }: Partial<FileValues>): boolean {
  if (symmetrize || stored) return symmetrize || stored !== "full";
  return real.rows === real.columns && asymmetryOf(real).isTriangular && asymmetryOf(imaginary).isTriangular;
}

export function toRealProblem(
  operand: string,
  given: Problem | ComplexProblem,
  flags: Partial<FileValues>,
): RealProblem {
  if (!isComplexProblem(given)) {
    const field = matrixField(operand, given.A, "rows" in given.A ? ", not symmetric" : "");
    return { problem: given, field, solutionsOf: (columns) => columns };
  }
  const [refused] = Object.entries(flags).find(([key, value]) => value !== undefined && realOnly.includes(key)) ?? [];
  if (refused) throw usageError(`"${refused}" is for real systems, but this one is complex.`);
  const start = performance.now();
  const { matrix, symmetry, rightHandSide, unknowns, solution } = needsSymmetry(given.A, flags)
    ? realForm(given.A)
    : anyRealForm(given.A, realForm);
  const systems = given.systems.map(({ b, x0 }) => ({ b: rightHandSide(b), x0: x0 && unknowns(x0) }));
  const A = { ...matrix, rightHandSides: given.A.rightHandSides?.map(rightHandSide) };
  const order = formatCount(given.A.real.rows);
  const remark = `${order} × ${order}, ${symmetries[symmetry]}, in a real form of twice the order`;
  const readMs = given.readMs + performance.now() - start;
  return {
    problem: { A, systems, readMs },
    field: ["Matrix", { text: nameOf(operand), remark }],
    solutionsOf: (columns) => columns.map(solution),
  };
}
