import { acceptableError, type Assessment, isAtRoundingLevel } from "@ichol/accuracy/internal";
import { formatBytes } from "@ichol/core/internal";
import { completeMethod } from "./methods.js";
import { refusedBy } from "./options/taken.js";
import type { Outcome } from "./result.js";
import type { AttemptLog } from "./run/attempt-log.js";
import { largestShift, uselessShift } from "./run/build.js";
import type { Selection } from "./run/selection.js";

const checkSolvable = "Check that the system has a solution.";
const goOn = 'Raise "maxIterations", or pass x as "x0" to go on from here.';

/** What is wrong with an x whose residual is small enough, or as small as it can be. */
function aboutAccuracy({
  meetsResidual,
  meetsRows,
  backwardError,
  estimatedError = 0,
}: Assessment): string | undefined {
  if (!meetsRows) {
    const size = `is off by ${backwardError.toExponential(1)} of its own scale`;
    return meetsResidual
      ? `The residual is small only beside the largest entries of b: an equation ${size}.`
      : undefined;
  }
  if (estimatedError <= acceptableError) return undefined;
  const error = `The relative error of x is estimated at ${estimatedError.toExponential(1)}, and doubles allow little better`;
  return `${error}: the matrix is singular or very ill-conditioned. Check that every part of the model is held, and bring its stiffnesses nearer to each other.`;
}

function aboutRounding(relativeResidual: number): string {
  if (relativeResidual > 1e-2) return `The matrix is singular, or as good as singular in doubles. ${checkSolvable}`;
  const tolerance = `Rounding allows no relative residual much below ${relativeResidual.toExponential(1)} here, so ask for a larger "rtol".`;
  return relativeResidual < 1e-10 ? tolerance : `${tolerance} The matrix is singular or very ill-conditioned.`;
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
function aboutCompleteFactor({ attempts }: Outcome, selection: Selection): string | undefined {
  const { preconditioner: chosen, solver, tuning, budget } = selection.settings;
  if (selection.current().candidate.role === "complete") {
    if (solver) return `Leave the solver on auto. ${checkSolvable}`;
    return "Even the complete factor did not help, so the matrix is probably singular, with b outside its range.";
  }
  if (chosen) return "Leave the preconditioner on auto, which may use the complete factor.";
  const obstacle = refusedBy(completeMethod, tuning);
  if (obstacle) return `Without "${obstacle}", the complete factor may be used.`;
  if (attempts.some((attempt) => attempt.preconditioner === completeMethod.name)) return undefined;

  const bytes = selection.list.costs.find(({ role }) => role === "complete")?.bytes;
  if (bytes === undefined) return 'With more "maxMemory", a stronger preconditioner may be used.';
  const enough = bytes > budget.bytes && budget.enoughFor(bytes);
  return enough
    ? `With "maxMemory" above ${formatBytes(enough, Math.ceil)}, the complete factor may be used.`
    : undefined;
}

/** A solve of a model with several unknowns a node is slow if it takes more iterations than this, or gives up on multigrid. */
const manyIterations = 50;

/** A note for a slow solve of what may be a solid whose coordinates were not given. */
export function aboutCoordinates({ settings }: Selection, { iterations, tooSlow }: AttemptLog): string[] {
  const { blockSize = 1, coordinates, nearNullSpace } = settings.model;
  const lacksRotations = [2, 3].includes(blockSize) && !coordinates && !nearNullSpace;
  if (!lacksRotations || (iterations <= manyIterations && !tooSlow.has("multilevel"))) return [];
  return [
    `The matrix has ${blockSize} unknowns a node. If they are displacements, giving the nodes' "coordinates" may save many iterations.`,
  ];
}

/** What to try after a solve that did not converge. `selection` is absent for an operator. */
export function advise(outcome: Outcome, assessment: Assessment, selection?: Selection): string {
  const { status, solver, relativeResidual } = outcome;
  if (status === "aborted") return 'The callback stopped the solve. Pass x as "x0" to go on from here.';
  const { meetsResidual, meetsRows } = assessment;
  const isAtRounding = isAtRoundingLevel(assessment);
  const accuracy = meetsResidual || isAtRounding ? aboutAccuracy(assessment) : undefined;
  if (accuracy && meetsRows && isAtRounding) return accuracy;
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
      : [aboutRestart, aboutShift, aboutMethod, aboutCompleteFactor];
  return (
    [accuracy, cutShort && goOn, ...topics.map((about) => about(outcome, selection))].filter(Boolean).join(" ") ||
    checkSolvable
  );
}
