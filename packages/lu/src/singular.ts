// Whether a small pivot is rounding error. Its size cannot tell, since that error grows with all that was eliminated.
import { seededRandom } from "@ichol/core/internal";
import { type Address, vectorsOf, withWorkspace } from "@ichol/wasm/internal";
import type { Decomposition } from "./decomposition.js";
import { scalingKernels } from "./generated/scaling.js";
import { doublesIn, type Scaled } from "./matrix.js";

/** Rounding leaves no larger pivot in the place of a zero. */
const largestSuspect = 1e-6;

/** The change of the entries, as a part of each, that forming and factoring a matrix may amount to. */
const rounding = 4 * Number.EPSILON;

/**
 * Whether a change of each entry by its rounding error could make B singular. For a random r, x = B⁻¹·r and
 * y = B⁻ᵀ·x̄ are near the null vectors if there are any, and such a change moves yᵀ·B·x = ‖x‖² by ε·|y|ᵀ·|B|·|x|.
 * The errors of the factorization can be larger, and then show as a difference between the two sides.
 */
export function isSingularToRounding(B: Scaled, decomposition: Decomposition): boolean {
  if (decomposition.leastPivot > largestSuspect) return false;
  return withWorkspace((workspace) => {
    const { scatter, absoluteForm, realForm } = workspace.load(scalingKernels);
    const { solve, rowOrder, columnOrder } = decomposition.open(workspace);
    const [complex, length] = [Number(B.complex), doublesIn(B, B.n)];
    const [ones, z] = [workspace.doubles(B.n, 1), workspace.doubles(2 * length)];
    const solution = (transposed: boolean, order: Address): Address => {
      solve(z, transposed);
      const unpermuted = workspace.doubles(length);
      scatter(complex, B.n, order, ones, z, unpermuted);
      return unpermuted;
    };
    const random = seededRandom(1);
    for (let i = 0, r = workspace.f64(z, length); i < length; i++) r[i] = random() - 0.5;
    const x = solution(false, columnOrder);
    if (B.complex) for (let i = 1, parts = workspace.f64(z, length); i < length; i += 2) parts[i] = -parts[i];
    const y = solution(true, rowOrder);
    const square = vectorsOf(workspace, length).dot(x, x);
    const terms = [complex, B.n, B.columnStart, B.rowIndex, B.values, y, x] as const;
    return !(rounding * absoluteForm(...terms) < square && Math.abs(realForm(...terms) - square) < square / 10);
  });
}
