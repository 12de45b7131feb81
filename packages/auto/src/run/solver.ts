import type { LinearOperator, MatrixKind, Preconditioner, SolverOptions, SymmetricMatrix } from "@ichol/core";
import type { KrylovResult } from "@ichol/krylov";
import type { AnyMethod } from "../methods.js";
import type { Settings } from "../options/settings.js";
import { chooseSolver, type SolverMethod } from "../solvers.js";

/** The user's solver, or the one that suits a matrix and a method's preconditioner. A complete factor keeps its signs. */
export function solverFor(
  kind: MatrixKind,
  { definite, role }: AnyMethod,
  M: Preconditioner | undefined,
  { solver, budget }: Settings,
): SolverMethod {
  return solver ?? chooseSolver(kind, { definite: definite && role !== "complete", M }, budget.restartWith(M));
}

export function runSolver(
  solver: SolverMethod,
  A: SymmetricMatrix | LinearOperator,
  b: Float64Array,
  options: SolverOptions,
  { budget }: Settings,
): KrylovResult {
  return solver.solve(
    A,
    b,
    solver.restarts ? { ...options, restart: budget.restartWith(options.preconditioner) } : options,
  );
}
