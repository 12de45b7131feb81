import type { Factor, SparseFactor, SymmetricMatrix } from "@ichol/core";
import { readOptions } from "@ichol/core/internal";
import { withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { jacobiKernels } from "./generated/jacobi.js";
import { sparseFactor } from "./object/create.js";
import { commonChecks, type SparseFactorOptions, type WithNames } from "./preparation/options.js";
import type { Plan } from "./preparation/plan.js";
import { prepare, prepareAgain, type Prepared } from "./preparation/prepare.js";

function build(workspace: Workspace, { B, pivots, summary, plan }: Prepared): SparseFactor {
  const d = workspace.doubles(B.n);
  const zeros = workspace.load(jacobiKernels).jacobiDiagonal(B.n, B.columnStart, B.rowIndex, B.values, d);
  if (zeros > 0) summary.notes.push(`The diagonal is zero in ${zeros} of the rows, whose pivots are estimates.`);
  return sparseFactor(workspace, { ...pivots, d }, { name: "jacobi", ...summary, shifts: [0], refactor: again(plan) });
}

function again(plan: Plan): Factor["refactor"] {
  return (A) => withWorkspace((workspace) => build(workspace, prepareAgain(workspace, A, plan)));
}

/**
 * The Jacobi preconditioner: the diagonal of A, with its signs. A zero there is replaced by −Σⱼ aᵢⱼ²/aⱼⱼ, which suits a
 * constraint row, or else by 1. The options, by default natural order and no scaling, only change how it is exported.
 */
export function jacobi(A: SymmetricMatrix, options?: WithNames<SparseFactorOptions>): SparseFactor {
  const settings = readOptions("jacobi", options, commonChecks());
  return withWorkspace((workspace) => build(workspace, prepare(workspace, A, settings)));
}
