import type { SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { errorLimit, solveWith, type Verdict } from "./attempt.js";
import type { Attempt } from "./fit.js";
import { transposed } from "./matrix.js";
import { Monitor } from "./monitor.js";
import {
  type LeastSquaresOptions,
  type LeastSquaresResult,
  type LeastSquaresStatus,
  readSettings,
  type Settings,
} from "./options.js";
import { loadProblem, type Problem } from "./problem.js";
import { plainStage, type Stage, stagesFor, verifyingStage } from "./stages.js";

/** The last stage that ran, and how it ended. */
type Outcome = Attempt & Verdict;

/** Goes through the stages until one has evidence that x is right. */
function runStages(workspace: Workspace, problem: Problem, settings: Settings): Outcome {
  const B = problem.isWide ? transposed(problem.A) : problem.A;
  const monitor = new Monitor(settings, B.columns.vectors.n);
  const x = workspace.doubles(problem.A.columns.vectors.n, 0);
  const shared = { problem, monitor, x, tolerance: Math.max(settings.rtol, 4 * Number.EPSILON) };
  let outcome: Outcome = { ...shared, stage: plainStage(), fits: false, isLeast: false };
  const run = (stage: Stage): void => {
    const attempt = { ...shared, stage };
    monitor.begin(stage.patience);
    outcome = { ...attempt, ...withWorkspace((inner) => solveWith(inner, attempt, stage.build?.(inner))) };
  };
  const isOver = (): boolean => outcome.estimatedError !== undefined || monitor.ending !== undefined;

  const isChosen = settings.preconditioner === "auto";
  for (const stage of stagesFor(workspace, B, settings)) {
    run(stage);
    if (isOver()) break;
  }
  if (settings.verify && !isChosen && !isOver() && !outcome.stage.isComplete) {
    const stage = verifyingStage(workspace, B, settings);
    if (stage) run(stage);
  }
  // Plain LSMR is slow, but it needs no null space. For a wide matrix, that is also what stands between x and a fit.
  if (outcome.isDeficient && !(isChosen || settings.verify ? outcome.isLeast : outcome.fits) && !monitor.ending)
    run(plainStage());
  return outcome;
}

function statusOf(outcome: Outcome, { preconditioner, verify }: Settings): LeastSquaresStatus {
  const { fits, isLeast, estimatedError, monitor } = outcome;
  if (estimatedError !== undefined)
    return estimatedError <= errorLimit(outcome) ? "converged" : (monitor.ending ?? "stagnated");
  const isSolved = (preconditioner === "auto" ? isLeast : fits) && !verify && monitor.ending !== "aborted";
  return isSolved ? "converged" : (monitor.ending ?? "stagnated");
}

function aboutError(outcome: Outcome, status: LeastSquaresStatus, { verify }: Settings): string | undefined {
  const { fits, isLeast, estimatedError, stage, monitor } = outcome;
  const illConditioned =
    'The matrix is too ill-conditioned, as when its columns nearly depend on each other. Set "damping", or leave some out.';
  if (estimatedError !== undefined) {
    return status === "converged"
      ? undefined
      : `x minimizes the residual, but rounding may leave it an error of ${estimatedError.toPrecision(2)} of its size. ${illConditioned}`;
  }
  if (!fits || status === "aborted") return undefined;
  const claim = `x minimizes the residual, but ${isLeast ? "" : "it may not be the solution of least norm, and "}the error is unknown.`;
  if (monitor.ending) return `${claim} The iterations ran out before it was estimated. Raise "maxIterations".`;
  if (stage.isComplete) return `${claim} ${illConditioned}`;
  const remedy = verify
    ? 'The complete factor does not fit "maxMemory".'
    : 'Set "verify" to have it estimated, whatever that costs.';
  return `${claim} The matrix may be ill-conditioned, and the preconditioner is too weak to tell. ${remedy}`;
}

function aboutMatrix({ problem, stage, isLeast, isDeficient }: Outcome): (string | undefined)[] {
  // A wide matrix always has many solutions, which is no news.
  const isNews = isLeast && isDeficient && problem.damping === 0 && (stage.build !== undefined || !problem.isWide);
  return [
    isNews ? "The matrix does not have full rank. Of the many solutions, x has the least norm." : undefined,
    stage.denseRows
      ? `Dense ${problem.isWide ? "columns" : "rows"} were left out of the preconditioner: ${stage.denseRows}.`
      : undefined,
  ];
}

/**
 * Minimizes ‖b − Ax‖₂ for a matrix of any shape and rank. Of several solutions it returns the one of least norm. Look at
 * the result's `status`: only `"converged"` means that x meets the tolerance.
 */
export function leastSquares(
  A: SparseMatrix | SymmetricMatrix,
  b: ArrayLike<number>,
  options?: LeastSquaresOptions,
): LeastSquaresResult {
  const settings = readSettings(options);
  return withWorkspace((workspace) => {
    const outcome = runStages(workspace, loadProblem(workspace, A, b, settings), settings);
    const { problem, x, monitor, stage, estimatedError } = outcome;
    const status = statusOf(outcome, settings);
    const notes = [aboutError(outcome, status, settings), ...aboutMatrix(outcome), workspace.threadNote];
    return {
      ...problem.finish(x),
      status,
      ...(estimatedError !== undefined && { estimatedError }),
      iterations: monitor.iterations,
      preconditioner: stage.name,
      notes: notes.filter((note) => note !== undefined),
    };
  }, settings.threads);
}
