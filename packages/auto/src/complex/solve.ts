import type { ComplexMatrix } from "@ichol/core";
import type { ComplexArray } from "@ichol/sparse";
import { fullRealForm } from "@ichol/sparse/internal";
import { solve } from "../solve.js";
import { type ComplexSolveOptions, realOptions, withComplexFactor } from "./options.js";
import { complexResult, type ComplexSolveResult } from "./result.js";

/**
 * Solves A·x = b for a Hermitian or complex symmetric A, as `solve` does for its real form, but with a complete factor
 * in complex arithmetic. The residuals that it reports are those of the complex system.
 */
export function solveComplex(A: ComplexMatrix, b: ComplexArray, options?: ComplexSolveOptions): ComplexSolveResult {
  const form = fullRealForm(A);
  const settings = withComplexFactor(form, realOptions("solveComplex", form, options));
  return complexResult(form, solve(form.matrix, form.rightHandSide(b), settings));
}
