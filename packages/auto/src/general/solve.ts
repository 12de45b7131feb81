import type { SparseMatrix } from "@ichol/core";
import { type RightHandSide, withComponents } from "../delivery.js";
import type { SolveOptions } from "../options/types.js";
import type { SolveResult } from "../result.js";
import { GeneralProblem } from "./problem.js";
import { readGeneralSettings } from "./settings.js";

/** `solve` for a matrix that is not symmetric, or that `isRealForm` of a complex one. */
export function solveGeneral(
  A: SparseMatrix,
  b: RightHandSide,
  options: SolveOptions | undefined,
  start: number,
  isRealForm = false,
): SolveResult {
  const settings = readGeneralSettings("solve", A, withComponents(b, A.rows, options), isRealForm);
  const problem = new GeneralProblem(A, settings, settings.run.components ?? 1);
  try {
    return problem.solve(b, "b", settings.run, start);
  } finally {
    problem.release();
  }
}
