import { acceptableError, type Assessment, isAtRoundingLevel } from "@ichol/accuracy/internal";
import { formatNeed } from "@ichol/core/internal";
import { completeMethod } from "./methods.js";
import { refusedBy } from "./options/taken.js";
import type { Outcome } from "./result.js";
import { largestShift, uselessShift } from "./run/build.js";
import type { Selection } from "./run/selection.js";

const checkSolvable = "Check that the system has a solution.";
const goOn = 'Raise "maxIterations", or pass x as "x0" to go on from here.';

/** What is wrong with an x whose residual is small enough, or as small as it can be. */
function aboutAccuracy(
  { meetsResidual, meetsRows, backwardError }: Assessment,
  estimatedError = 0,
): string | undefined {
  if (!meetsRows) {
    const size = `is off by ${backwardError.toExponential(1)} of its own scale`;
    return meetsResidual
      ? `The residual is small only beside the largest entries of b: an equation ${size}.`
      : undefined;
  }
  if (estimatedError <= acceptableError) return undefined;
  const error = `The relative error of x is estimated at ${estimatedError.toExponential(1)}, and doubles allow little better`;
  return `${error}: the matrix is very ill-conditioned. Check that every part of the model is supported, and bring its stiffnesses nearer to each other.`;
}

function aboutRounding(relativeResidual: number): string {
  if (relativeResidual > 1e-2) return `The matrix is too ill-conditioned for doubles. ${checkSolvable}`;
  const tolerance = `Rounding allows no relative residual much below ${relativeResidual.toExponential(1)} here, so ask for a larger "rtol", or leave it out.`;
  return relativeResidual < 1e-10 ? tolerance : `${tolerance} The matrix is very ill-conditioned.`;
}

function aboutRestart({ solver, iterations }: Outcome, { settings: { budget } }: Selection): string | undefined {
  const restarted = solver === "gmres" && budget.restart !== undefined && iterations > budget.restart;
  return restarted ? 'Restarts slow GMRES down: raise "restart", or use minres.' : undefined;
}

function aboutShift({ preconditioner }: Outcome, { kind }: Selection): string | undefined {
  const shift = largestShift(preconditioner);
  if (shift <= uselessShift || preconditioner.scaling === "none") return undefined;
  const example = preconditioner.scaling === "matching" ? "equilibration" : "matching";
  const useless = `The factor needed a shift of ${shift.toPrecision(3)}, which leaves it useless: try another scaling, such as ${example}, or another ordering.`;
  if (kind === "positive-definite") return useless;
  return `${useless} The matrix may be neither definite nor of saddle-point form.`;
}

/** The method's own advice, where `auto` has nothing stronger to turn to. */
function aboutMethod(_: Outcome, selection: Selection): string | undefined {
  const { method, options, isOnly } = selection.current().candidate;
  return isOnly || (!selection.hasStronger && refusedBy(completeMethod, selection.settings.tuning))
    ? method.advise?.(options, selection.kind)
    : undefined;
}

/** Why the complete factor did not help, or what kept it from being used. */
export function aboutCompleteFactor(selection: Selection): string | undefined {
  const { preconditioner: chosen, solver, tuning, budget } = selection.settings;
  if (selection.current().candidate.role === "complete") {
    if (solver) return `Leave the solver on auto. ${checkSolvable}`;
    return `Even the complete factor did not help, so the matrix is too ill-conditioned for doubles. ${checkSolvable}`;
  }
  if (chosen) return "Leave the preconditioner on auto, which may use the complete factor.";
  const obstacle = refusedBy(completeMethod, tuning);
  if (obstacle) return `Without "${obstacle}", the complete factor may be used.`;

  const complete = selection.list.costs.filter(({ role, status }) => role === "complete" && status !== "used");
  if (complete.length === 0) return 'With more "maxMemory", a stronger preconditioner may be used.';
  if (complete.every(({ status }) => status === "failed")) return undefined;
  const bytes = Math.max(...complete.map(({ bytes }) => bytes));
  const enough = bytes > budget.bytes && budget.enoughFor(bytes);
  return enough ? `With "maxMemory" above ${formatNeed(enough)}, the complete factor may be used.` : undefined;
}

/** What to try after a solve that did not converge. `selection` is absent for an operator. */
export function advise(outcome: Outcome, assessment: Assessment, selection?: Selection): string {
  const { status, solver, relativeResidual } = outcome;
  if (status === "aborted") return 'The callback stopped the solve. Pass x as "x0" to go on from here.';
  const { meetsResidual, meetsRows } = assessment;
  const isAtRounding = isAtRoundingLevel(assessment);
  const accuracy = meetsResidual || isAtRounding ? aboutAccuracy(assessment, outcome.estimatedError) : undefined;
  if (selection && outcome.nullity > selection.current().nullSpace.dimension)
    return `The matrix is singular, with ${outcome.nullity} null vectors. Set "verify" to learn whether the system has a solution.`;
  if (accuracy && meetsRows && (isAtRounding || !selection)) return accuracy;
  if (isAtRounding && !meetsResidual) return aboutRounding(relativeResidual);
  if (status === "indefinite-matrix" || (solver === "cg" && selection && selection.kind !== "positive-definite"))
    return "The matrix is not positive definite, which CG needs. Use minres or gmres, or leave the solver on auto.";
  if (status === "indefinite-preconditioner")
    return "The preconditioner is not positive definite. Use gmres, which takes any.";

  const cutShort = status === "max-iterations";
  if (!selection) {
    const stronger = `Give a stronger preconditioner. ${checkSolvable}`;
    return cutShort ? `${goOn} ${stronger}` : stronger;
  }
  const topics =
    cutShort && selection.current().candidate.role === "complete"
      ? []
      : [aboutRestart, aboutShift, aboutMethod, () => aboutCompleteFactor(selection)];
  return (
    [accuracy, cutShort && goOn, ...topics.map((about) => about(outcome, selection))].filter(Boolean).join(" ") ||
    checkSolvable
  );
}
