// The one list of solvers, and the choice among them.
import type { LinearOperator, MatrixKind, Preconditioner, SymmetricMatrix } from "@ichol/core";
import { bicgstab, cg, gmres, type GmresOptions, type KrylovResult, minres, symmlq } from "@ichol/krylov";

export type SolverName = "cg" | "minres" | "symmlq" | "gmres" | "bicgstab";

/** A solver that describes itself. */
export interface SolverMethod {
  readonly name: string;
  solve(A: SymmetricMatrix | LinearOperator, b: Float64Array, options: GmresOptions): KrylovResult;
  /** What must be positive definite. */
  readonly needs: readonly ("matrix" | "preconditioner")[];
  /** Whether it keeps a basis, and so takes `restart`. */
  readonly restarts?: boolean;
  /** Whether it allows for a `variable` preconditioner. */
  readonly isFlexible?: boolean;
  readonly isPlugin?: boolean;
}

/** In the order of preference, which is that of their cost. BiCGSTAB is less sure, and is for general matrices. */
export const solvers: readonly SolverMethod[] = [
  { name: "cg", solve: cg, needs: ["matrix", "preconditioner"], isFlexible: true },
  { name: "minres", solve: minres, needs: ["preconditioner"] },
  { name: "symmlq", solve: symmlq, needs: ["preconditioner"] },
  { name: "gmres", solve: gmres, needs: [], restarts: true },
  { name: "bicgstab", solve: bicgstab, needs: [] },
];

export function solverNamed(name: SolverName): SolverMethod {
  return solvers.find((solver) => solver.name === name) as SolverMethod;
}

/** With a shorter basis a solver that restarts stalls too easily. */
const leastRestart = 20;

/**
 * The cheapest solver whose needs are met. `definite` is what the preconditioner's method says, and `restart` the
 * longest basis that fits. Without room for a basis, a preconditioner with both signs serves in its definite form.
 */
export function chooseSolver(
  kind: MatrixKind,
  { definite, M }: { definite?: boolean; M?: Preconditioner },
  restart: number,
): SolverMethod {
  const hasOneSign = kind === "positive-definite" || (kind === "negative-definite" && M?.definite !== undefined);
  const met = {
    matrix: kind === "positive-definite",
    preconditioner: definite || hasOneSign || restart < leastRestart,
  };
  return solvers.find(({ needs }) => needs.every((need) => met[need])) ?? solverNamed("gmres");
}
