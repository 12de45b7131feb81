// The last word on an x: whether one that a solver could not improve is converged all the same, and what to say of it.
import type { Status } from "@ichol/core";
import { errorFrom, type Evidence } from "./evidence.js";
import type { Assessment, Goal, Measures } from "./goal.js";
import { noSolution, notUnique, plainRowNames, type RowNames } from "./singular-notes.js";
import { acceptableError } from "./tolerances.js";

/** An x that is converged, or the best one of a solve that is not. */
export interface Judgement {
  readonly x: Float64Array;
  readonly status: Status;
  readonly measures: Measures;
  readonly estimatedError?: number;
  readonly note?: string;
}

/** What a result says of its x. */
export interface Conclusion {
  readonly status: Status;
  readonly relativeResidual: number;
  readonly backwardError: number;
  readonly estimatedError?: number;
  readonly nullVectors: readonly Float64Array[];
  readonly nullity: number;
  readonly notes: readonly string[];
  readonly advice?: string;
}

/** The null vectors that a result has at most. */
export const mostNullVectors = 20;

const small = (value: number): string => value.toExponential(1);

/** The note of an x that is as good as doubles allow. */
export function aboutRounding(relativeResidual: number, estimatedError: number): string {
  return `The relative residual is ${small(relativeResidual)}, which is as small as doubles allow here. The relative error of x is estimated at ${small(estimatedError)}.`;
}

/**
 * Accepts an x that no solver improves, if it meets the goal all the same. An estimate that may be far too high does not
 * count against it, unless the user asked to verify: the error is then unknown.
 */
export function accept(
  { tolerances }: Goal,
  x: Float64Array,
  measures: Assessment,
  evidence: Evidence | undefined,
): Judgement | undefined {
  const { relativeResidual, meetsResidual, meetsRows } = measures;
  const estimatedError = errorFrom(measures, evidence)?.overall;
  const converged = { x, status: "converged", measures } as const;
  if (meetsResidual && meetsRows) {
    const isDoubtful =
      tolerances.needsEvidence(relativeResidual) &&
      (estimatedError ?? 0) > (evidence?.isSharp ? tolerances.errorLimit : tolerances.boundLimit);
    if (!isDoubtful) return { ...converged, estimatedError };
    return evidence?.isSharp || tolerances.verifies ? undefined : converged;
  }
  if (!tolerances.isAsGoodAsDoubles(measures) || estimatedError === undefined || estimatedError > acceptableError)
    return undefined;
  return { ...converged, estimatedError, note: aboutRounding(relativeResidual, estimatedError) };
}

/** The conclusion for the user's own b. */
export function conclude(
  { x, status, measures, estimatedError, note }: Judgement,
  goal: Goal,
  b: Float64Array,
  names: RowNames = plainRowNames,
): Conclusion {
  const { split } = goal;
  const { nullSpace } = goal.system;
  const { relativeResidual, backwardError } = split ? goal.assess(x, undefined, b) : measures;
  const figures = {
    relativeResidual,
    backwardError,
    ...(estimatedError !== undefined && { estimatedError }),
    nullVectors: nullSpace.vectors(mostNullVectors),
    nullity: nullSpace.nullity,
  };
  const wasCutShort = status === "aborted" || status === "max-iterations";
  if (split && !wasCutShort && (status === "converged" ? !goal.isConsistent(x, b) : !split.isSmall)) {
    return { ...figures, status: "inconsistent", notes: [], advice: noSolution(b, split, names) };
  }
  const notes = status === "converged" ? [note, split && notUnique(nullSpace, names)] : [];
  return { ...figures, status, notes: notes.filter((note) => typeof note === "string") };
}
