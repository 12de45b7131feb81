import type { Factorization } from "@ichol/core";
import {
  type Checked,
  count,
  factorizationCheck,
  isFactorization,
  memoryCheck,
  oneOf,
  optional,
  positiveCount,
  satisfying,
  withDefault,
} from "@ichol/core/internal";
import { modelChecks, type ModelOptions } from "@ichol/model/internal";

export interface MultigridOptions extends ModelOptions {
  /**
   * `"w"` is a fixed symmetric positive definite map, which suits every solver. `"k"` takes two steps of CG on each
   * coarse level. It is more robust, but `variable`: only a flexible solver may use it. Default: `"w"`.
   */
  readonly cycle?: "w" | "k";
  /** A factorization, such as `levelFill`, that smooths each level in the place of Gauss-Seidel. */
  readonly smoother?: "gauss-seidel" | Factorization;
  /** What solves the coarsest level. Default: `cholesky`, with its pivots repaired. */
  readonly coarsest?: Factorization;
  /** A level with no more unknowns is the coarsest. Default: it grows with the square root of A's entries. */
  readonly coarsestOrder?: number;
  /** The bytes that the set-up may have in use at once, besides a copy of A. Default: no limit. */
  readonly maxMemory?: number;
  /** The threads that share the set-up, and that the cycle is divided for. Default: those of the calling solver, or 1. */
  readonly threads?: number;
}

export const multigridChecks = {
  ...modelChecks,
  cycle: withDefault("w", oneOf("w", "k")),
  smoother: withDefault(
    "gauss-seidel",
    satisfying<"gauss-seidel" | Factorization>(
      '"gauss-seidel" or a factorization',
      (value) => value === "gauss-seidel" || isFactorization(value),
    ),
  ),
  coarsest: optional(factorizationCheck),
  coarsestOrder: optional(count),
  maxMemory: withDefault(Infinity, memoryCheck),
  threads: optional(positiveCount),
};

export type Settings = Checked<typeof multigridChecks>;
