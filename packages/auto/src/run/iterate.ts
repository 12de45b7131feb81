// One solve: it starts with the selection's preconditioner, and goes on from its x with a stronger one whenever the
// policy says so.
import {
  accept,
  type Assessment,
  conclude,
  equationsOf,
  Goal,
  isAtRoundingLevel,
  type Judgement,
  type System,
  WeightedProjection,
} from "@ichol/accuracy/internal";
import type { KrylovResult } from "@ichol/krylov";
import type { Workspace } from "@ichol/wasm/internal";
import { aboutCoordinates, advise } from "../advice.js";
import type { RunOptions } from "../options/types.js";
import type { Outcome } from "../result.js";
import { applied, attempt, oneSolve, revealsError, type Task } from "./attempt.js";
import { AttemptLog } from "./attempt-log.js";
import type { BuiltPreconditioner } from "./build.js";
import type { Selection } from "./selection.js";

function systemOf(
  workspace: Workspace,
  { A, survey: { hasWeakRegion } }: Selection,
  { nullSpace }: BuiltPreconditioner,
): System {
  const equations = equationsOf(workspace, A);
  const isWeighted = hasWeakRegion && nullSpace.dimension > 0;
  const projection = isWeighted ? new WeightedProjection(nullSpace, equations.roots()) : undefined;
  return { A, equations, nullSpace, hasWeakRegion, projection };
}

/** Whether a region of a network is supported so weakly that the complete factor found it floating. */
function isTooWeakForDoubles({ survey }: Selection, { hasUnexplainedPivots }: BuiltPreconditioner): boolean {
  return survey.isNetwork && survey.hasWeakRegion && hasUnexplainedPivots;
}

function assess({ selection, goal }: Task, built: BuiltPreconditioner, x: Float64Array): Assessment {
  const assessment = goal.assess(x, revealsError(built) ? applied(goal, built) : undefined);
  return isTooWeakForDoubles(selection, built) ? { ...assessment, estimatedError: 1 } : assessment;
}

/** The preconditioner to go on with after a solver has given up, if any. It is the same if another solver may succeed. */
function recover(
  { selection, goal, solves }: Task,
  built: BuiltPreconditioner,
  { status }: KrylovResult,
  assessment: Assessment,
): BuiltPreconditioner | undefined {
  const { solver } = selection.settings;
  const hasBothSigns =
    status === "indefinite-matrix" || (status === "indefinite-preconditioner" && built.candidate.role === "complete");
  const event = {
    type: "gave-up",
    lacksEstimate: goal.tolerances.isAsGoodAsDoubles(assessment) && assessment.estimatedError === undefined,
    // A stronger preconditioner may gain a digit on rounding, but no more.
    isBelowRounding: assessment.relativeResidual > 10 * goal.target && isAtRoundingLevel(assessment),
    isIndefinite: built.hasUnexplainedPivots ? !solver?.needs.includes("matrix") : hasBothSigns && !solver,
  } as const;
  return selection.carryOut(selection.ask(event, solves));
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

/** What follows an attempt: another preconditioner, or the end of the solve with its x. */
type Sequel = { readonly next: BuiltPreconditioner } | (Judgement & { readonly failure?: Assessment });

/** A solver has met its aim. With multigrid, it goes on to a lower one if the error may still be large. */
function afterConverging({ goal, log }: Task, built: BuiltPreconditioner, result: KrylovResult): Sequel {
  const { x, eigenvalues } = result;
  const accuracy = goal.accuracyOfConverged(result);
  const mayGoOn = log.iterationsLeft > 0 && revealsError(built) && built.candidate.role !== "complete";
  const M = mayGoOn && applied(goal, built);
  const goesOn = M && eigenvalues && goal.tightenFor(x, accuracy, M, eigenvalues.smallest);
  return goesOn ? { next: built } : { x, status: "converged", accuracy };
}

function sequel(task: Task, built: BuiltPreconditioner, result: KrylovResult): Sequel {
  const { selection, goal, log } = task;
  const { x } = result;
  const isSound = result.status === "converged" && !isTooWeakForDoubles(selection, built);
  if (isSound) return afterConverging(task, built, result);
  const status = result.status === "converged" ? "stagnated" : result.status;
  const assessment = assess(task, built, x);
  if (status === "aborted") return { x, status, accuracy: assessment, failure: assessment };
  const accepted = accept(goal, x, assessment);
  if (accepted) return accepted;
  const mayGoOn = log.iterationsLeft > 0;
  const next = mayGoOn ? recover(task, built, result, assessment) : undefined;
  if (next) return { next };
  const best = mayGoOn ? bestSolution(task, result) : x;
  const failure = best === x ? assessment : goal.assess(best);
  return { x: best, status, accuracy: failure, failure };
}

/** Solves for b. `workspace` holds the selection's matrix. */
export function iterate(
  workspace: Workspace,
  selection: Selection,
  b: Float64Array,
  run: RunOptions,
  workload = oneSolve,
): Outcome {
  const log = new AttemptLog(b.length, run);
  const newTask = (built: BuiltPreconditioner): Task => ({
    ...workload,
    selection,
    goal: new Goal(systemOf(workspace, selection, built), b, run),
    run,
    log,
  });

  for (let built = selection.current(workload.solves), task = newTask(built), x0 = run.x0; ;) {
    const { result, verdict } = attempt(task, built, x0);
    const then = verdict ? { next: selection.switchTo(selection.candidateOf(verdict)) } : sequel(task, built, result);
    if (!("next" in then)) {
      const notes = [...selection.notes, ...built.notes, ...aboutCoordinates(selection, log)];
      const conclusion = conclude(then, task.goal, b, selection.settings.permutation);
      const outcome = log.conclude({ ...result, x: then.x }, conclusion, built.summary, notes);
      if (!then.failure || outcome.advice) return outcome;
      return { ...outcome, advice: advise(outcome, then.failure, selection) };
    }
    built = then.next;
    const hasNewNullVectors = built.nullSpace.dimension !== task.goal.system.nullSpace.dimension;
    if (hasNewNullVectors) {
      task = newTask(built);
      log.forgetBest();
    }
    // A complete factor gains a fixed number of digits, so it starts from zero if that has the smaller residual.
    const isWorseThanZero = built.candidate.role === "complete" && !run.x0 && result.relativeResidual > 1;
    x0 = hasNewNullVectors || isWorseThanZero ? run.x0 : result.x;
  }
}
