import {
  bytesToEstimatePositions,
  countModes,
  type Description,
  loadByNodes,
  measureStencil,
  type Model,
  type Modes,
  placeModes,
  rotatingDimension,
} from "@ichol/model/internal";
import {
  bytesOfBlocks,
  type LoadedMatrix,
  openBlocks,
  storeBlocks,
  type StoredBlocks,
  viewMatrix,
} from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { blockStage } from "./blocks.js";
import type { Budget } from "./budget.js";
import { unitsKernels } from "./generated/units.js";
import type { Stage } from "./level.js";
import { firstScalarStage } from "./scalar.js";
import { factorStiffPart, type StiffPart } from "./stiff.js";
import { inNaturalUnits, mostNegativeShare, type Scaled } from "./units.js";

/** The rows of a matrix that resists the constant by more than this on average have other near-null vectors, or none. */
export const largestMeanRowSum = 0.1;

/** The start of a hierarchy, which is that of sign·U·A·U. */
export interface Finest {
  readonly stage: Stage;
  readonly stiffPart?: StiffPart;
  readonly sign: number;
  /** The diagonal of U, if it is not the identity. */
  readonly units?: Address;
  /** The blocks of the matrix, if they were made for the hierarchy and are not shared with the caller's. */
  readonly ownBlocks?: StoredBlocks;
  /** Whether the near-null vectors are all that B has, as far as its row sums show. */
  readonly fits: boolean;
  readonly notes: readonly string[];
}

/** The model's near-null vectors, without the unknowns that are fixed in place. */
function writeModes(workspace: Workspace, budget: Budget, { B, rowSums }: Scaled, description: Description): Modes {
  const { n, columnStart, values } = B;
  budget.take(8 * countModes(n, description) * n);
  const modes = placeModes(workspace, n, description);
  const { width, rows } = modes;
  workspace.parallel(unitsKernels, "clearFixed", workspace.partsFor(n), n, columnStart, values, rowSums, width, rows);
  workspace.free(rowSums);
  return modes;
}

function notesOn({ B, guessed }: Scaled, model: Description): string[] {
  const notes: string[] = [];
  if (guessed) {
    notes.push(
      `The constant is far from the matrix's null space, so multigrid estimated a near-null vector. If the matrix was scaled, give the true one as "nearNullSpace".`,
    );
  }
  if (model.coordinates && (model.nearNullSpace || rotatingDimension(B.n, model) === 0)) {
    const reason = model.nearNullSpace
      ? `"nearNullSpace" takes their place`
      : `nodes of ${model.blockSize} unknowns do not rotate`;
    notes.push(`Multigrid did not use "coordinates", since ${reason}.`);
  }
  return notes;
}

/** Whether the rows of B annihilate the translations, but for those at supports, or are dominated by their diagonal. */
function fitsTranslations({ rows }: Model, { negativeShare, hasReversed, guessed, units }: Scaled): boolean {
  const resistsLittle = rows.meanRowSum <= largestMeanRowSum || rows.dominance > -1e-6 || units !== undefined;
  return resistsLittle && !guessed && !hasReversed && negativeShare <= mostNegativeShare;
}

export function finestStage(workspace: Workspace, budget: Budget, given: LoadedMatrix, model: Model): Finest {
  const { blockSize: size, nearNullSpace: vectors } = model.byNodes;
  if (model.nodes.slots) {
    budget.take(12 * given.entries + 12 * given.n);
    budget.require(12 * given.entries);
  }
  const A = loadByNodes(workspace, given, model.nodes);
  const isScalar = size === 1 && (!vectors || (vectors.length === 1 && !vectors[0].includes(0)));
  const scaled = inNaturalUnits(workspace, budget, A, model, isScalar ? vectors?.[0] : undefined);
  const { B, sign, units } = scaled;
  const { hasFlatCells } = B === given ? model.stencil : measureStencil(viewMatrix(workspace, B), size);
  const fits = vectors !== undefined || fitsTranslations(model, scaled);
  const stiffPart =
    size > 3 || (model.rows.isNetwork && size === 1) ? undefined : factorStiffPart(budget, scaled, size);
  const common = { sign, units, stiffPart, notes: notesOn(scaled, model.byNodes) };
  // A scalar level has single precision, which loses couplings that cancel. It finds its diagonal from its row sums, which
  // is not accurate if they are far larger.
  if (isScalar && !hasFlatCells && !stiffPart && scaled.negativeShare < 1)
    return { ...common, fits, stage: firstScalarStage(workspace, budget, B, scaled.rowSums) };

  const shared = B.blocks?.size === size ? B.blocks : undefined;
  const blocks = shared ?? storeBlocks(workspace, B, size, (shape) => budget.take(bytesOfBlocks(shape)));
  if (!shared) budget.own(() => blocks.store.release());
  const opened = openBlocks(workspace, blocks);
  if (model.mayEstimatePositions) budget.require(bytesToEstimatePositions(opened));
  const description: Description = isScalar
    ? { blockSize: 1 }
    : { ...model.byNodes, coordinates: model.positions(opened) };
  const modes = writeModes(workspace, budget, scaled, description);
  const byPull = isScalar || (hasFlatCells && !vectors && size <= 3);
  const stage = blockStage(workspace, budget, opened, { ...modes, byPull }, blocks);
  // Estimated rotations strain a solid more than weak supports resist them.
  const isTooRough = model.mayEstimatePositions && model.pieces.hasWeakSupport;
  const hasRotations = size === 1 || vectors !== undefined || (description.coordinates !== undefined && !isTooRough);
  return { ...common, fits: fits && hasRotations, stage, ownBlocks: shared ? undefined : blocks };
}
