// Incomplete Cholesky by level of fill or by drop tolerance, as the NAG Library's routine F11JAF specifies it.
import type { SparseFactor, SymmetricMatrix } from "@ichol/core";
import type { WithNames } from "@ichol/factor";
import {
  definiteBlock,
  type Plan,
  prepare,
  prepareAgain,
  type Prepared,
  signsOf,
  singleBlock,
  sparseFactor,
  twinColumnFormat,
} from "@ichol/factor/internal";
import { entriesOf, readMatrix } from "@ichol/sparse/internal";
import { withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { findPattern, type Pattern } from "./by-level.js";
import { eliminate } from "./eliminate.js";
import { markowitzPivots } from "./markowitz.js";
import { type LevelFillOptions, readSettings, requireRoom, type Settings } from "./options.js";

export interface LevelFillFactor extends SparseFactor {
  /** The pivots that were replaced. With many, the factor is a poor one: raise `level` or `diagonalBoost`. */
  readonly repairedPivots: number;
  refactor(A: SymmetricMatrix): LevelFillFactor;
}

function factor(workspace: Workspace, prepared: Prepared, settings: Settings, pattern?: Pattern): LevelFillFactor {
  const { B, pivots, summary, plan } = prepared;
  const { precision } = settings;
  const { L, d, shifts, repairedPivots } = eliminate(workspace, prepared, settings, pattern);
  if (repairedPivots > 0) summary.notes.push(`${repairedPivots} of the ${B.n} pivots had to be repaired.`);
  prepared.freeMatrix();
  const description = { name: "level-fill", ...summary, shifts, report: { repairedPivots } };
  const refactor = refactoring(plan, settings, pattern);
  return sparseFactor(
    workspace,
    { ...pivots, d, L, precision, format: twinColumnFormat },
    { ...description, refactor },
  ) as LevelFillFactor;
}

function refactoring(plan: Plan, settings: Settings, pattern?: Pattern): (A: SymmetricMatrix) => LevelFillFactor {
  return (A) => withWorkspace((workspace) => factor(workspace, prepareAgain(workspace, A, plan), settings, pattern));
}

/** Incomplete Cholesky with the fill of a level, or above a tolerance. With no options it is IC(0). */
export function levelFill(A: SymmetricMatrix, options?: WithNames<LevelFillOptions>): LevelFillFactor {
  const settings = readSettings(options);
  requireRoom(entriesOf(readMatrix(A)), settings);
  return withWorkspace((workspace) => {
    const ordering = settings.pivoting === "markowitz" ? markowitzPivots(A, settings) : settings.ordering;
    const prepared = prepare(
      workspace,
      A,
      { ordering, scaling: settings.scaling },
      signsOf(definiteBlock(workspace, A) ?? singleBlock(A)),
    );
    return factor(workspace, prepared, settings, findPattern(workspace, prepared.B, settings));
  });
}
