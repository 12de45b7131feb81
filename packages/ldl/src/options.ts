import type { FactorizationOptions, Ordering, Scaling } from "@ichol/core";
import { memoryCheck, optional, positiveCount, readOptions, withDefault } from "@ichol/core/internal";
import { normScalings, orderingCheck, scalingCheck } from "@ichol/factor/internal";
import { amd, dissection, natural } from "@ichol/orderings";
import { none } from "@ichol/scalings";

/** The options that may differ between the factorizations of one analysis. */
export interface LdlFactorOptions {
  /** The threads that share the arithmetic. Any number gives the same bits. Default: 1, or those of `solve`. */
  readonly threads?: number;
  /** The most bytes to have in use at once. Delayed pivots can need more than the analysis tells. Default: no limit. */
  readonly maxMemory?: number;
}

export interface LdlOptions extends FactorizationOptions, LdlFactorOptions {
  /**
   * Decides the fill, and is followed as far as stability allows. Default: as for `cholesky`, with each row whose
   * diagonal is too small kept beside a row that it can form a 2 × 2 pivot with.
   */
  readonly ordering?: Ordering;
  /** Decides which entries look large enough for pivots. Default: by the diagonal, and a matching if that is too small. */
  readonly scaling?: Scaling;
}

const checks = /* @__PURE__ */ (() => ({
  ordering: optional(orderingCheck(natural(), { amd, dissection })),
  scaling: optional(scalingCheck(none(), normScalings)),
  threads: optional(positiveCount),
  maxMemory: optional(memoryCheck),
}))();

export function readSettings(caller: string, options: unknown): LdlOptions {
  return readOptions(caller, options, checks);
}

/** The options of an analysis's `factor`, which default to those of the analysis. */
export function readFactorOptions(
  options: unknown,
  { threads, maxMemory }: LdlFactorOptions,
  caller = "factor",
): LdlFactorOptions {
  return readOptions(caller, options, {
    threads: withDefault(threads, checks.threads),
    maxMemory: withDefault(maxMemory, checks.maxMemory),
  });
}
