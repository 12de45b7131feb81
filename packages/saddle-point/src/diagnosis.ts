// What kind of problem the blocks come from. That tells which of A and the Schur complement C + B·A⁻¹·Bᵀ is like a
// Laplacian, and needs multigrid, and which is like its diagonal (Benzi, Golub and Liesen 2005, section 10.1.3).
import { seededRandom } from "@ichol/core/internal";
import { jacobi } from "@ichol/factor";
import { cg } from "@ichol/krylov";
import type { Model } from "@ichol/model/internal";
import { multiply } from "@ichol/sparse";
import { loadGeneral } from "@ichol/sparse/internal";
import { release, withWorkspace } from "@ichol/wasm/internal";
import type { Blocks } from "./blocks.js";
import { blocksKernels, censusLayout } from "./generated/blocks.js";
import { placeColumns } from "./partition.js";

/**
 * - `"stokes"`: A is a stiffness, and the Schur complement is like a diagonal.
 * - `"darcy"`: A is like its diagonal, and the Schur complement is like a Laplacian.
 * - `"border"`: the constraints are so few that the Schur complement can be formed.
 */
export type Form = "stokes" | "darcy" | "border";

export interface Diagnosis {
  readonly form: Form;
  /** How well the matrix fits that form: fully, in all that does not depend on the units, or not at all. */
  readonly fit: "good" | "plausible" | "poor";
  /** In Stokes form: the part of A's diagonal that is a mass, as in a time step, if that matters. Otherwise 0. */
  readonly mass: number;
  /** The products that forming B·D⁻¹·Bᵀ takes. */
  readonly pairs: number;
}

/**
 * Each constraint of a border costs one application of the primal preconditioner to set up. A short one is always worth
 * that, and a long one if the constraints are too few to be a divergence.
 */
const borderLength = { short: 24, long: 500 };

/** The rows of a stiffness nearly annihilate the constant: their mean relative sum is at most this. */
const stiffRowSum = 0.1;

/** So many steps of CG find an eigenvalue of D⁻¹·A below this if A is a stiffness, in whatever units. */
const probe = { steps: 10, leastEigenvalue: 0.12 };

/** The pressures for each velocity that pairs of elements have. */
const constraintShare = { least: 1 / 40, most: 0.75 };

function isLikeItsDiagonal({ A, inverseDiagonal }: Blocks): boolean {
  if (A.values.length === A.n) return true;
  const random = seededRandom(1);
  const b = inverseDiagonal.map((inverse) => (random() - 0.5) / Math.sqrt(inverse));
  const preconditioner = jacobi(A);
  const { eigenvalues } = cg(A, b, { preconditioner, maxIterations: probe.steps });
  release(preconditioner);
  return (eigenvalues?.smallest ?? 0) > probe.leastEigenvalue;
}

/** A mass matters once it outweighs the stiffness of the smoothest motions, which is about 1/n of the diagonal in a plane. */
const leastMass = 50;

/**
 * A stiffness has row sums of zero, so they show the mass. A low quantile of a sample passes over the supports, and is
 * not positive if the sums come from the units.
 */
function massShare({ A, inverseDiagonal }: Blocks): number {
  const [sums, samples] = [multiply(A, new Float64Array(A.n).fill(1)), 500];
  const random = seededRandom(2);
  const rows = Array.from({ length: samples }, () => Math.floor(random() * A.n));
  const share = Float64Array.from(rows, (i) => sums[i] * inverseDiagonal[i]).sort()[0.3 * samples];
  return share * A.n > leastMass && share < 1 ? share : 0;
}

/** `primal` is the model of A. */
export function diagnose(blocks: Blocks, primal: Model): Diagnosis {
  const { B, rows } = blocks;
  const { reached, short, balanced, pairs } = withWorkspace((workspace) => {
    const census = workspace.record(censusLayout, { reached: 0, short: 0, balanced: 0, pairs: 0 });
    workspace.load(blocksKernels).surveyColumns(B.columns, placeColumns(workspace, loadGeneral(workspace, B)), census);
    return workspace.read(censusLayout, census);
  });
  const [hasFewExtras, share] = [rows.extra.length <= borderLength.short, B.rows / B.columns];
  // A divergence reaches all velocities that are not fixed, and the gradient of a constant pressure is zero away from the boundary.
  const mayBeDivergence =
    hasFewExtras && reached > B.columns / 3 && share >= constraintShare.least && share <= constraintShare.most;
  if (B.rows <= borderLength.short || (B.rows <= borderLength.long && share < constraintShare.least)) {
    return { form: "border", fit: hasFewExtras ? "good" : "poor", mass: 0, pairs };
  }
  const isDivergence = mayBeDivergence && balanced > reached / 2;
  const isStiffness = primal.rows.meanRowSum <= stiffRowSum;
  if (isStiffness || !isLikeItsDiagonal(blocks)) {
    const mass = isDivergence ? massShare(blocks) : 0;
    const fit = isStiffness && isDivergence ? "good" : mayBeDivergence ? "plausible" : "poor";
    return { form: "stokes", fit, mass, pairs };
  }
  // Columns of two entries make the Schur complement the Laplacian of a graph, whatever the units of its rows.
  const isNetwork = hasFewExtras && short === reached;
  return { form: "darcy", fit: isDivergence ? "good" : isNetwork ? "plausible" : "poor", mass: 0, pairs };
}
