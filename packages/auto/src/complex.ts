import { type ComplexMatrix, type ComplexVector, IcholError } from "@ichol/core";
import { type ComplexArray, realForm } from "@ichol/sparse";
import { readComplexArray } from "@ichol/sparse/internal";
import type { SolveOptions } from "./options/types.js";
import type { SolveResult } from "./result.js";
import { solve } from "./solve.js";

/** The options of `solve` that speak of single real unknowns. */
const realOnly = [
  "blockSize",
  "components",
  "constraints",
  "coordinates",
  "fixed",
  "nearNullSpace",
  "nullSpace",
  "out",
  "ties",
] as const;

/** An ordering, a scaling or a preconditioner that is given as a value applies to the real form, of twice the order. */
export interface ComplexSolveOptions extends Omit<SolveOptions, "x0" | (typeof realOnly)[number]> {
  /** The starting guess. Default: zero. */
  readonly x0?: ComplexArray;
}

export interface ComplexSolveResult extends Omit<SolveResult, "x"> {
  readonly x: ComplexVector;
  /** What the matrix was found to be. */
  readonly symmetry: "hermitian" | "symmetric";
}

/**
 * Solves A·x = b for a Hermitian or complex symmetric A, as `solve` does for its real form. The residuals that it
 * reports are those of the complex system.
 */
export function solveComplex(A: ComplexMatrix, b: ComplexArray, options?: ComplexSolveOptions): ComplexSolveResult {
  const argument = realOnly.find((name) => (options as Record<string, unknown> | undefined)?.[name] !== undefined);
  if (argument) {
    const message = `solveComplex has no option "${argument}". Give it to solve, with the matrix of realForm(A).`;
    throw new IcholError("unknown-option", message, { argument });
  }
  const form = realForm(A);
  const x0 = options?.x0 && form.unknowns(readComplexArray(options.x0, "x0", form.matrix.n / 2));
  const result = solve(form.matrix, form.rightHandSide(b), { ...options, x0 });
  return { ...result, x: form.solution(result.x), symmetry: form.symmetry };
}
