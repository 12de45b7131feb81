// What the prepared solvers of symmetric and of general matrices have in common.
import {
  IcholError,
  type Inertia,
  type PreconditionerSummary,
  type SparseFactor,
  type SparseMatrix,
  type SymmetricMatrix,
} from "@ichol/core";
import { readGiven } from "@ichol/core/internal";
import type { RightHandSide } from "./delivery.js";
import { fixedOf, readFixed } from "./fixed.js";
import { runChecks, type Settings } from "./options/settings.js";
import type { FixedValues, RunOptions } from "./options/types.js";
import type { SolveResult } from "./result.js";

/** A matrix with its preconditioner made, for many right-hand sides. It refers to A, and holds no copy of a symmetric one. */
export interface PreparedSolver {
  readonly preconditioner: PreconditionerSummary;
  /** How many eigenvalues of A have each sign, if the preconditioner is a complete factor in double precision. */
  readonly inertia: Inertia | undefined;
  /**
   * An exact factor of A, if the preconditioner is a complete factor and nothing is fixed or tied. If the solver's own is
   * in single precision or of a renumbered matrix, the first use factors A again.
   */
  readonly factor: SparseFactor | undefined;
  /** The time that preparing took. */
  readonly setupMs: number;
  /** Solves for one right-hand side. `options` override those of `prepare`. */
  solve(b: RightHandSide, options?: RunOptions): SolveResult;
  solveMany(columns: readonly ArrayLike<number>[], options?: RunOptions): SolveResult[];
  /** A solver for new values on the same pattern, made without repeating the choice, the ordering or the analysis. */
  refactor(A: SymmetricMatrix | SparseMatrix): PreparedSolver;
  /** A solver for the same matrix with these unknowns fixed, and no others. If few change, it modifies a complete factor. */
  withFixed(fixed: FixedValues | ArrayLike<number>): PreparedSolver;
  /** The preconditioner as bytes, which `loadPreconditioner` reads. */
  savePreconditioner(): Uint8Array;
}

/** The options of `prepare`, under those of one call. */
export function runOptions({ run }: Settings, options: RunOptions | undefined): RunOptions {
  const given: RunOptions = readGiven("A prepared solver", options, runChecks);
  if (given.fixed && !run.fixed) {
    const message =
      'The solver was prepared without "fixed". Give the indices to prepare or withFixed, and new values to each solve.';
    throw new IcholError("invalid-argument", message, { argument: "fixed" });
  }
  return { ...run, ...given, fixed: run.fixed && { ...fixedOf(run), ...fixedOf(given) } };
}

/** The settings with the argument of `withFixed` in the place of their fixed unknowns. */
export function withFixedSet<Kind extends Pick<Settings, "run">>(settings: Kind, fixed: unknown): Kind {
  return { ...settings, run: { ...settings.run, fixed: readFixed(fixed, "fixed") } };
}

export function requireOrder(order: number, n: number): void {
  if (order === n) return;
  const message = `"A" must have the order of the prepared solver, ${n}, but it has order ${order}.`;
  throw new IcholError("dimension-mismatch", message, { argument: "A" });
}
