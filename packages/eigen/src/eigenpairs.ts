import type { ComplexMatrix, ComplexVector, LinearOperator, SymmetricMatrix } from "@ichol/core";
import { isOperator, orderOf } from "@ichol/krylov/internal";
import { loadMatrix } from "@ichol/sparse/internal";
import { complexEigenpairs } from "./complex.js";
import { type ComplexEigenOptions, type EigenOptions, isComplex, readSettings } from "./options.js";
import { readMass } from "./pencil/mass.js";
import type { EigenResult } from "./result.js";
import { solvePencil } from "./solution.js";

/** The same for a complex Hermitian matrix. */
export function eigenpairs(K: ComplexMatrix, options: ComplexEigenOptions): EigenResult<ComplexVector>;
/**
 * The `count` lowest eigenpairs of K·v = λ·M·v, or the largest, or those nearest to a value. Look at the result's
 * `status`: only `"converged"` means that all of them meet the tolerance.
 */
export function eigenpairs(K: SymmetricMatrix | LinearOperator, options: EigenOptions): EigenResult;
export function eigenpairs(
  K: SymmetricMatrix | LinearOperator | ComplexMatrix,
  options: EigenOptions | ComplexEigenOptions,
): EigenResult<Float64Array | ComplexVector> {
  const settings = readSettings(options);
  if (isComplex(K)) return complexEigenpairs(K, settings);
  return solvePencil(settings, (workspace) => {
    const n = isOperator(K) ? orderOf(K) : loadMatrix(workspace, K).n;
    return { kind: "real", K, M: settings.mass === undefined ? undefined : readMass(settings.mass, n) };
  });
}
