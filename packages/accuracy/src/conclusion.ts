// The last word on an x: whether one that a solver could not improve is converged all the same, and what to say of it.
import type { Status } from "@ichol/core";
import { rowName } from "@ichol/core/internal";
import type { Accuracy, Assessment, Goal } from "./goal.js";
import { acceptableError } from "./tolerances.js";

/** An x that is converged, or the best one of a solve that is not. */
export interface Judgement {
  readonly x: Float64Array;
  readonly status: Status;
  readonly accuracy: Accuracy;
  readonly note?: string;
}

/** What a result says of its x. */
export interface Conclusion extends Accuracy {
  readonly status: Status;
  readonly notes: readonly string[];
  readonly advice?: string;
}

const small = (value: number): string => value.toExponential(1);

/** Accepts an x that has missed the solver's aims, if it meets the goal itself. */
export function accept(goal: Goal, x: Float64Array, assessment: Assessment): Judgement | undefined {
  const { relativeResidual, meetsResidual, meetsRows, estimatedError } = assessment;
  if (meetsResidual && meetsRows) {
    const isWrong = goal.needsEstimate(relativeResidual) && (estimatedError ?? 0) > goal.tolerances.errorLimit;
    return isWrong ? undefined : { x, status: "converged", accuracy: assessment };
  }
  if (
    !goal.tolerances.isAsGoodAsDoubles(assessment) ||
    estimatedError === undefined ||
    estimatedError > acceptableError
  )
    return undefined;
  return { x, status: "converged", accuracy: assessment, note: aboutRounding(relativeResidual, estimatedError) };
}

export function aboutRounding(relativeResidual: number, estimatedError: number): string {
  return `The relative residual is ${small(relativeResidual)}, which is as small as doubles allow here. The relative error of x is estimated at ${small(estimatedError)}.`;
}

const errorUnknown =
  "Some unknowns are held only by couplings that are six decades weaker than the strongest, so a small residual can hide a wrong region. " +
  'The preconditioner is too weak to tell, so the error is unknown. Leave it on auto, with enough "maxMemory", to have it estimated.';

export function notUnique(dimension: number): string {
  const directions = dimension === 1 ? "one direction" : `${dimension} directions`;
  return `The matrix is singular, so x is not unique: it may move in ${directions} at least. This x has no part in the null vectors that are known.`;
}

/** Says how much of b has no solution, and names the unknowns in which that part is largest. */
export function aboutInconsistency(
  b: Float64Array,
  { b: solvable, split }: Pick<Goal, "b" | "split">,
  permutation?: Int32Array,
): string {
  const rest = b.map((value, i) => Math.abs(value - solvable[i]));
  const largest = rest.reduce((most, value) => Math.max(most, value), 0);
  const free: number[] = [];
  rest.forEach((value, i) => value >= 0.9 * largest && free.push(permutation?.[i] ?? i));
  const named = Int32Array.from(free).sort().subarray(0, 3);
  const more = free.length > named.length ? ` and ${free.length - named.length} more` : "";
  return (
    `The matrix is singular, and ${small(split?.restSize ?? 0)} of b's norm lies outside its range, so there is no solution. ` +
    `x is the least-squares solution of least norm. The unknowns that are most free are those of ${Array.from(named, rowName).join(", ")}${more}. ` +
    'Hold them, for example with "fixed", or balance the load on them.'
  );
}

/** The conclusion for the user's own b. `permutation` has the user's number of each unknown, if that is another. */
export function conclude(
  { x, status, accuracy, note }: Judgement,
  goal: Goal,
  b: Float64Array,
  permutation?: Int32Array,
): Conclusion {
  const { relativeResidual, backwardError } = goal.split ? goal.assess(x, undefined, b) : accuracy;
  const { estimatedError } = accuracy;
  const figures = { relativeResidual, backwardError, ...(estimatedError !== undefined && { estimatedError }) };
  const wasCutShort = status === "aborted" || status === "max-iterations";
  if (goal.split && !wasCutShort && (status === "converged" ? !goal.isConsistent(x, b) : !goal.split.isSmall)) {
    return { ...figures, status: "inconsistent", notes: [], advice: aboutInconsistency(b, goal, permutation) };
  }
  if (status !== "converged") return { ...figures, status, notes: [] };
  const isUnknown = estimatedError === undefined && relativeResidual > 0 && goal.needsEstimate(relativeResidual);
  const notes = [note, isUnknown && errorUnknown, goal.split && notUnique(goal.system.nullSpace.dimension)];
  return { ...figures, status, notes: notes.filter((note) => typeof note === "string") };
}
