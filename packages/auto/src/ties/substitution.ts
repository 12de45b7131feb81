// Back substitution in the rows of U, which writes each pivot, now a slave, in terms of unknowns that are not slaves.
import { type EchelonRow, mostTerms } from "./echelon.js";
import { Accumulator, type Terms } from "./terms.js";

export interface Substitution {
  /** The masters of each slave. */
  readonly masters: ReadonlyMap<number, Terms>;
  /** The rows that have a slave, in the order of the elimination. */
  readonly eliminated: readonly EchelonRow[];
  /** The rows that would fill the matrix or spoil its condition. They stay equations, each with a multiplier. */
  readonly kept: readonly EchelonRow[];
  /** About how many entries the slaves add to the matrix. */
  readonly fill: number;
}

/** A slave may move so many times as much as its master, each in its own scale. */
const mostGrowth = 1e6;

function substituteUpTo(upper: readonly EchelonRow[], scales: Float64Array, limit: number): Substitution {
  const masters = new Map<number, Terms>();
  const [eliminated, kept]: EchelonRow[][] = [[], []];
  const sum = new Accumulator(scales.length);
  const solveForPivot = ({ indices, coefficients, pivot }: EchelonRow): Terms => {
    for (let k = 0; k < indices.length; k++) {
      if (k === pivot) continue;
      const [factor, own] = [-coefficients[k] / coefficients[pivot], masters.get(indices[k])];
      if (!own) sum.add(indices[k], factor);
      else for (let e = 0; e < own.indices.length; e++) sum.add(own.indices[e], factor * own.coefficients[e]);
    }
    return sum.take();
  };
  const isAcceptable = (slave: number, { indices, coefficients }: Terms): boolean => {
    if (indices.length > limit) return false;
    for (let k = 0; k < indices.length; k++) {
      if (!(Math.abs(coefficients[k]) * scales[indices[k]] <= mostGrowth * scales[slave])) return false;
    }
    return true;
  };

  let fill = 0;
  for (const row of [...upper].reverse()) {
    const terms = row.pivot < 0 ? undefined : solveForPivot(row);
    if (terms && isAcceptable(row.indices[row.pivot], terms)) {
      masters.set(row.indices[row.pivot], terms);
      eliminated.push(row);
      fill += terms.indices.length ** 2 / 2;
    } else kept.push(row);
  }
  return { masters, eliminated: eliminated.reverse(), kept: kept.reverse(), fill };
}

/** Eliminates as many rows as it can with at most about `mostFill` new entries. */
export function substitute(upper: readonly EchelonRow[], scales: Float64Array, mostFill: number): Substitution {
  for (let limit = mostTerms; ; limit /= 4) {
    const substitution = substituteUpTo(upper, scales, limit);
    if (substitution.fill <= mostFill || limit <= 2) return substitution;
  }
}
