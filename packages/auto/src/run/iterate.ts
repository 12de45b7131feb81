// One solve: it starts with the selection's preconditioner, and goes on from its x with a stronger one whenever the
// policy says so.
import { conclude, equationsOf, Goal, type RowNames, type System, WeightedProjection } from "@ichol/accuracy/internal";
import type { KrylovResult } from "@ichol/krylov";
import type { Workspace } from "@ichol/wasm/internal";
import { advise } from "../advice.js";
import { aboutCoordinates, aboutUnknownError } from "../notes.js";
import type { RunOptions } from "../options/types.js";
import type { Outcome } from "../result.js";
import { attempt, firstLimit, oneSolve, type Task } from "./attempt.js";
import { AttemptLog } from "./attempt-log.js";
import type { BuiltPreconditioner } from "./build.js";
import type { Selection } from "./selection.js";
import { sequel, type Sequel } from "./sequel.js";

function systemOf(workspace: Workspace, { A, survey }: Selection, { nullSpace }: BuiltPreconditioner): System {
  const equations = equationsOf(workspace, A);
  const isWeighted = survey.hasWeakRegion && nullSpace.dimension > 0;
  const projection = isWeighted ? new WeightedProjection(nullSpace, equations.roots()) : undefined;
  return { A, equations, nullSpace, projection };
}

function rowNamesOf({ A, model, settings: { permutation, userRows } }: Selection): RowNames {
  return {
    userRow: (i) => userRows?.[permutation?.[i] ?? i] ?? permutation?.[i] ?? i,
    isConstraint: (i) => A.values[A.columnStart[i]] === 0 && Boolean(model.blocks.isConstraint?.[i]),
  };
}

/** The task of solving for b, with the null vectors that `built` knows. */
export function taskOf(
  workspace: Workspace,
  selection: Selection,
  built: BuiltPreconditioner,
  b: Float64Array,
  rest: Omit<Task, "selection" | "goal">,
): Task {
  return { ...rest, selection, goal: new Goal(systemOf(workspace, selection, built), b, rest.run) };
}

/** The outcome of a solve whose last attempt has ended with `result`. */
export function outcomeOf(
  task: Task,
  built: BuiltPreconditioner,
  b: Float64Array,
  result: KrylovResult,
  then: Exclude<Sequel, { next: unknown }>,
): Outcome {
  const { selection, log } = task;
  const conclusion = conclude(then, task.goal, b, rowNamesOf(selection));
  const remarks = [...aboutCoordinates(selection, log), ...aboutUnknownError(conclusion, task, built)];
  const notes = [...selection.notes, ...built.notes, ...remarks];
  const outcome = log.conclude({ ...result, x: then.x }, conclusion, built.summary, notes);
  if (!then.failure || outcome.advice) return outcome;
  return { ...outcome, advice: advise(outcome, then.failure, selection) };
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
  const newTask = (built: BuiltPreconditioner): Task =>
    taskOf(workspace, selection, built, b, { ...workload, run, log });
  let built = selection.current({ solves: workload.solves, run });
  let [task, x0] = [newTask(built), run.x0];

  for (let limit = firstLimit(task, built); ;) {
    const { result, verdict } = attempt(task, built, x0, limit);
    const switched = verdict && selection.carryOut(verdict);
    const then: Sequel = switched ? { next: switched } : sequel(task, { built, result, limit });
    if (!("next" in then)) return outcomeOf(task, built, b, result, then);
    built = then.next;
    const hasNewNullVectors = built.nullSpace.dimension !== task.goal.system.nullSpace.dimension;
    if (hasNewNullVectors) {
      task = newTask(built);
      log.forgetBest();
    }
    limit = then.limit ?? firstLimit(task, built);
    // A complete factor gains a fixed number of digits, so it starts from zero if that has the smaller residual.
    const isWorseThanZero = built.candidate.role === "complete" && !run.x0 && result.relativeResidual > 1;
    x0 = hasNewNullVectors || isWorseThanZero ? run.x0 : result.x;
  }
}
