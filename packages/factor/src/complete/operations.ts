import { IcholError } from "@ichol/core";
import { readVector } from "@ichol/core/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import type { FactorContents, Operations } from "../object/description.js";
import { openFactor } from "../object/stored.js";
import { inverseDiagonal, selectedInverse } from "./inverse.js";
import { requireRegular } from "./open.js";
import { update } from "./update.js";

/** L̄⁻ᵀ·D^(−1/2)·z, whose covariance is L̄⁻ᵀ·D⁻¹·L̄⁻¹ = A⁻¹. */
function sample(contents: FactorContents, z: unknown): Float64Array {
  const { factor, stored, description } = contents;
  const { n, inertia } = factor;
  const normal = readVector(z, "z", n);
  requireRegular(contents, "sample");
  if (inertia?.negative) {
    const message = `sample needs a positive definite matrix, but ${inertia.negative} of its ${n} eigenvalues are negative.`;
    throw new IcholError("breakdown", message);
  }
  return withWorkspace((workspace) => {
    const d = workspace.f64(openFactor(workspace, stored).d, n);
    return factor.solveUpper(normal.map((value, k) => value / Math.sqrt(d[k])));
  }, description.threads);
}

export const completeOperations: Operations = { inverseDiagonal, selectedInverse, sample, update };
