// C.-J. Lin and J. J. Moré, Incomplete Cholesky factorizations with limited memory, SIAM J. Sci. Comput. 21 (1999).

import type { SparseFactor, SymmetricMatrix } from "@ichol/core";
import { limit, oneOf, readOptions, withDefault } from "@ichol/core/internal";
import type { FactorStorage, NormScalingName, ShiftOptions, SparseFactorOptions, WithNames } from "@ichol/factor";
import {
  commonChecks,
  limitedFactor,
  type LimitedSettings,
  normScalings,
  scalingCheck,
  shiftChecks,
  storageOf,
} from "@ichol/factor/internal";
import { l2 } from "@ichol/scalings";

/** The options of `icfm`. The ordering defaults to the natural one, and the scaling to l2. */
export interface IcfmOptions extends SparseFactorOptions, ShiftOptions {
  /** The entries that a column of L may have beyond the matrix's. More cost memory and save iterations. Default: 5. */
  readonly fill?: number;
  /**
   * Whether `"all"` the entries of a column update the later pivots, or only those that are `"kept"`, which leaves the
   * pivots larger and often does a little better. Default: `"all"`.
   */
  readonly diagonalUpdate?: "all" | "kept";
}

export interface IcfmFactor extends SparseFactor {
  /** The attempts that had a shift other than zero. */
  readonly shiftsTried: number;
  refactor(A: SymmetricMatrix): IcfmFactor;
}

function readSettings(caller: string, options?: WithNames<IcfmOptions, never, NormScalingName>): LimitedSettings {
  const chosen = readOptions(caller, options, {
    fill: withDefault(5, limit),
    diagonalUpdate: withDefault("all", oneOf("all", "kept")),
    ...shiftChecks(),
    ...commonChecks(),
    scaling: scalingCheck(l2(), normScalings),
  });
  // Memory is the only reason to drop an entry.
  return {
    intermediate: 0,
    dropTolerance: 0,
    intermediateDropTolerance: 0,
    intermediateProducts: false,
    smallPivot: 0,
    ...chosen,
  };
}

/**
 * The incomplete Cholesky factorization of Lin and Moré. Each column keeps its largest entries, `fill` more than it has
 * in A, and the diagonal is shifted until that succeeds. So the factor is positive definite, whatever A is.
 */
export function icfm(A: SymmetricMatrix, options?: WithNames<IcfmOptions, never, NormScalingName>): IcfmFactor {
  const settings = readSettings("icfm", options);
  return limitedFactor(A, { name: "icfm", settings, report: ({ shifted }) => ({ shiftsTried: shifted.shiftsTried }) });
}

/** The most that `icfm` can need with these options. It takes constant time. */
export function icfmStorage(
  A: SymmetricMatrix,
  options?: WithNames<IcfmOptions, never, NormScalingName>,
): FactorStorage {
  return storageOf(A, readSettings("icfmStorage", options));
}
