import {
  bytesToEstimatePositions,
  countModes,
  type Description,
  type Model,
  type Modes,
  placeModes,
  rotatingDimension,
} from "@ichol/model/internal";
import { bytesOfBlocks, type LoadedMatrix, openBlocks, storeBlocks, type StoredBlocks } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { blockStage } from "./blocks.js";
import type { Budget } from "./budget.js";
import { unitsKernels } from "./generated/units.js";
import type { Stage } from "./level.js";
import { firstScalarStage } from "./scalar.js";
import { inNaturalUnits, type Scaled } from "./units.js";

/** The start of a hierarchy, which is that of sign·U·A·U. */
export interface Finest {
  readonly stage: Stage;
  readonly sign: number;
  /** The diagonal of U, if it is not the identity. */
  readonly units?: Address;
  /** The blocks of the matrix, if they were made for the hierarchy and are not shared with the caller's. */
  readonly ownBlocks?: StoredBlocks;
  readonly notes: readonly string[];
}

/** The model's near-null vectors, without the unknowns that are fixed in place. */
function writeModes(workspace: Workspace, budget: Budget, { B, rowSums }: Scaled, description: Description): Modes {
  const { n, columnStart, values } = B;
  budget.take(8 * countModes(n, description) * n);
  const modes = placeModes(workspace, n, description);
  const { width, rows } = modes;
  workspace.parallel(unitsKernels, "clearHeld", workspace.partsFor(n), n, columnStart, values, rowSums, width, rows);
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

export function finestStage(workspace: Workspace, budget: Budget, A: LoadedMatrix, model: Model): Finest {
  const { blockSize: size, nearNullSpace: given } = model.description;
  const isScalar = size === 1 && (!given || (given.length === 1 && !given[0].includes(0)));
  const scaled = inNaturalUnits(workspace, A, size, !given, isScalar ? given?.[0] : undefined);
  const { B, sign, units } = scaled;
  if (units) budget.take(8 * (B.entries + B.n));
  const notes = notesOn(scaled, model.description);
  // A scalar level finds its diagonal from its row sums, which is not accurate if they are far larger.
  if (isScalar && scaled.negativeShare < 1)
    return { sign, units, notes, stage: firstScalarStage(workspace, budget, B, scaled.rowSums) };

  const shared = B.blocks?.size === size ? B.blocks : undefined;
  const blocks = shared ?? storeBlocks(workspace, B, size, (shape) => budget.take(bytesOfBlocks(shape)));
  if (!shared) budget.own(() => blocks.store.release());
  const opened = openBlocks(workspace, blocks);
  if (model.mayEstimatePositions) budget.require(bytesToEstimatePositions(opened));
  const description = isScalar ? { blockSize: 1 } : { ...model.description, coordinates: model.positions(opened) };
  const modes = writeModes(workspace, budget, scaled, description);
  const stage = blockStage(workspace, budget, opened, modes, blocks);
  return { sign, units, notes, stage, ownBlocks: shared ? undefined : blocks };
}
