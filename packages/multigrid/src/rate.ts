// How fast multigrid will converge on a model, told before anything is built.
import type { Model } from "@ichol/model/internal";
import { entriesOf } from "@ichol/sparse/internal";
import { largestMeanRowSum } from "./finest.js";

export interface Rate {
  readonly iterationsPerDigit: number;
  /** Whether the coarse levels will have the vectors that the matrix nearly annihilates. */
  readonly hasNearNullSpace: boolean;
}

/** The iterations for each digit where all goes well, and the variance of the stencil up to which it does. */
const [diffusion, solid] = [
  { perDigit: 3.5, variance: 0.3 },
  { perDigit: 4, variance: 0.5 },
];

/** The iterations for each digit that estimated positions add. In a plane they are right for linear elements only. */
const withoutCoordinates = { plane: 4, space: 1 };

/** Piecewise rigid motions cannot bend, so frames and shells stall even with their rotations. */
const perDigit = { withAngles: 40, withoutVectors: 80 };

/** With a smaller share of couplings of the wrong sign, a scalar matrix is nearly a network, on which the rate is sure. */
const leastContraryShare = 0.02;

/** Cells that are flat along the mesh have more such couplings than this. Anisotropy across it has fewer, and stalls. */
const flatContraryShare = 0.15;

/** A network with fewer entries per column is nearly a tree. Its aggregates are small, and its levels many. */
const nearTree = { entries: 2.4, slowdown: 1.7 };

const withoutVectors = { iterationsPerDigit: perDigit.withoutVectors, hasNearNullSpace: false };

/** What the row sums alone tell, for a matrix whose nodes are not worth looking for. */
export function predictRateFromRows({ rows }: Model): Rate {
  if (rows.meanRowSum > largestMeanRowSum) return withoutVectors;
  return { iterationsPerDigit: (rows.isNetwork ? diffusion : solid).perDigit, hasNearNullSpace: true };
}

export function predictRate(model: Model): Rate {
  const { blockSize: size, coordinates, nearNullSpace } = model.byNodes;
  const dimension = coordinates ? coordinates.length / model.nodes.count : 3;
  const hasAngles = size === 6 || (size === 3 && dimension === 2);
  const isGiven = nearNullSpace !== undefined || (coordinates !== undefined && size > 1);
  if (!isGiven && (hasAngles || model.rows.meanRowSum > largestMeanRowSum)) return withoutVectors;
  if (hasAngles) return { iterationsPerDigit: perDigit.withAngles, hasNearNullSpace: true };
  const estimating = !model.mayEstimatePositions ? 0 : size === 2 ? withoutCoordinates.plane : withoutCoordinates.space;
  const best = size === 1 ? diffusion.perDigit : solid.perDigit + estimating;
  const iterationsPerDigit = best * slowdownOf(model, size);
  return { iterationsPerDigit: Math.min(iterationsPerDigit, perDigit.withoutVectors), hasNearNullSpace: true };
}

/** How many times the best iterations a model takes. It grows about with the cube of the stencil's variance. */
function slowdownOf(model: Model, size: number): number {
  if (model.rows.isNetwork) return entriesOf(model.matrix) < nearTree.entries * model.matrix.n ? nearTree.slowdown : 1;
  const { variance, contraryShare, hasFlatCells } = model.stencil;
  const followsMesh = hasFlatCells && contraryShare > flatContraryShare;
  if (size === 1 && (followsMesh || contraryShare < leastContraryShare)) return 1;
  // Aggregates follow the flat cells of a solid too, but estimated positions are far off on them.
  const best = (size === 1 ? diffusion : solid).variance * (hasFlatCells && model.nodes.coordinates ? 2 : 1);
  return Math.max(1, variance / best) ** 3;
}
