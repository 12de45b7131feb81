// What the calling thread and its workers say to each other.
import type {
  ErrorCode,
  ErrorDetails,
  Inertia,
  PreconditionerSummary,
  Progress,
  SparseMatrix,
  SymmetricMatrix,
} from "@ichol/core";
import type { SolveOptions } from "../options/types.js";

export interface System {
  readonly A: SymmetricMatrix | SparseMatrix;
  readonly options: SolveOptions;
  /** For a prepared solver: the ids of the solvers that brought its values and its fixed unknowns. Absent for the first. */
  readonly valuesFrom?: number;
  readonly fixedFrom?: number;
}

/** A method of the worker's prepared solver, with its right-hand sides. */
export interface Call {
  readonly method: "solve" | "solveMany" | "savePreconditioner";
  readonly b?: unknown;
  readonly options?: object;
}

/** Either a whole solve, or work for the worker's one prepared solver, which `prepare` replaces first. */
export type Work =
  | { readonly kind: "solve"; readonly system: System; readonly b: ArrayLike<number> }
  | { readonly kind: "prepared"; readonly id: number; readonly prepare?: System; readonly call?: Call };

export interface Request<Wanted = Work> {
  readonly work: Wanted;
  /** Present if progress is wanted. Where memory can be shared, the caller sets `stop[0]` to end the iteration. */
  readonly progress?: { readonly stop?: Int32Array };
}

/** The answer to `prepare` with no `call`. It hands back a copy of the system, from which a new worker can start over. */
export interface Prepared {
  readonly system: System;
  readonly preconditioner: PreconditionerSummary;
  readonly inertia: Inertia | undefined;
  readonly setupMs: number;
}

/** The answer to a `call`, during which the solver may have switched its preconditioner. */
export interface Called {
  readonly result: unknown;
  readonly inertia: Inertia | undefined;
  readonly preconditioner: PreconditionerSummary;
}

/** A copied error loses its class and its fields, so an `IcholError` is sent as its parts. */
export interface ErrorParts {
  readonly code: ErrorCode;
  readonly message: string;
  readonly details: ErrorDetails;
}

/** `held` is the id of the prepared solver that the worker now has. */
export type Reply =
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "done"; readonly held?: number; readonly value: unknown }
  | { readonly kind: "refused"; readonly held?: number; readonly error: ErrorParts }
  | { readonly kind: "failed"; readonly error: unknown };
