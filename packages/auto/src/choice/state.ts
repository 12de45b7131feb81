// What the policy is told, and what it answers. All are plain records.
import type { Estimate, MatrixKind, MethodRole } from "@ichol/core";

/** A candidate, as far as the policy needs to know it. */
export interface Cost extends Estimate {
  readonly role: MethodRole;
  readonly pivots?: boolean;
  /** An analysis replaces a `"guess"` by a `"prediction"`, which is cheap, or by what is `"known"`, which may be dear. */
  readonly basis: "guess" | "prediction" | "known";
  /** A candidate is `"used"` once it has been built, and `"failed"` if it could not be. */
  readonly status: "untried" | "used" | "failed";
}

/** What is known of the matrix. */
export interface Facts {
  readonly kind: MatrixKind;
  readonly n: number;
  /** The stored entries of A. */
  readonly entries: number;
  /** These five are from the model. */
  readonly meanRowSum: number;
  readonly dominance: number;
  readonly hasHubs?: boolean;
  readonly hasWeakRegion: boolean;
  readonly isNetwork: boolean;
  /** Whether it is a network whose couplings differ by decades, as where a coefficient jumps. */
  readonly hasContrast?: boolean;
  /** Whether a null vector is known. */
  readonly isSingular: boolean;
  /** Whether the complete factor takes so little time that choosing could save nothing. */
  readonly isTiny: boolean;
}

export interface State extends Facts {
  /** How much the user cares for evidence about x: `"loose"` with an `rtol` above the default, and `"verify"` if that is set. */
  readonly caution: "loose" | "usual" | "verify";
  /** The digits that the residual must gain. */
  readonly digits: number;
  readonly maxMemory: number;
  /** The right-hand sides that a preconditioner is expected to serve. */
  readonly solves: number;
  /** Whether the user has chosen the preconditioner, which is then the only candidate. */
  readonly isChosen: boolean;
  /** In ascending strength. */
  readonly candidates: readonly Cost[];
  /** The candidate in use, if any. */
  readonly current?: Cost;
}

/** A solver is running. */
export interface Progress {
  readonly type: "progress";
  /** The relative residuals since the target last changed, each divided by the first, and the one that is needed. */
  readonly residuals: readonly number[];
  readonly target: number;
  /** Whether the solver restarts, and so cannot speed up. */
  readonly restarts: boolean;
  /** Whether it has used so many of the iterations allowed that any stronger preconditioner is better. */
  readonly isOverdue: boolean;
}

/** A solver has ended at an x that is not converged. */
export interface GaveUp {
  readonly type: "gave-up";
  /** Whether x is as good as doubles allow, and lacks only an estimate of its error. */
  readonly lacksEstimate: boolean;
  /** Whether rounding keeps the residual far above the target. */
  readonly isBelowRounding: boolean;
  /** Whether it has just shown that A is indefinite, so that another solver may succeed with the same preconditioner. */
  readonly hasOtherSolver: boolean;
}

/** An x satisfies its equations, but there is no proof that its error is small. */
export interface Unverified {
  readonly type: "unverified";
  /** Those of the solve so far. */
  readonly iterations: number;
  /** Whether the preconditioner fits the matrix well enough for its own estimate of the error to be believed. */
  readonly isPlausible: boolean;
  /** Whether a probe has been run, and has not settled the matter. */
  readonly wasProbed: boolean;
}

/** The matrix has new values. An earlier solver had `candidates[index]` for the old ones. */
export interface NewValues {
  readonly type: "new-values";
  readonly index: number;
  readonly isSameKind: boolean;
  readonly hadWeakRegion: boolean;
  readonly wasSingular: boolean;
  /** Whether they were changed in place, so that the user has not asked for a new preconditioner. */
  readonly isInPlace: boolean;
}

export type Event =
  /** Nothing has been built. */
  | { readonly type: "start" }
  /** The candidate that was just built does not pivot, and has met pivots that are zero to rounding or of the wrong sign. */
  | { readonly type: "unsound" }
  /** A candidate could not be made. */
  | { readonly type: "failure" }
  /** An application asks for the best candidate of these roles, if that takes less work than `limit`. */
  | { readonly type: "request"; readonly roles: readonly MethodRole[]; readonly limit: number }
  | Progress
  | GaveUp
  | Unverified
  | NewValues;

export type Decision =
  /** Go on with the preconditioner as it is. */
  | { readonly action: "stay" }
  /** Replace the guess of `candidates[index]` by its analysis, and ask again. */
  | { readonly action: "analyze"; readonly index: number }
  /** Build `candidates[index]`. `remaining` is the iterations that staying was expected to need. */
  | { readonly action: "switch"; readonly index: number; readonly remaining?: number }
  /** Make `candidates[index]` from the earlier solver's preconditioner, without repeating its analysis. */
  | { readonly action: "refactor"; readonly index: number }
  /** Solve for a random solution with the preconditioner in use, in at most so many iterations. */
  | { readonly action: "probe"; readonly iterations: number }
  /** Nothing that is left can help. */
  | { readonly action: "stop" };
