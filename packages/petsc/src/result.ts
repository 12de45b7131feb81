import {
  aboutRounding,
  isAtRoundingLevel,
  noSolution,
  notUnique,
  type NullSpace,
  type Split,
} from "@ichol/accuracy/internal";
import type { SolveResult } from "@ichol/auto";
import type { Status } from "@ichol/core";
import { adviceOn } from "./advice.js";
import type { Solved } from "./driver.js";
import type { Goal, Point } from "./goal.js";

/** The result of `solve`. The solver and the preconditioner have PETSc's names, and each attempt is one call of PETSc. */
export interface PetscResult extends SolveResult {
  readonly engine: "petsc";
  readonly ranks: number;
}

/** Where a refinement has ended. */
interface Outcome {
  readonly b: Float64Array;
  readonly goal: Goal;
  readonly point: Point;
  /** For a singular matrix. */
  readonly range?: Split;
  readonly nullSpace: NullSpace;
  readonly calls: readonly Solved[];
}

const errorUnknown =
  "The residual meets the tolerance, but PETSc could not solve for a further correction, so the error is unknown.";

/** The note with which an x that has missed the goal is converged all the same, if it is. */
function excuseFor({ goal, point }: Outcome): string | undefined {
  const { relativeResidual, estimatedError } = point;
  if (estimatedError === undefined) return goal.excess(point) <= 1 ? errorUnknown : undefined;
  const isRight = goal.hasSmallError(point) && goal.tolerances.isAsGoodAsDoubles(point);
  return isRight ? aboutRounding(relativeResidual, estimatedError) : undefined;
}

export function verdictOn(ending: Status, outcome: Outcome): Pick<PetscResult, "status" | "notes" | "advice"> {
  const { b, goal, point, range, nullSpace, calls } = outcome;
  const excuse = ending === "converged" ? undefined : excuseFor(outcome);
  const status = excuse || goal.meetsTolerances(point) ? "converged" : ending;
  if (range && !range.isSmall && status !== "max-iterations") {
    return { status: "inconsistent", notes: [], advice: noSolution(b, range) };
  }
  if (status !== "converged") return { status, notes: [], advice: adviceOn(status, calls, isAtRoundingLevel(point)) };
  return { status, notes: [...(excuse ? [excuse] : []), ...(range ? [notUnique(nullSpace)] : [])] };
}
