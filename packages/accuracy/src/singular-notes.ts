// What a result says of a singular matrix, in the user's rows.
import { rowName } from "@ichol/core/internal";
import type { NullSpace } from "./null-space.js";
import type { Split } from "./singular.js";

/** How messages speak of the rows of the matrix that was solved. */
export interface RowNames {
  /** The user's number of a row. */
  userRow(i: number): number;
  /** Whether the row is a constraint, so that its unknown is a multiplier. */
  isConstraint(i: number): boolean;
}

export const plainRowNames: RowNames = { userRow: (i) => i, isConstraint: () => false };

/** An unknown whose share of the null vectors is below this, beside the largest, has only their rounding errors. */
const noise = 1e-6;

/** Names the rows of one sort, constraints or not, whose sizes are the largest. Nothing if all of those are noise. */
function largestRows(sizes: Float64Array, names: RowNames, ofConstraints: boolean): string | undefined {
  const own = sizes.map((size, i) => (size > 0 && names.isConstraint(i) === ofConstraints ? size : 0));
  const [largest, ofAll] = [own, sizes].map((values) => values.reduce((most, value) => Math.max(most, value), 0));
  if (!(largest > noise * ofAll)) return undefined;
  const rows: number[] = [];
  own.forEach((size, i) => size >= 0.9 * largest && rows.push(names.userRow(i)));
  const named = Int32Array.from(rows).sort().subarray(0, 3);
  return (
    Array.from(named, rowName).join(", ") +
    (rows.length > named.length ? ` and ${rows.length - named.length} more` : "")
  );
}

/** The note of a solution that is not unique. */
export function notUnique(nullSpace: NullSpace, names = plainRowNames): string {
  const directions = nullSpace.nullity === 1 ? "one direction" : `${nullSpace.nullity} directions`;
  const freedom = nullSpace.freedom();
  const [unknowns, constraints] = [false, true].map((sort) => largestRows(freedom, names, sort));
  return [
    `The matrix is singular, so x is not unique: it may move in ${directions} at least.`,
    unknowns && `The unknowns that are most free are those of ${unknowns}.`,
    constraints && `The constraints of ${constraints} follow from others, so their multipliers are not unique.`,
    nullSpace.nullity === nullSpace.dimension
      ? "This x has no part in the null vectors that are known."
      : 'They are so many that this x is not the one of least norm. To get that, set "verify".',
  ]
    .filter(Boolean)
    .join(" ");
}

/** The advice for a system with no solution. */
export function noSolution(b: Float64Array, { solvable, restSize: share }: Split, names = plainRowNames): string {
  const rest = b.map((value, i) => Math.abs(value - solvable[i]));
  const [unknowns, constraints] = [false, true].map((sort) => largestRows(rest, names, sort));
  return [
    `The matrix is singular, and ${share.toExponential(1)} of b's norm lies outside its range, so there is no solution.`,
    "x is the least-squares solution of least norm.",
    unknowns &&
      `The unknowns that are most free are those of ${unknowns}. Support them, for example with "fixed", or balance the load on them.`,
    constraints && `The constraints of ${constraints} contradict others. Remove one, or correct its entry of b.`,
  ]
    .filter(Boolean)
    .join(" ");
}
