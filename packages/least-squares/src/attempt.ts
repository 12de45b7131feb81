// One stage: it fits x, takes the null space out, and seeks evidence about the error.
import { acceptableError } from "@ichol/accuracy/internal";
import { type BoundMap, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { correctionSize, dampingBound, preciseCorrectionSize, spectrumBound } from "./error.js";
import { type Attempt, Fit } from "./fit.js";

export interface Verdict {
  /** Whether x minimizes the residual, and whether it is the least x that does. */
  readonly fits: boolean;
  readonly isLeast: boolean;
  readonly isDeficient?: boolean;
  /** The error of x over its size: a bound that is acceptable, or a complete factor's estimate, which may not be. */
  readonly estimatedError?: number;
}

/** The corrections with a complete factor. Each but the last is followed by another if it was larger than `settled`. */
const mostCorrections = 3;
const settled = 1e-8;

/** The error that x may have. It follows a loose tolerance. */
export function errorLimit({ tolerance }: Attempt): number {
  return Math.max(acceptableError, 100 * tolerance);
}

function repeatCorrection(fit: Fit, correct: (fit: Fit) => number): number | undefined {
  let error = Infinity;
  for (let round = 0; round < mostCorrections && error > settled; round++) {
    const before = error;
    error = correct(fit);
    if (!(error < before / 2)) return Number.isFinite(error) ? Math.min(Math.max(error, before), 1) : undefined;
  }
  return Math.min(error, 1);
}

/** Where rounding leaves too large an error, corrections in twice the precision follow. They are undone unless they help. */
function estimateByCorrections(fit: Fit): number | undefined {
  const { problem, x } = fit.attempt;
  const error = repeatCorrection(fit, correctionSize);
  if ((error ?? Infinity) <= errorLimit(fit.attempt) || fit.isLeft || problem.isRounded) return error;
  const { vectors } = problem.A.columns;
  return withWorkspace((workspace) => {
    const before = workspace.doubles(vectors.n);
    vectors.copy(x, before);
    const precise = repeatCorrection(fit, preciseCorrectionSize) ?? Infinity;
    if (precise < (error ?? Infinity)) return precise;
    vectors.copy(before, x);
    return error;
  });
}

/** A bound that is too large may come down with a further run. */
function estimateByBounds(fit: Fit, isLeast: boolean): number | undefined {
  const { attempt } = fit;
  const bound = (): number => Math.min(dampingBound(fit), isLeast ? spectrumBound(fit) : Infinity);
  let error = bound();
  const reduction = errorLimit(attempt) / error;
  if (reduction < 1 && reduction * attempt.tolerance > Number.EPSILON) {
    const gradient = Math.max((reduction * attempt.tolerance) / 100, 1e-14);
    if (!fit.correct({ residual: reduction / 10, gradient }) || (isLeast && !fit.minimizeNorm().isLeast))
      return undefined;
    error = bound();
  }
  return error <= errorLimit(attempt) ? error : undefined;
}

/** Improves x, as far as this preconditioner can. */
export function solveWith(workspace: Workspace, attempt: Attempt, precondition?: BoundMap): Verdict {
  const { problem, stage, monitor, x } = attempt;
  const fit = new Fit(workspace, attempt, precondition);
  // From zero, and without a preconditioner, x stays in the range of Aᵀ.
  if (!precondition) problem.A.columns.vectors.clear(x);
  if (fit.isLeft) fit.probe();
  if (!fit.converge()) return { fits: false, isLeast: false, isDeficient: fit.spectrum?.isDeficient };
  const byDamping = dampingBound(fit);
  if (byDamping <= errorLimit(attempt) / 100) return { fits: true, isLeast: true, estimatedError: byDamping };

  if (!fit.isLeft) monitor.withinMultiple(() => fit.probe());
  const isDeficient = fit.spectrum?.isDeficient;
  const { fits, isLeast } = fit.minimizeNorm();
  // With damping only one x fits.
  const isUnique = problem.damping > 0;
  if (!fits || !(isLeast || isUnique)) return { fits, isLeast, isDeficient };
  if (!isLeast) fit.spectrum = undefined;
  const estimatedError = stage.isComplete ? estimateByCorrections(fit) : estimateByBounds(fit, isLeast);
  return { fits, isLeast: true, isDeficient, estimatedError };
}
