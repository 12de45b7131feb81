import type { ComplexMatrix } from "@ichol/core";
import type { ComplexArray } from "@ichol/sparse";
import { solveGeneral } from "../general/solve.js";
import { solve } from "../solve.js";
import { formOf } from "./form.js";
import { type ComplexSolveOptions, realOptions, withComplexFactor } from "./options.js";
import { type ComplexResult, complexResult, type ComplexSolveResult } from "./result.js";

/** `solveComplex` with fixed unknowns, whose `reactions` are complex. */
export function solveComplex(
  A: ComplexMatrix,
  b: ComplexArray,
  options: ComplexSolveOptions & Required<Pick<ComplexSolveOptions, "fixed">>,
): ComplexResult;
/**
 * Solves A·x = b for a square complex A, as `solve` does for its real form, but with a complete factor
 * in complex arithmetic. The residuals that it reports are those of the complex system.
 */
export function solveComplex(A: ComplexMatrix, b: ComplexArray, options?: ComplexSolveOptions): ComplexSolveResult;
export function solveComplex(
  A: ComplexMatrix,
  b: ComplexArray,
  options?: ComplexSolveOptions,
): ComplexResult | ComplexSolveResult {
  const [start, form] = [performance.now(), formOf(A, options)];
  const [settings, rightHand] = [realOptions("solveComplex", form, options), form.rightHandSide(b)];
  if (form.symmetry === "general")
    return complexResult(form, solveGeneral(form.matrix, rightHand, settings, start, true));
  return complexResult(form, solve(form.matrix, rightHand, withComplexFactor(form, settings)));
}
