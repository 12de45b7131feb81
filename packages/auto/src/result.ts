import type { FactorizationOptions, Preconditioner, PreconditionerSummary } from "@ichol/core";
import { nameOf } from "@ichol/core/internal";
import type { KrylovResult } from "@ichol/krylov";
import type { Workspace } from "@ichol/wasm/internal";

/** One preconditioner that a solve tried. */
export interface Attempt {
  readonly preconditioner: string;
  readonly solver: string;
  /** Why it was tried. */
  readonly reason: string;
  /** How it ended: a status, or why it was left. */
  readonly outcome: string;
  readonly iterations: number;
  /** At its end. */
  readonly relativeResidual: number;
}

/** `iterations` and `history` span all the attempts. The solver and the preconditioner are those of the last. */
export interface SolveResult extends KrylovResult {
  /**
   * The largest residual of an equation over that equation's own scale: about the relative change of A's rows and of b
   * that would make x exact. For an operator, which has no rows, it is the relative residual.
   */
  readonly backwardError: number;
  /** An estimate of the error of x over its size, or a bound on it. A converged solve that has neither says so in a note. */
  readonly estimatedError?: number;
  /** Up to 20 of the null vectors that are known, which are orthonormal: the ways in which the model can move freely. */
  readonly nullVectors: readonly Float64Array[];
  /** How many null vectors are known. With `verify`, or from a complete factor, that is all of them. */
  readonly nullity: number;
  /** With `fixed`: for each of its indices, that entry of A·x − b, which is the force or flux that holds the value. */
  readonly reactions?: Float64Array;
  /** With `ties`: the force in each. With C for their matrix, A·x + Cᵀ·tieForces = b. Repeated ties share theirs. */
  readonly tieForces?: Float64Array;
  readonly solver: string;
  readonly preconditioner: PreconditionerSummary;
  readonly attempts: readonly Attempt[];
  /** Anything unusual that happened, in words. */
  readonly notes: readonly string[];
  /** What to try, if the solve did not converge. */
  readonly advice?: string;
  /** The only field that differs between runs on the same input. */
  readonly timings: { readonly setupMs: number; readonly solveMs: number };
}

/** What a preconditioner says about itself, as a plain record. A plugin's may say nothing. */
export function summarize(
  M: Preconditioner | undefined,
  name: string,
  given: FactorizationOptions,
): PreconditionerSummary {
  const { ordering, scaling, shifts, entries, levels } = (M ?? {}) as Partial<
    Record<keyof PreconditionerSummary, unknown>
  >;
  return {
    name: name === "custom" ? nameOf(M) : name,
    ordering: typeof ordering === "string" ? ordering : given.ordering ? nameOf(given.ordering) : "natural",
    scaling: typeof scaling === "string" ? scaling : given.scaling ? nameOf(given.scaling) : "none",
    shifts: Array.isArray(shifts) && shifts.every(Number.isFinite) ? [...(shifts as number[])] : [0],
    entries: Number.isFinite(entries) ? Number(entries) : 0,
    ...(Array.isArray(levels) && {
      levels: levels.map(({ n, entries }) => ({ n: Number(n), entries: Number(entries) })),
    }),
  };
}

/** A result before it is timed. */
export type Outcome = Omit<SolveResult, "timings">;

/** An outcome with its timings and threads, for a call that began at `start`. */
export function finish(outcome: Outcome, workspace: Workspace, start: number, setupMs: number): SolveResult {
  const { threadsUsed: threads, threadNote } = workspace;
  return Object.assign(outcome, {
    threads,
    notes: threadNote ? [...outcome.notes, threadNote] : outcome.notes,
    timings: { setupMs, solveMs: Math.max(performance.now() - start - setupMs, 0) },
  });
}
