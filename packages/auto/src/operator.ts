import { conclude, errorFrom, Goal, NullSpace, probe, probeTolerances, type Run } from "@ichol/accuracy/internal";
import { IcholError, type LinearOperator, type MatrixKind } from "@ichol/core";
import { nameOf } from "@ichol/core/internal";
import type { KrylovResult } from "@ichol/krylov";
import { advise } from "./advice.js";
import { isSymmetricOperator } from "./general/symmetry.js";
import { noPreconditioner } from "./methods.js";
import type { Settings } from "./options/settings.js";
import { requireTaken } from "./options/taken.js";
import type { RunOptions } from "./options/types.js";
import { type Outcome, summarize } from "./result.js";
import { AttemptLog } from "./run/attempt-log.js";
import { runSolver, solverFor } from "./run/solver.js";
import { type SolverMethod, solverNamed } from "./solvers.js";

const notSymmetric = "The operator is not symmetric, so GMRES was used.";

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
  const goal = new Goal({ A, nullSpace: NullSpace.of(A.n).with(settings.nullVectors) }, b, run);
  const log = new AttemptLog(A.n, run);
  let kind: MatrixKind = settings.constraints ? "saddle-point" : "positive-definite";
  const isGeneral = !settings.solver && !isSymmetricOperator(A);
  const solver = (): SolverMethod => (isGeneral ? solverNamed("gmres") : solverFor(kind, method, M, settings));
  const solveWith: Run = (b, options) => runSolver(solver(), A, b, options, settings);
  const attempt = (x0 = run.x0, limit?: number): KrylovResult => {
    const test = limit === undefined ? undefined : { isExact: false, limit };
    const result = solveWith(goal.b, { ...goal.solverOptions(test), ...log.nextOptions(M, x0) });
    log.add({ name, reason }, solver().name, result.status, result);
    if (result.status !== "indefinite-matrix" || settings.solver || kind === "indefinite") return result;
    kind = "indefinite";
    return attempt(result.x, limit);
  };
  let result = attempt();
  let estimatedError: number | undefined;
  if (run.verify && result.status === "converged") {
    const probeWith: Run = (b, options) => {
      const probed = solveWith(b, { ...options, preconditioner: M });
      if (probed.status !== "indefinite-matrix" || settings.solver || kind === "indefinite") return probed;
      kind = "indefinite";
      return probeWith(b, options);
    };
    const { smallest } = probe(goal.system, probeWith, probeTolerances.verified);
    if (smallest) result = attempt(result.x, goal.tolerances.errorAim * smallest);
    const measures = goal.assess(result.x, { M, isExact: false });
    estimatedError = smallest ? errorFrom(measures, { smallest, isSharp: false })?.overall : 1;
    const isRight = measures.meetsResidual && (estimatedError ?? 1) <= goal.tolerances.errorLimit;
    result = { ...result, status: isRight ? "converged" : result.status === "converged" ? "stagnated" : result.status };
  }

  const { x, status, relativeResidual } = result;
  const measures = { relativeResidual, backwardError: relativeResidual };
  const conclusion = conclude({ x, status, measures, estimatedError }, goal, b);
  const outcome = log.conclude(result, conclusion, summarize(M, name, tuning), isGeneral ? [notSymmetric] : []);
  if (status === "converged" || outcome.advice) return outcome;
  if (settings.solver?.needs.length && status !== "aborted" && !isSymmetricOperator(A)) {
    return {
      ...outcome,
      advice: `The operator is not symmetric, which ${outcome.solver} needs. Use gmres or bicgstab, or leave the solver on auto.`,
    };
  }
  const meetsResidual = estimatedError !== undefined && relativeResidual <= goal.tolerances.residual;
  return { ...outcome, advice: advise(outcome, { ...measures, meetsResidual, meetsRows: true, roundingLevel: 0 }) };
}
