import type { FactorizationOptions, Ordering, Scaling } from "@ichol/core";
import { count, flag, optional, positiveCount, readOptions, withDefault } from "@ichol/core/internal";
import type { Precision } from "@ichol/factor";
import { normScalings, orderingCheck, precisionCheck, scalingCheck } from "@ichol/factor/internal";
import { amd, dissection, natural } from "@ichol/orderings";
import { none } from "@ichol/scalings";

/** What happens to pivots that a definite or a saddle-point matrix would not have. */
export interface PivotOptions {
  /**
   * Replaces each pivot that is negligible or has the wrong sign, which is otherwise an error. The factor is then that
   * of a matrix which differs in `repairedPivots` diagonal entries, so use it as a preconditioner. Default: false.
   */
  readonly repair?: boolean;
  /**
   * Accepts pivots of either sign. Rows are not exchanged for stability, so the factor may be inaccurate: use it as a
   * preconditioner for GMRES, or use `ldl`. Constraints are not moved behind their unknowns if the matrix is
   * quasi-definite, or if a given ordering leaves none of them without a pivot. Default: false.
   */
  readonly indefinite?: boolean;
}

/** The options that may differ between the factorizations of one analysis. */
export interface NumericOptions extends PivotOptions {
  /**
   * `"single"` computes and stores L in single precision, in half the memory and little more than half the time. It is
   * then a preconditioner that CG needs a few steps with, and an ill-conditioned matrix breaks down. Default: `"double"`.
   */
  readonly precision?: Precision;
  /** The threads that share the ordering, the arithmetic and the sweeps. Any number gives the same bits. Default: 1, or those of `solve`. */
  readonly threads?: number;
}

export interface CholeskyOptions extends FactorizationOptions, NumericOptions {
  /** Decides the fill, and so the memory and the time. Default: `amd({ score: "fill" })`, or `dissection()` where it pays. */
  readonly ordering?: Ordering;
  /** It matters only in single precision, whose range is narrow. Default: `none()`, and `diagonal()` there. */
  readonly scaling?: Scaling;
  /** The number of constraint rows of a saddle-point matrix, which come last. Default: they are found from the diagonal. */
  readonly constraints?: number;
}

const checks = /* @__PURE__ */ (() => ({
  ordering: optional(orderingCheck(natural(), { amd, dissection })),
  scaling: optional(scalingCheck(none(), normScalings)),
  constraints: optional(count),
  repair: withDefault(false, flag),
  indefinite: withDefault(false, flag),
  precision: precisionCheck,
  threads: optional(positiveCount),
}))();

export function readSettings(caller: string, options: unknown): CholeskyOptions {
  return readOptions(caller, options, checks);
}

/** The options of an analysis's `factor`, which default to those of the analysis. */
export function readNumericOptions(
  options: unknown,
  { repair, indefinite, precision, threads }: NumericOptions,
): NumericOptions {
  return readOptions("factor", options, {
    repair: withDefault(repair, optional(flag)),
    indefinite: withDefault(indefinite, optional(flag)),
    precision: withDefault(precision, optional(precisionCheck)),
    threads: withDefault(threads, checks.threads),
  });
}
