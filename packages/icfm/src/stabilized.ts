// J. Scott and M. Tůma, HSL_MI28: an efficient and robust limited-memory incomplete Cholesky factorization code,
// ACM Trans. Math. Software 40 (2014).

import type { SparseFactor, SymmetricMatrix } from "@ichol/core";
import { readOptions } from "@ichol/core/internal";
import type { FactorStorage, NormScalingName, StabilizedOptions, StabilizedReport, WithNames } from "@ichol/factor";
import { singleBlock, stabilizedChecks, stabilizedFactor, storageOf } from "@ichol/factor/internal";

export interface StabilizedFactor extends SparseFactor, StabilizedReport {
  refactor(A: SymmetricMatrix): StabilizedFactor;
}

/**
 * Limited-memory incomplete Cholesky in which the next largest entries of each column, after those that L keeps, go
 * on updating later columns. The factor is definite: negative if A's diagonal is, and otherwise positive.
 */
export function stabilized(
  A: SymmetricMatrix,
  options?: WithNames<StabilizedOptions, "sloan" | "rcm", NormScalingName>,
): StabilizedFactor {
  const settings = readOptions("stabilized", options, stabilizedChecks());
  return stabilizedFactor("stabilized", A, settings, singleBlock(A), {});
}

/** The most that `stabilized` can need with these options. It takes constant time. */
export function stabilizedStorage(
  A: SymmetricMatrix,
  options?: WithNames<StabilizedOptions, "sloan" | "rcm", NormScalingName>,
): FactorStorage {
  return storageOf(A, readOptions("stabilizedStorage", options, stabilizedChecks()));
}
