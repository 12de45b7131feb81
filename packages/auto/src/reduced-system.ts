// One right-hand side of a reduction: on its way to the matrix that is solved, and with its solution on the way back.
import { mostNullVectors, norm, NullSpace } from "@ichol/accuracy/internal";
import { rowName } from "@ichol/core/internal";
import { multiply, multiplyTransposed } from "@ichol/sparse";
import type { FixedValues } from "./options/types.js";
import type { Reduction } from "./reduction.js";
import { describeContradiction, findContradiction } from "./ties/contradiction.js";
import type { TieElimination, TieValues } from "./ties/elimination.js";
import { columnOf } from "./ties/terms.js";

/** A solution of the matrix that was solved. */
export interface Solution {
  readonly x: Float64Array;
  readonly nullVectors: readonly Float64Array[];
  readonly nullity: number;
}

/** A solution in the user's terms. */
export interface Recovered extends Partial<Solution> {
  readonly reactions?: Float64Array;
  readonly tieForces?: Float64Array;
  /**
   * With ties or multipliers: the norm of b − A·x − Cᵀ·tieForces at the free unknowns, from the user's own matrix, and
   * that of b with what the values of fixed unknowns and ties contribute.
   */
  readonly norms?: { readonly residual: number; readonly b: number };
  /** If ties contradict each other: the advice that names them. */
  readonly contradiction?: string;
  /** If multiplier rows repeat each other: a note that says so. */
  readonly redundancy?: string;
}

export interface ReducedSystem {
  readonly b: Float64Array;
  /** The part of the tolerance that the residual for `b` must meet, so that the user's own meets all of it. */
  readonly residualShare: number;
  /** `rtol` is the part of their size by which ties may disagree. The solution's x may be overwritten. */
  readonly recover: (solution: Solution, rtol: number) => Recovered;
}

/** The residual of the whole system differs from that of the reduced one by rounding, for which this leaves room. */
const roundingMargin = 0.9;

/** u ← u + factor·v. Returns u. */
function add(u: Float64Array, factor: number, v: Float64Array | undefined): Float64Array {
  for (let i = 0; v && i < u.length; i++) u[i] += factor * v[i];
  return u;
}

class TiedSystem implements ReducedSystem {
  readonly b: Float64Array;
  readonly residualShare: number;
  /** The user's b, less what the fixed values contribute. */
  private readonly load: Float64Array;
  private readonly values: TieValues;
  private readonly size: number;

  constructor(
    private readonly reduction: Reduction,
    private readonly elimination: TieElimination,
    private readonly given: Float64Array,
    private readonly known: Float64Array | undefined,
  ) {
    const { fixed, ties, multipliers, firstMultiplier } = reduction;
    this.load = fixed && known ? fixed.rightHandSide(given, known) : given;
    const values = new Float64Array(elimination.terms.columns);
    values.set(ties?.values ?? []);
    multipliers.forEach((row, k) => (values[firstMultiplier + k] = given[row]));
    this.values = elimination.solveFor(add(values, -1, known && multiplyTransposed(elimination.terms, known)));
    const shifted = this.unbalanced(this.load, this.values.offset);
    this.b = elimination.restrictLoad(shifted, this.values.kept);
    this.size = ties ? Math.hypot(norm(shifted), norm(values)) : norm(this.load);
    this.residualShare = roundingMargin * Math.min(this.size / norm(this.b) || 1, 1);
  }

