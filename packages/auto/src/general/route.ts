// Which matrices take the general route.
import type { LinearOperator, SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { isOperator } from "@ichol/krylov/internal";
import { toGeneral } from "@ichol/sparse";
import { isGeneral, readSquare } from "@ichol/sparse/internal";
import type { SolveOptions } from "../options/types.js";
import { namedFactor } from "./settings.js";
import { symmetricForm } from "./symmetry.js";

/** Whether `routed` must look at a matrix. */
export function mayBeGeneral(A: unknown, options: SolveOptions | undefined): boolean {
  return (isGeneral(A) || namedFactor(options) !== undefined) && !isOperator(A as LinearOperator);
}

/** A in the form that solves it: symmetric if it turns out to be so, unless the options ask for `lu` or `ilu`. */
export function routed(
  A: SparseMatrix | SymmetricMatrix,
  options: SolveOptions | undefined,
): SparseMatrix | SymmetricMatrix {
  const needsGeneral = namedFactor(options) !== undefined;
  if (!isGeneral(A)) return needsGeneral ? toGeneral(A) : A;
  readSquare(A);
  return (needsGeneral ? undefined : symmetricForm(A)) ?? A;
}
