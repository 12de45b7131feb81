// What a result remarks on, whatever its status.
import type { Conclusion } from "@ichol/accuracy/internal";
import { aboutCompleteFactor } from "./advice.js";
import type { Task } from "./run/attempt.js";
import type { AttemptLog } from "./run/attempt-log.js";
import type { BuiltPreconditioner } from "./run/build.js";
import type { Selection } from "./run/selection.js";

/** A solve of a model with several unknowns a node is slow if it takes more iterations than this, or gives up on multigrid. */
const manyIterations = 50;

/** For a slow solve of what may be a solid whose coordinates were not given. */
export function aboutCoordinates({ model }: Selection, { iterations, tooSlow }: AttemptLog): string[] {
  if ((iterations <= manyIterations && !tooSlow.has("multilevel")) || !model.mayEstimatePositions) return [];
  return [
    `The matrix has ${model.nodes.size} unknowns a node. If they are displacements, giving the nodes' "coordinates" may save many iterations.`,
  ];
}

/** For an x that is converged with no evidence about its error. */
export function aboutUnknownError(
  { status, estimatedError, relativeResidual }: Conclusion,
  { goal, selection }: Task,
  { findings }: BuiltPreconditioner,
): string[] {
  if (status !== "converged" || estimatedError !== undefined || !goal.needsEvidence(relativeResidual)) return [];
  const unknown = "The equations are satisfied, but the error is unknown";
  const isTooWeak = findings.probed !== undefined || selection.survey.hasWeakRegion;
  const remedies = [
    isTooWeak && aboutCompleteFactor(selection),
    'Set "verify" to have it estimated, whatever that costs.',
  ];
  const cause = isTooWeak
    ? "the matrix may be ill-conditioned, and the preconditioner is too weak to tell."
    : "an estimate would have taken a good part of the time of the solve.";
  return [[`${unknown}: ${cause}`, ...remedies].filter(Boolean).join(" ")];
}
