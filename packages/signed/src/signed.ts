// J. Scott and M. Tůma, On signed incomplete Cholesky factorization preconditioners for saddle-point systems,
// SIAM J. Sci. Comput. 36 (2014), as the manual of HSL MI30 specifies it.

import type { SparseFactor, SymmetricMatrix } from "@ichol/core";
import { count, nonNegative, optional, readOptions, withDefault } from "@ichol/core/internal";
import type { FactorStorage, NormScalingName, StabilizedOptions, StabilizedReport, WithNames } from "@ichol/factor";
import { findBlocks, stabilizedChecks, stabilizedFactor, storageOf } from "@ichol/factor/internal";

export interface SignedOptions extends StabilizedOptions {
  /** Says that the last so many rows are the constraints. Default: they are found from the diagonal, wherever they are. */
  readonly constraints?: number;
  /** The magnitude of the first shift to try on the constraint rows, as `shift` is on the others. Default: 0. */
  readonly constraintShift?: number;
}

export interface SignedFactor extends SparseFactor, StabilizedReport {
  /** The number of constraint rows. Their pivots have one sign, and the others have the other. */
  readonly constraints: number;
  refactor(A: SymmetricMatrix): SignedFactor;
}

type Settings = Required<Omit<SignedOptions, "constraints">> & Pick<SignedOptions, "constraints">;

function readSettings(caller: string, options?: WithNames<SignedOptions, "sloan" | "rcm", NormScalingName>): Settings {
  return readOptions(caller, options, {
    constraints: optional(count),
    constraintShift: withDefault(0, nonNegative),
    ...stabilizedChecks(),
  });
}

/**
 * The signed incomplete factorization L·D·Lᵀ of a saddle-point matrix K = ±[A Bᵀ; B −C], where A is positive definite
 * and C semidefinite. It preconditions GMRES as it is, and MINRES and SYMMLQ as L·|D|·Lᵀ.
 */
export function signed(
  K: SymmetricMatrix,
  options?: WithNames<SignedOptions, "sloan" | "rcm", NormScalingName>,
): SignedFactor {
  const settings = readSettings("signed", options);
  const blocks = findBlocks(K, settings.constraints);
  return stabilizedFactor("signed", K, settings, blocks, { constraints: blocks.constraints });
}

/** The most that `signed` can need with these options. It takes constant time. */
export function signedStorage(
  K: SymmetricMatrix,
  options?: WithNames<SignedOptions, "sloan" | "rcm", NormScalingName>,
): FactorStorage {
  return storageOf(K, readSettings("signedStorage", options));
}
