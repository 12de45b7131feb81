// What the policy is told, and what it answers. All are plain records.
import type { Estimate, MatrixKind, MethodRole } from "@ichol/core";

/** A candidate, as far as the policy needs to know it. */
export interface Cost extends Estimate {
  readonly role: MethodRole;
  /** Whether the estimate is a guess, which an analysis would replace. */
  readonly isGuess: boolean;
  /** A candidate is `"used"` once it has been built, and `"failed"` if it could not be. */
  readonly status: "untried" | "used" | "failed";
}

export interface State {
  readonly kind: MatrixKind;
  readonly n: number;
  /** The stored entries of A. */
  readonly entries: number;
  /** These four are from the model. */
  readonly meanRowSum: number;
  readonly dominance: number;
  readonly hasHubs?: boolean;
  readonly hasWeakRegion: boolean;
  /** Whether the complete factor takes about a millisecond, so that choosing could save nothing. */
  readonly isTiny: boolean;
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
  /** Whether the solver or the factor has shown that A is indefinite, and another solver may be taken. */
  readonly isIndefinite: boolean;
}

/** The matrix has new values. An earlier solver had `candidates[index]` for the old ones. */
export interface NewValues {
  readonly type: "new-values";
  readonly index: number;
  readonly isSameKind: boolean;
  readonly hadWeakRegion: boolean;
}

export type Event =
  /** Nothing has been built. */
  | { readonly type: "start" }
  /** The first candidate was a complete factor, whose pivots show that A is singular or indefinite. */
  | { readonly type: "unsound" }
  /** A candidate could not be made. */
  | { readonly type: "failure" }
  /** An application asks for the best candidate of these roles, if that takes less work than `limit`. */
  | { readonly type: "request"; readonly roles: readonly MethodRole[]; readonly limit: number }
  | Progress
  | GaveUp
  | NewValues;

export type Decision =
  | { readonly action: "stay" }
  /** Replace the guess of `candidates[index]` by its analysis, and ask again. */
  | { readonly action: "analyze"; readonly index: number }
  /** Build `candidates[index]`. `remaining` is the iterations that staying was expected to need. */
  | { readonly action: "switch"; readonly index: number; readonly remaining?: number; readonly skipsTrial?: boolean }
  /** Make `candidates[index]` from the earlier solver's preconditioner, without repeating its analysis. */
  | { readonly action: "refactor"; readonly index: number }
  /** Go on with a solver for indefinite matrices. */
  | { readonly action: "treat-as-indefinite" }
  /** Nothing that is left can help. */
  | { readonly action: "stop" };
