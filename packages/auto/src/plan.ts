import type { MatrixKind, SymmetricMatrix } from "@ichol/core";
import { readSettings } from "./options/settings.js";
import type { SolveOptions } from "./options/types.js";
import { Problem } from "./problem.js";
import { solverFor } from "./run/solver.js";

export interface SolvePlan {
  readonly kind: MatrixKind;
  /** The constraint rows of a saddle-point matrix. */
  readonly constraints: number;
  /** What `solve` starts with, then the stronger ones that it takes if they promise less work, then the weaker ones. */
  readonly steps: readonly { readonly preconditioner: string; readonly solver: string; readonly reason: string }[];
}

/** What `solve` would use for a matrix, found without factoring it. */
export function planSolve(A: SymmetricMatrix, options?: SolveOptions): SolvePlan {
  const settings = readSettings("planSolve", A, options);
  const problem = new Problem(A, settings);
  try {
    return problem.open((_, selection) => {
      const first = selection.candidateOf(
        selection.ask({ type: "start" }, { solves: settings.run.components ?? 1, run: settings.run }),
      );
      const { kind, survey, list } = selection;
      const index = list.candidates.indexOf(first);
      const inTurn = [
        first,
        ...list.candidates.slice(index + 1),
        ...list.candidates.slice(0, Math.max(index, 0)).reverse(),
      ];
      // An analysis may have given several ways to make one candidate.
      const distinct = inTurn.filter(({ options }, k) => inTurn.findIndex((other) => other.options === options) === k);
      const steps = distinct.map(({ name, method, reason }) => ({
        preconditioner: name,
        solver: solverFor(kind, method, undefined, settings).name,
        reason,
      }));
      const { multipliers, border } = problem.reduction;
      if (multipliers.length === 0) return { kind, constraints: survey.constraints, steps };
      return { kind: "saddle-point", constraints: survey.constraints - border + multipliers.length, steps };
    });
  } finally {
    problem.release();
  }
}
