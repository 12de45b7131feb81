import type { Survey } from "@ichol/core";
import { entriesOf, loadMatrix } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import type { Model } from "./model.js";
import type { Supports } from "./pieces.js";
import type { Rows } from "./rows.js";

/** The survey that methods see, and what the choice and the test of the answer need besides. */
export interface FullSurvey
  extends Omit<Survey, "meanRowSum" | "hasWeakRegion">, Supports, Pick<Rows, "meanRowSum" | "dominance" | "isNetwork"> {
  readonly hasHubs?: boolean;
}

/** A graph that has hubs and yet under five neighbours a node has mostly trees and chains, which multigrid eliminates. */
function isMostlyTrees({ matrix }: Model): boolean {
  return entriesOf(matrix) < 3.5 * matrix.n;
}

/** A model as a plain record. Without `findsPieces`, nothing is said to float or to be weakly supported. */
export function survey(model: Model, findsPieces = true): FullSurvey {
  return withWorkspace((workspace) => {
    loadMatrix(workspace, model.matrix); // Once, for all the passes.
    const { kind, blocks } = model;
    const { meanRowSum, dominance, isNetwork } = model.rows;
    const { hasWeakRegion, floating } = findsPieces ? model.pieces : { hasWeakRegion: false, floating: undefined };
    const aliases = { meanHold: meanRowSum, hasWeakHold: hasWeakRegion };
    const common = {
      kind,
      constraints: blocks.constraints,
      meanRowSum,
      dominance,
      isNetwork,
      hasWeakRegion,
      floating,
      ...aliases,
    };
    if (kind === "saddle-point") return common;
    const { meshWidth, ...band } = model.band;
    // Where the diagonal dominates, hubs would change nothing.
    return {
      ...common,
      meshWidth,
      band,
      hasHubs: isNetwork && meshWidth === undefined && dominance < 0.1 && !isMostlyTrees(model) && model.hasHubs,
    };
  });
}
