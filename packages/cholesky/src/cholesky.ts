import type { SymmetricMatrix } from "@ichol/core";
import type { NormScalingName, WithNames } from "@ichol/factor";
import { Model } from "@ichol/model/internal";
import { loadMatrix } from "@ichol/sparse/internal";
import { requireMemory, withWorkspace } from "@ichol/wasm/internal";
import { analyze, type CholeskyAnalysis, predictLarge, withFactor } from "./analysis.js";
import { type CholeskyFactor, factorize } from "./factor.js";
import { type CholeskyOptions, readSettings } from "./options.js";

/** The size and the work of `cholesky(A, options)`, found without numeric work, and the means to go on. */
export function analyzeCholesky(
  A: SymmetricMatrix,
  options?: WithNames<CholeskyOptions, "amd" | "dissection", NormScalingName>,
): CholeskyAnalysis {
  const settings = readSettings("analyzeCholesky", options);
  return withFactor(A, settings, analyze(new Model(A), settings));
}

/**
 * The complete factorization L·D·Lᵀ of a definite matrix of either sign, or of a saddle-point matrix, so that `apply`
 * solves A·x = b. For any other matrix it throws a `breakdown` error that names the pivot.
 */
export function cholesky(
  A: SymmetricMatrix,
  options?: WithNames<CholeskyOptions, "amd" | "dissection", NormScalingName>,
): CholeskyFactor {
  const settings = readSettings("cholesky", options);
  return withWorkspace((workspace) => {
    loadMatrix(workspace, A); // Once for both phases.
    const model = new Model(A);
    const entryBytes = settings.precision === "single" ? 4 : 8;
    requireMemory(entryBytes * (predictLarge(model, settings)?.leastEntries ?? 0), "At the least, the complete factor");
    const { symbolic } = analyze(model, settings);
    return factorize(workspace, A, symbolic, symbolic.blocks, settings);
  }, settings.threads);
}
