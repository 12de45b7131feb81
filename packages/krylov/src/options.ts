import type { Preconditioner, Progress, SolverOptions, SolverResult } from "@ichol/core";
import {
  callback,
  type Checked,
  limit,
  nonNegative,
  optional,
  positiveCount,
  readArray,
  withDefault,
  withMethod,
} from "@ichol/core/internal";

export interface KrylovOptions extends SolverOptions {
  /**
   * The threads that share the product, the sweeps and the vector work. They pay on large problems and free cores.
   * The result depends on their number in its last bits, but never on their timing. Default: 1.
   */
  readonly threads?: number;
}

export interface KrylovResult extends SolverResult {
  /** The threads that shared the work. A small problem, few cores or a host without workers make it fewer than asked. */
  readonly threads: number;
  /** The extreme eigenvalues of M⁻¹·A, estimated from within. GMRES and BiCGSTAB give none, nor does a solve of no iterations. */
  readonly eigenvalues?: { readonly smallest: number; readonly largest: number };
  /** The condition number of M⁻¹·A, estimated from below. It comes with `eigenvalues`. */
  readonly condition?: number;
}

export function defaultMaxIterations(n: number): number {
  return Math.max(10 * n, 1000);
}

export const solverChecks = {
  preconditioner: optional(withMethod<Preconditioner>("apply")),
  rtol: withDefault(1e-8, nonNegative),
  atol: withDefault(0, nonNegative),
  maxIterations: optional(limit),
  x0: optional(readArray),
  onIteration: optional(callback<(progress: Progress) => unknown>()),
  threads: optional(positiveCount),
};

export type Settings = Checked<typeof solverChecks>;
