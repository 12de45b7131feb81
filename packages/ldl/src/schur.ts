import { IcholError, type SymmetricMatrix } from "@ichol/core";
import { rowName } from "@ichol/core/internal";
import { condense, sparseNullVectors, splitMatrix } from "@ichol/factor/internal";
import { linearCombination } from "@ichol/sparse";
import { readIndices, readMatrix } from "@ichol/sparse/internal";
import { release, withWorkspace } from "@ichol/wasm/internal";
import type { LdlFactor } from "./factor.js";
import { ldl } from "./ldl.js";
import { type LdlFactorOptions, readFactorOptions } from "./options.js";

/** The place of each unknown in an order that ends with the boundary. */
function boundaryLast(n: number, boundary: ArrayLike<number>): Int32Array {
  const position = new Int32Array(n).fill(-1);
  for (let index = 0; index < boundary.length; index++) {
    const i = boundary[index];
    if (position[i] >= 0) {
      const message = `boundary[${position[i]}] and boundary[${index}] are both ${i}, but an unknown may be listed only once.`;
      throw new IcholError("invalid-argument", message, { argument: "boundary", index });
    }
    position[i] = index;
  }
  for (let i = 0, next = 0; i < n; i++) position[i] = position[i] < 0 ? next++ : n - boundary.length + position[i];
  return position;
}

function requireRegular(factor: LdlFactor, position: Int32Array): void {
  const [motion] = sparseNullVectors(factor, 1) ?? [];
  if (!motion) return;
  const sizes = motion.values.map(Math.abs);
  const row = position.indexOf(motion.indices[sizes.indexOf(sizes.reduce((most, size) => Math.max(most, size)))]);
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
  const position = boundaryLast(n, readIndices(boundary, "boundary", [n, n]));
  const settings = readFactorOptions(options, {}, "schurComplement");
  return withWorkspace((workspace) => {
    const { A, B, C } = splitMatrix(K, position, n - boundary.length);
    const factor = ldl(A, settings);
    workspace.defer(() => release(factor));
    requireRegular(factor, position);
    return linearCombination(1, C, 1, condense(factor, B));
  }, settings.threads);
}
