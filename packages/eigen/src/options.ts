import type { SolveOptions } from "@ichol/auto";
import type { Status, SymmetricMatrix } from "@ichol/core";
import {
  callback,
  type Checked,
  finite,
  limit,
  memoryCheck,
  nonNegative,
  oneOf,
  optional,
  positiveCount,
  readOptions,
  withDefault,
} from "@ichol/core/internal";
import { modelChecks, type ModelOptions } from "@ichol/model/internal";

/** What `eigenpairs` reports after each iteration. */
export interface EigenProgress {
  /** Iterations done, from 1. */
  readonly iteration: number;
  /** The pairs that seem to meet the tolerance so far. */
  readonly converged: number;
  /** An estimate of the largest relative residual. */
  readonly relativeResidual: number;
}

/** `preconditioner`, and what describes the model to multigrid, are as for `solve`. They serve LOBPCG. */
export interface EigenOptions extends Pick<SolveOptions, "preconditioner">, ModelOptions {
  /** How many eigenpairs to find. A multiple eigenvalue counts as often as it occurs. */
  readonly count: number;
  /** A positive semidefinite M, or the diagonal of a lumped one. Default: the identity. */
  readonly mass?: SymmetricMatrix | ArrayLike<number>;
  /** Finds the eigenvalues nearest to this value. Default: the lowest. */
  readonly near?: number;
  /** Unknowns that are 0 in every vector: their indices, or the `fixed` of `solve`, whose values play no part. */
  readonly fixed?: ArrayLike<number> | { readonly indices: ArrayLike<number>; readonly values?: unknown };
  /** Default: `"auto"`, which is LOBPCG if a preconditioner is named, and otherwise the one that promises less work. */
  readonly method?: "auto" | "lanczos" | "lobpcg";
  /** The largest relative residual, ‖Kv − λMv‖ / ‖λMv‖. An eigenvalue's error is nearer to its square. Default: 1e-8. */
  readonly rtol?: number;
  /** Default: 1000, or 20·count if that is more. */
  readonly maxIterations?: number;
  /** The most bytes that the complete factor or the preconditioner may take. Default: 2 GiB. */
  readonly maxMemory?: number;
  /** Default: 1. */
  readonly threads?: number;
  /** Called after each iteration. Returning `false` ends the search with the status `aborted`. */
  readonly onIteration?: (progress: EigenProgress) => unknown;
}

/** Only `converged` means that all the pairs meet the tolerance, and that no other is known to belong among them. */
export type EigenStatus = Extract<Status, "converged" | "max-iterations" | "stagnated" | "breakdown" | "aborted">;

export interface EigenResult {
  readonly status: EigenStatus;
  /** In ascending order. Unless the status is `converged`, they are estimates, and there may be fewer than `count`. */
  readonly values: Float64Array;
  /** One for each value. They are M-orthonormal, and the largest entry of each is positive. */
  readonly vectors: readonly Float64Array[];
  /** The relative residual of each pair, recomputed from the vector that is returned. */
  readonly residuals: Float64Array;
  /** Whether the inertia of a complete factor has proved that no eigenvalue was missed. */
  readonly confirmed: boolean;
  /** The method that ran last, and its preconditioner, which for Lanczos is `"cholesky"`. */
  readonly method: "lanczos" | "lobpcg";
  readonly preconditioner: string;
  readonly iterations: number;
  /** Anything unusual that happened, in words. */
  readonly notes: readonly string[];
}

const checkedLater = (value: unknown): unknown => value;

const checks = {
  count: positiveCount,
  mass: checkedLater,
  near: optional(finite),
  fixed: checkedLater,
  method: withDefault("auto", oneOf("auto", "lanczos", "lobpcg")),
  preconditioner: checkedLater,
  ...modelChecks,
  rtol: withDefault(1e-8, nonNegative),
  maxIterations: optional(limit),
  maxMemory: withDefault(2 ** 31, memoryCheck),
  threads: withDefault(1, positiveCount),
  onIteration: optional(callback<NonNullable<EigenOptions["onIteration"]>>()),
};

export type Settings = Checked<typeof checks>;

export function readSettings(options: unknown): Settings {
  return readOptions("eigenpairs", options, checks);
}
