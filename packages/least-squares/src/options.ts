import type { SolveOptions } from "@ichol/auto";
import { readPreconditioner } from "@ichol/auto/internal";
import type { Preconditioner, Progress, Status } from "@ichol/core";
import {
  callback,
  type Checked,
  count,
  flag,
  limit,
  memoryCheck,
  nonNegative,
  optional,
  positiveCount,
  readArray,
  readOptions,
  satisfying,
  withDefault,
} from "@ichol/core/internal";

export interface LeastSquaresOptions {
  /** One for each row, 0 or more. Each multiplies the square of its row's residual, as 1/variance does. Default: 1. */
  readonly weights?: ArrayLike<number>;
  /** Adds damping²·‖x‖₂² to what is minimized. Default: 0. */
  readonly damping?: number;
  /**
   * Anything that `solve` takes. A method gets a multiple of the smaller normal matrix, and one that is already made must
   * approximate AᵀWA + damping²·I. Default: `"auto"`.
   */
  readonly preconditioner?: SolveOptions["preconditioner"];
  /** Methods of your own, which `preconditioner` may then name. */
  readonly plugins?: readonly unknown[];
  /** Always estimates the error of x, with the complete factor if nothing cheaper can. Default: false. */
  readonly verify?: boolean;
  /** The entries that a column of the limited-memory factor may have below its diagonal. Default: 20. */
  readonly fill?: number;
  /** It stops when ‖Aᵀr‖ ≤ rtol·‖|A|ᵀ|r|‖ or ‖r‖ ≤ rtol·‖b‖, for r = b − Ax. Default: 1e-10. */
  readonly rtol?: number;
  /** Default: 20 times the smaller side of A, and at least 2000. */
  readonly maxIterations?: number;
  /** The most bytes that a preconditioner may take. Default: 2 GiB. */
  readonly maxMemory?: number;
  /** Default: 1. */
  readonly threads?: number;
  /** Called after each iteration, with an estimate of what must fall to `rtol`. Returning `false` aborts. */
  readonly onIteration?: (progress: Progress) => unknown;
}

/** Only `converged` means that x meets the tolerance, and is the solution of least norm unless a note says that its error is unknown. */
export type LeastSquaresStatus = Extract<Status, "converged" | "max-iterations" | "stagnated" | "aborted">;

export interface LeastSquaresResult {
  readonly x: Float64Array;
  readonly status: LeastSquaresStatus;
  /** ‖b − Ax‖₂, with the weights and without the damping, recomputed from the x that is returned. */
  readonly residualNorm: number;
  /** An estimate of the error of x over its size, or a bound on it. A converged result that has neither says so in a note. */
  readonly estimatedError?: number;
  /** Those of LSMR, with every preconditioner that was tried, and in the search for a null space and for the error. */
  readonly iterations: number;
  /** The name of the last preconditioner. */
  readonly preconditioner: string;
  /** Anything unusual that happened, in words. */
  readonly notes: readonly string[];
}

export function isMade(preconditioner: unknown): preconditioner is Preconditioner {
  return typeof preconditioner === "object" && typeof (preconditioner as Preconditioner | null)?.apply === "function";
}

const checks = {
  weights: optional(readArray),
  damping: withDefault(0, nonNegative),
  preconditioner: (value: unknown) => (value ?? "auto") as NonNullable<LeastSquaresOptions["preconditioner"]>,
  plugins: optional(satisfying<readonly unknown[]>("an array", Array.isArray)),
  verify: withDefault(false, flag),
  fill: withDefault(20, count),
  rtol: withDefault(1e-10, nonNegative),
  maxIterations: optional(limit),
  maxMemory: withDefault(2 ** 31, memoryCheck),
  threads: withDefault(1, positiveCount),
  onIteration: optional(callback<NonNullable<LeastSquaresOptions["onIteration"]>>()),
};

export type Settings = Checked<typeof checks>;

export function readSettings(options: unknown): Settings {
  const settings = readOptions("leastSquares", options, checks);
  readPreconditioner(settings.preconditioner, settings.plugins ?? []);
  return settings;
}
