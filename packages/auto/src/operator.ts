import { conclude, Goal, NullSpace } from "@ichol/accuracy/internal";
import { IcholError, type LinearOperator, type MatrixKind } from "@ichol/core";
import { nameOf } from "@ichol/core/internal";
import type { KrylovResult } from "@ichol/krylov";
import { advise } from "./advice.js";
import { noPreconditioner } from "./methods.js";
import type { Settings } from "./options/settings.js";
import { requireTaken } from "./options/taken.js";
import type { RunOptions } from "./options/types.js";
import { type Outcome, summarize } from "./result.js";
import { AttemptLog } from "./run/attempt-log.js";
import { runSolver, solverFor } from "./run/solver.js";

/** An operator has no entries to factor, so there is only the solver to choose. */
export function solveOperator(A: LinearOperator, b: Float64Array, run: RunOptions, settings: Settings): Outcome {
  const { preconditioner: choice = { method: noPreconditioner }, tuning } = settings;
  const { method, made: M } = choice;
  const name = nameOf(method);
  if (!M && method !== noPreconditioner) {
    const message = `"${name}" needs the entries of a matrix, but "A" is an operator. Give a preconditioner that is already made.`;
    throw new IcholError("invalid-argument", message, { argument: "preconditioner" });
  }
  const argument = run.fixed ? "fixed" : settings.ties && "ties";
  if (argument) {
    const message = `"${argument}" needs the entries of a matrix, but "A" is an operator.`;
    throw new IcholError("invalid-argument", message, { argument });
  }
  requireTaken(choice, settings);
  const reason = settings.preconditioner ? "It was asked for." : "An operator has no entries to factor.";
  const goal = new Goal({ A, nullSpace: NullSpace.empty.with(settings.nullVectors), hasWeakRegion: false }, b, run);
  const log = new AttemptLog(A.n, run);
  const attempt = (kind: MatrixKind, x0 = run.x0): KrylovResult => {
    const solver = solverFor(kind, method, M, settings);
    const result = runSolver(solver, A, goal.b, { ...goal.solverOptions(false), ...log.nextOptions(M, x0) }, settings);
    log.add({ name, reason }, solver.name, result.status, result);
    return result;
  };
  let result = attempt(settings.constraints ? "saddle-point" : "positive-definite");
  if (result.status === "indefinite-matrix" && !settings.solver) result = attempt("indefinite", result.x);

  const { status, relativeResidual } = result;
  const accuracy = { relativeResidual, backwardError: relativeResidual };
  const conclusion = conclude({ x: result.x, status, accuracy }, goal, b);
  const outcome = log.conclude(result, conclusion, summarize(M, name, tuning), []);
  if (status === "converged" || outcome.advice) return outcome;
  return {
    ...outcome,
    advice: advise(outcome, { ...accuracy, meetsResidual: false, meetsRows: true, roundingLevel: 0 }),
  };
}