  readonly recover = (solution: Solution, rtol: number): Recovered => {
    const { reduction, known, load } = this;
    const { fixed, ties, firstMultiplier, redundant } = reduction;
    const x = add(reduction.expand(solution.x), 1, this.values.offset);
    const contradiction = this.contradiction(add(x.slice(), 1, known), rtol);
    const tieForces = this.withMultipliers(x, solution.x, load).slice(0, firstMultiplier);
    const nullSpace = this.nullSpace(solution.nullVectors);
    nullSpace.project(x);

    const carried = ties && multiply(ties.terms, tieForces);
    const residual = norm(this.unbalanced(add(load.slice(), -1, carried), x));
    return {
      x,
      nullVectors: nullSpace.vectors(mostNullVectors),
      nullity: solution.nullity + redundant.length,
      ...(fixed && known && { reactions: fixed.complete(x, add(this.given.slice(), -1, carried), known) }),
      ...(ties && { tieForces }),
      norms: { residual, b: this.size },
      contradiction,
      redundancy: redundant.length > 0 ? this.redundancy() : undefined,
    };
  };

  /** f − K·x at the free unknowns. */
  private unbalanced(f: Float64Array, x: Float64Array): Float64Array {
    const { K, fixed } = this.reduction;
    const rest = add(f.slice(), -1, norm(x) > 0 ? multiply(K, x) : undefined);
    for (const i of fixed?.indices ?? []) rest[i] = 0;
    return rest;
  }

  /** Writes the multipliers into an x that has none yet, and returns the forces of all ties. x stands for y. */
  private withMultipliers(x: Float64Array, y: Float64Array, f: Float64Array): Float64Array {
    const { multipliers, firstMultiplier } = this.reduction;
    const forces = this.elimination.forces(this.unbalanced(f, x), y);
    multipliers.forEach((row, k) => (x[row] = forces[firstMultiplier + k]));
    return forces;
  }

  /** The span of the motions that null vectors stand for, and of some combinations of redundant multipliers. */
  private nullSpace(reduced: readonly Float64Array[]): NullSpace {
    const { reduction } = this;
    const { K, multipliers, firstMultiplier, redundant } = reduction;
    const motions = reduced.map((y) => {
      const x = reduction.expand(y);
      if (multipliers.length > 0) this.withMultipliers(x, y, new Float64Array(K.n));
      return x;
    });
    const combinations = redundant.slice(0, mostNullVectors - motions.length).map((tie) => {
      const [weights, v] = [this.elimination.dependencies.combination(tie), new Float64Array(K.n)];
      multipliers.forEach((row, k) => (v[row] = weights[firstMultiplier + k]));
      return v;
    });
    return NullSpace.of(K.n).with([...motions, ...combinations]);
  }

  private nameOf(tie: number): string {
    const { multipliers, firstMultiplier } = this.reduction;
    return tie < firstMultiplier ? `ties[${tie}]` : `the constraint of ${rowName(multipliers[tie - firstMultiplier])}`;
  }

  private contradiction(x: Float64Array, rtol: number): string | undefined {
    const found = findContradiction(this.elimination, this.values.gaps, x, rtol);
    if (!found) return undefined;
    const fixed = new Set(this.reduction.fixed?.indices);
    const hasFixed = (tie: number): boolean =>
      Array.from(columnOf(this.elimination.terms, tie).indices).some((i) => fixed.has(i));
    return describeContradiction(found, (tie) => this.nameOf(tie), found.ties.some(hasFixed));
  }

  private redundancy(): string {
    const [first, ...others] = this.reduction.redundant;
    const subject = `${this.nameOf(first)}${others.length > 0 ? ` and ${others.length} more follow` : " follows"}`;
    return `The matrix is singular, since ${subject} from others. So the multipliers are not unique, and those in x have the least norm.`;
  }
}

/** The system for the user's b and fixed values. */
export function reducedSystem(reduction: Reduction, b: Float64Array, values?: FixedValues["values"]): ReducedSystem {
  const { fixed, ties, elimination } = reduction;
  const known = fixed?.spread(values);
  if (elimination) return new TiedSystem(reduction, elimination, b, known);
  return {
    b: fixed && known ? fixed.rightHandSide(b, known) : b,
    residualShare: 1,
    recover: ({ x }) => ({
      ...(fixed && known && { reactions: fixed.complete(x, b, known) }),
      ...(ties && { tieForces: new Float64Array(0) }),
    }),
  };
}
