import { IcholError, type SymmetricMatrix } from "@ichol/core";
import { rowName } from "@ichol/core/internal";
import { condense, sparseNullVectors } from "@ichol/factor/internal";
import { linearCombination, submatrix } from "@ichol/sparse";
import { loadMatrix, readIndices, readMatrix } from "@ichol/sparse/internal";
import { release, withWorkspace } from "@ichol/wasm/internal";
import type { LdlFactor } from "./factor.js";
import { ldl } from "./ldl.js";
import { type LdlFactorOptions, readFactorOptions } from "./options.js";

/** The unknowns that the boundary leaves, in ascending order. */
function interiorOf(n: number, boundary: ArrayLike<number>): Int32Array {
  const placeOf = new Int32Array(n).fill(-1);
  for (let index = 0; index < boundary.length; index++) {
    const i = boundary[index];
    if (placeOf[i] >= 0) {
      const message = `boundary[${placeOf[i]}] and boundary[${index}] are both ${i}, but an unknown may be listed only once.`;
      throw new IcholError("invalid-argument", message, { argument: "boundary", index });
    }
    placeOf[i] = index;
  }
  const interior = new Int32Array(n - boundary.length);
  for (let i = 0, k = 0; i < n; i++) if (placeOf[i] < 0) interior[k++] = i;
  return interior;
}

function requireRegular(factor: LdlFactor, interior: Int32Array): void {
  const [motion] = sparseNullVectors(factor, 1) ?? [];
  if (!motion) return;
  const sizes = motion.values.map(Math.abs);
  const row = interior[motion.indices[sizes.indexOf(sizes.reduce((most, size) => Math.max(most, size)))]];
  const fault = `The matrix is singular with the boundary fixed: the unknown of ${rowName(row)} can still move freely.`;
  throw new IcholError("breakdown", `${fault} Support that part, or add the unknown to "boundary".`, { row });
}

/**
 * K with all unknowns but those of `boundary` eliminated, in the order of that list: Kbb − Kbi·Kii⁻¹·Kib, which
 * engineers call static condensation. K may be indefinite or singular, but Kii must not be singular. The result is dense
 * among the unknowns around each connected part of the interior.
 */
export function schurComplement(
  K: SymmetricMatrix,
  boundary: ArrayLike<number>,
  options?: LdlFactorOptions,
): SymmetricMatrix {
  const { n } = readMatrix(K, "K");
  const interior = interiorOf(n, readIndices(boundary, "boundary", [n, n]));
  const settings = readFactorOptions(options, {}, "schurComplement");
  return withWorkspace((workspace) => {
    loadMatrix(workspace, K); // So that a bad entry is named by its place in K.
    const factor = ldl(submatrix(K, interior), settings);
    workspace.defer(() => release(factor));
    requireRegular(factor, interior);
    return linearCombination(1, submatrix(K, boundary), 1, condense(factor, submatrix(K, boundary, interior)));
  }, settings.threads);
}
