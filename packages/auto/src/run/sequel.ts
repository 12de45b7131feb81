// What follows an attempt: another one, or the end of the solve with its x.
import { accept, type Assessment, errorFrom, isAtRoundingLevel, type Judgement } from "@ichol/accuracy/internal";
import type { KrylovResult } from "@ichol/krylov";
import { applied, type Task } from "./attempt.js";
import type { BuiltPreconditioner } from "./build.js";
import { ownEstimate, seekEvidence } from "./verification.js";

export type Sequel =
  /** `limit` is the size to which the next attempt must lower the correction M⁻¹·r. */
  { readonly next: BuiltPreconditioner; readonly limit?: number } | (Judgement & { readonly failure?: Assessment });

/** How an attempt has ended. `limit` is what it had for the correction, if any. */
export interface Ending {
  readonly built: BuiltPreconditioner;
  readonly result: KrylovResult;
  readonly limit?: number;
}

/** An attempt that must lower the error aims this many times below the limit. */
const safety = 5;

/** For an x that satisfies its equations: accepts it, or asks for another attempt. Otherwise, gives its estimated error. */
function judge(
  task: Task,
  { built, result, limit }: Ending,
  assessment?: Assessment,
): Sequel | { estimatedError?: number } {
  const { selection, goal, log } = task;
  const { tolerances } = goal;
  const { x } = result;
  let measures = assessment ?? goal.measuresOfConverged(result);
  const converged = (estimatedError?: number): Sequel => ({ x, status: "converged", measures, estimatedError });
  if (!assessment && !goal.needsEvidence(measures.relativeResidual)) return converged();
  if (measures.bound !== undefined) return converged(measures.bound);
  if (built.hidesRegion) return { estimatedError: 1 };

  const { evidence, next } = seekEvidence(task, built, result, measures);
  if (next) return { next };
  // Multigrid's own estimate is no evidence that the error is small, but a large one is a reason to go on.
  const guide = evidence ?? (built.revealsError ? ownEstimate(task, built, result) : undefined);
  const correcting = guide && { M: applied(goal, built), isExact: built.isExact };
  if (correcting && !measures.correction) measures = assessment = goal.assess(x, correcting);
  const error = errorFrom(measures, guide);
  const excess = (error?.local ?? 0) / (built.revealsError ? tolerances.errorLimit : tolerances.boundLimit);
  if (result.status === "converged" && excess <= 1) return converged(evidence && error?.overall);
  if (excess > 1 && log.iterationsLeft > 0) {
    const lower = (measures.correction?.local ?? 0) / (safety * excess);
    if (result.status === "converged" && lower < (limit ?? Infinity) / 2) return { next: built, limit: lower };
    const event = { type: "unverified", iterations: log.iterations, isPlausible: false, wasProbed: true } as const;
    const stronger = guide?.isSharp ? undefined : selection.carryOut(selection.ask(event, task));
    if (stronger) return { next: stronger };
  }
  return accept(goal, x, assessment ?? goal.assess(x, correcting), evidence) ?? { estimatedError: error?.overall };
}

/** The preconditioner to go on with after a solver has given up, if any. It is the same if another solver may succeed. */
function recover(task: Task, { built, result }: Ending, assessment: Assessment): BuiltPreconditioner | undefined {
  const { selection, goal } = task;
  const { status } = result;
  const hasBothSigns =
    status === "indefinite-matrix" || (status === "indefinite-preconditioner" && built.candidate.role === "complete");
  const isNews = hasBothSigns && selection.kindWith(built) !== "indefinite";
  if (isNews) selection.learnIndefinite();
  const event = {
    type: "gave-up",
    hasOtherSolver: isNews && !selection.settings.solver && selection.kindWith(built) === "indefinite",
    lacksEstimate: goal.tolerances.isAsGoodAsDoubles(assessment),
    // A stronger preconditioner may gain a digit on rounding, but no more, and none is stronger than an exact one.
    isBelowRounding:
      assessment.relativeResidual > (built.isExact ? 1 : 10) * goal.target && isAtRoundingLevel(assessment),
  } as const;
  const verdict = selection.ask(event, task);
  return verdict.action === "stay" ? built : selection.carryOut(verdict);
}

/** An attempt ends at its last iterate, however large its residual. So after a failure, an earlier x may be better. */
function bestSolution({ goal, run, log }: Task, last: KrylovResult): Float64Array {
  if (last.relativeResidual <= goal.tolerances.residual) return last.x;
  const start = new Float64Array(last.x.length);
  if (run.x0) start.set(run.x0);
  goal.system.nullSpace.project(start);
  const candidates = [last, log.best ?? last, { x: start, relativeResidual: goal.assess(start).relativeResidual }];
  return candidates.reduce((best, other) => (other.relativeResidual < best.relativeResidual ? other : best)).x;
}

export function sequel(task: Task, ending: Ending): Sequel {
  const { goal, log } = task;
  const { x, status: given } = ending.result;
  let assessment = given === "converged" ? undefined : goal.assess(x);
  const isSolved =
    !assessment || (assessment.meetsResidual && assessment.meetsRows) || goal.tolerances.isAsGoodAsDoubles(assessment);
  const judged = isSolved && given !== "aborted" ? judge(task, ending, assessment) : {};
  if ("next" in judged || "status" in judged) return judged;

  assessment ??= goal.assess(x);
  const mayGoOn = log.iterationsLeft > 0 && given !== "aborted";
  const next = mayGoOn ? recover(task, ending, assessment) : undefined;
  if (next) return { next };
  const status = given !== "converged" ? given : mayGoOn ? "stagnated" : "max-iterations";
  const best = mayGoOn ? bestSolution(task, ending.result) : x;
  if (best === x) return { x, status, measures: assessment, failure: assessment, ...judged };
  const failure = goal.assess(best);
  return { x: best, status, measures: failure, failure };
}
