// Whether ties contradict each other, and which.
import type { TieElimination } from "./elimination.js";
import { columnOf } from "./terms.js";

/** Rounding alone leaves gaps below this part of a tie's terms. */
const leastTolerance = 1e-12;

/** A tie with less than this part of the largest weight is in a combination only by rounding. */
const negligible = 1e-10;

export interface Contradiction {
  /** Ties that cannot all be met, in ascending order. */
  readonly ties: readonly number[];
  /** How many other dependent ties have a gap. */
  readonly others: number;
}

/** The first set of ties whose values disagree by more than `rtol` of the size that their terms have at x. */
export function findContradiction(
  { terms, scales, dependencies }: TieElimination,
  gaps: Float64Array,
  x: Float64Array,
  rtol: number,
): Contradiction | undefined {
  const suspects = dependencies.dependent.filter((tie) => gaps[tie] !== 0);
  if (suspects.length === 0) return undefined;
  const plain = x.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  const scaled = x.reduce((largest, value, i) => Math.max(largest, Math.abs(value) / scales[i]), 0);
  const sizeOf = (tie: number, sizeOfUnknown: (i: number) => number): number => {
    const { indices, coefficients } = columnOf(terms, tie);
    return Array.from(indices).reduce((sum, i, k) => sum + Math.abs(coefficients[k]) * sizeOfUnknown(i), 0);
  };
  const tolerance = Math.max(rtol, leastTolerance);
  const open = suspects.filter(
    (tie) => Math.abs(gaps[tie]) > tolerance * sizeOf(tie, (i) => Math.min(plain, scaled * scales[i])),
  );
  if (open.length === 0) return undefined;

  const weights = dependencies.combination(open[0]).map((weight, t) => Math.abs(weight) * sizeOf(t, (i) => scales[i]));
  const ties = [...weights.keys()].filter((t) => t === open[0] || weights[t] > negligible * weights[open[0]]);
  return { ties, others: open.length - 1 };
}

/** The advice for a contradiction. `nameOf` gives the user's name for a tie. */
export function describeContradiction(
  { ties, others }: Contradiction,
  nameOf: (tie: number) => string,
  involvesFixed: boolean,
): string {
  // The last tie of a long circle is the one that closes it.
  const names = (ties.length > 8 ? [...ties.slice(0, 6), ...ties.slice(-1)] : ties).map(nameOf);
  if (ties.length > 8) names.push(`${ties.length - 7} more`);
  const list = names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names[names.length - 1]}` : names[0];
  const fault = ties.length > 1 ? `${list} contradict each other` : `${list} cannot be met`;
  const more = others > 0 ? ` ${others} more ${others > 1 ? "ties disagree" : "tie disagrees"} with the rest.` : "";
  return (
    `There is no solution: ${fault}${involvesFixed ? ', given the "fixed" values' : ""}.${more} ` +
    "x meets the ties as nearly as it can. Remove a tie, or correct its value."
  );
}
