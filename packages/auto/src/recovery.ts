// The outcome of a reduced system, in the user's terms. With ties it is tested again, on the user's own matrix.
import { defaultRtol, norm, Tolerances } from "@ichol/accuracy/internal";
import type { RunOptions } from "./options/types.js";
import type { ReducedSystem } from "./reduced-system.js";
import type { Outcome } from "./result.js";

/** Forming the slaves and the forces may lose digits. Under the default tolerance, a residual up to this is accepted. */
const acceptableResidual = 1e-6;

const small = (value: number): string => value.toExponential(1);

export function inUserTerms(outcome: Outcome, system: ReducedSystem, run: RunOptions): Outcome {
  const { norms, contradiction, redundancy, ...solution } = system.recover(outcome, run.rtol ?? defaultRtol);
  if (!norms) return { ...outcome, ...solution };

  const [size, reducedSize] = [norms.residual, norm(system.b)];
  const relativeResidual = size && Math.min(size / norms.b, Number.MAX_VALUE);
  const history = outcome.history.map((value) => (norms.b > 0 ? value * (reducedSize / norms.b) : value));
  const notes = redundancy && !contradiction ? [...outcome.notes, redundancy] : outcome.notes;
  const recovered = { ...outcome, ...solution, relativeResidual, history, notes };
  if (contradiction && outcome.status !== "aborted") {
    return { ...recovered, status: "inconsistent", advice: contradiction };
  }
  const tolerances = new Tolerances(run, norms.b);
  if (outcome.status !== "converged" || relativeResidual <= tolerances.residual) return recovered;

  const atMost = Math.max(acceptableResidual, 10 * outcome.relativeResidual) * Math.max(norms.b, reducedSize);
  if (tolerances.isGiven || !tolerances.testsRows || size > atMost) {
    const advice =
      `With the ties eliminated the solve converged, but rounding leaves a relative residual of ${small(relativeResidual)} in the whole system. ` +
      'Ask for a larger "rtol", and check that every part of the model is supported.';
    return { ...recovered, status: "stagnated", advice };
  }
  const note = `The relative residual is ${small(relativeResidual)}, which is as small as doubles allow here.`;
  const isNoted = outcome.relativeResidual > tolerances.residual * system.residualShare;
  return isNoted ? recovered : { ...recovered, notes: [...recovered.notes, note] };
}
