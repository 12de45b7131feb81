// One run of a solver with one preconditioner.
import type { Goal } from "@ichol/accuracy/internal";
import type { Preconditioner } from "@ichol/core";
import type { KrylovResult } from "@ichol/krylov";
import type { RunOptions } from "../options/types.js";
import type { AttemptLog } from "./attempt-log.js";
import type { BuiltPreconditioner } from "./build.js";
import type { Selection, Verdict } from "./selection.js";
import { runSolver, solverFor } from "./solver.js";

/** What a preconditioner is chosen for. */
export interface Workload {
  /** The right-hand sides that it is expected to serve. */
  readonly solves: number;
  /** The iterations with it before the first look at its rate. */
  readonly patience: number;
}

export const oneSolve: Workload = { solves: 1, patience: 2 };

/** What all the attempts of one solve share. */
export interface Task extends Workload {
  readonly selection: Selection;
  readonly goal: Goal;
  readonly run: RunOptions;
  readonly log: AttemptLog;
}

/** The residuals since the target last changed, each divided by the first. The test of x sets a new target each time that it fails. */
interface Stretch {
  readonly residuals: number[];
  readonly unit: number;
  readonly target: number;
  /** The length at which the policy is next asked. */
  due: number;
}

/** The size to which the correction M⁻¹·r must fall from the start, where that is known to be the error and to need a test. */
export function firstLimit({ selection, goal: { tolerances } }: Task, built: BuiltPreconditioner): number | undefined {
  if (selection.survey.hasWeakRegion && built.revealsError) return tolerances.errorAim;
  return built.isExact ? Math.max(tolerances.errorAim, tolerances.errorLimit / 10) : undefined;
}

/** M as the solvers apply it. */
export function applied({ system }: Goal, { M }: BuiltPreconditioner): Preconditioner | undefined {
  return M && (system.projection?.around(M) ?? M);
}

/** Runs the solver, and asks the policy at ever longer intervals whether to go on. If not, the `verdict` says what to switch to. */
export function attempt(
  task: Task,
  built: BuiltPreconditioner,
  x0: ArrayLike<number> | undefined,
  limit: number | undefined,
): { result: KrylovResult; verdict?: Verdict } {
  const { selection, goal, run, log } = task;
  const { A, settings } = selection;
  const { candidate } = built;
  const solver = solverFor(selection.kindWith(built), candidate.method, built.M, settings);
  const isOpen = run.maxIterations === undefined; // A limit that the user has set is used in full.
  // On a small matrix the limit on iterations comes long before a factor pays.
  const deadline = isOpen ? Math.max(log.iterationsLeft / 2, 2) : Infinity;
  const restarts = isOpen && Boolean(solver.restarts);

  const due = Math.min(task.patience, deadline);
  let stretch: Stretch = { residuals: x0 ? log.history.slice(-1) : [1], unit: 1, target: goal.target, due };
  let [iterations, verdict] = [0, { action: "stay" } as Verdict];
  const onTarget = (unit: number, target: number): void =>
    void (stretch = { residuals: [1], unit, target: target / unit, due });
  const stay = (relativeResidual: number): boolean => {
    const { residuals, unit, target } = stretch;
    const k = residuals.push(relativeResidual / unit) - 1;
    iterations++;
    if (k < stretch.due || residuals[k] <= target) return true;
    stretch.due = Math.ceil(1.2 * k);
    verdict = selection.ask({ type: "progress", residuals, target, restarts, isOverdue: iterations >= deadline }, task);
    return verdict.action === "stay";
  };
  // The test has r at hand, so it measures the correction if that is likely to be wanted.
  const measuresCorrection =
    limit !== undefined || built.revealsError || built.findings.probed || selection.isEvenNetwork;
  const options = {
    ...goal.solverOptions(
      measuresCorrection ? { isExact: built.isExact, limit, condition: built.findings.condition } : undefined,
      onTarget,
    ),
    ...log.nextOptions(applied(goal, built), x0, stay),
  };
  const ran = selection.using(() => runSolver(solver, A, goal.b, options, settings));

  const wasEnded = ran.status === "aborted";
  const result = wasEnded && verdict.action === "stop" ? { ...ran, status: "stagnated" as const } : ran;
  const left = wasEnded && verdict.action === "switch" ? verdict : undefined;
  const tooSlow = left && `too slow: about ${Math.ceil(left.remaining ?? 0)} more iterations were expected`;
  for (const { candidate, cause } of selection.takeFailures()) log.addFailure(candidate, cause, result.history[0]);
  log.add({ ...candidate, M: built.M }, solver.name, tooSlow ?? result.status, result);
  if (left) log.tooSlow.add(candidate.role);
  return { result, verdict: left };
}
