// From the user's matrix, fixed unknowns and ties to the matrix that is solved, and from its vectors back.
import { norm } from "@ichol/accuracy/internal";
import type { SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { readVector, rowName } from "@ichol/core/internal";
import { multiply, multiplyTransposed } from "@ichol/sparse";
import { entriesOf, readMatrix } from "@ichol/sparse/internal";
import { FixedUnknowns, standInFor } from "./fixed.js";
import type { FixedValues, Tie } from "./options/types.js";
import { describeContradiction, findContradiction } from "./ties/contradiction.js";
import { TieElimination } from "./ties/elimination.js";
import { findMultipliers, mostKept } from "./ties/multipliers.js";
import { readTies, type TieSet } from "./ties/read.js";
import { columnOf } from "./ties/terms.js";

export interface ReductionOptions {
  readonly fixed?: ArrayLike<number>;
  readonly ties?: readonly Tie[];
  /** Whether to eliminate A's own multiplier rows too, if they are ties. */
  readonly findsMultipliers?: boolean;
  /** As the option of `solve`. */
  readonly constraints?: number;
}

/** A solution in the user's terms. */
export interface Recovered {
  readonly x: Float64Array;
  readonly reactions?: Float64Array;
  readonly tieForces?: Float64Array;
  /**
   * With ties or multipliers: the norm of b − A·x − Cᵀ·tieForces at the free unknowns, from the user's own matrix, and
   * that of b with what the values of fixed unknowns and ties contribute.
   */
  readonly norms?: { readonly residual: number; readonly b: number };
  /** If ties contradict each other: the advice that names them. */
  readonly contradiction?: string;
}

/** One right-hand side, for the matrix that is solved. */
export interface ReducedSystem {
  readonly b: Float64Array;
  /** The part of the tolerance that the residual for `b` must meet, so that the user's own meets all of it. */
  readonly residualShare: number;
  /** `rtol` is the part of their size by which ties may disagree. y may be overwritten. */
  recover(y: Float64Array, rtol: number): Recovered;
}

/** The residual of the whole system differs from that of the reduced one by rounding, for which this leaves room. */
const roundingMargin = 0.9;

const none = /* @__PURE__ */ new Int32Array(0);

/** The columns of both matrices. */
function beside(left: SparseMatrix, right: SparseMatrix): SparseMatrix {
  const shifted = right.columnStart.subarray(1).map((start) => start + left.values.length);
  return {
    rows: left.rows,
    columns: left.columns + right.columns,
    columnStart: Int32Array.from([...left.columnStart, ...shifted]),
    rowIndex: Int32Array.from([...left.rowIndex, ...right.rowIndex]),
    values: Float64Array.from([...left.values, ...right.values]),
  };
}

export class Reduction {
  /**
   * The matrix to solve. Fixed unknowns and slaves keep their places in it, with only a diagonal entry, so nodes stay
   * whole. Eliminated multipliers have none. Ties that would fill it, such as a mean, are its last `border` rows.
   */
  readonly matrix: SymmetricMatrix;
  readonly fixed?: FixedUnknowns;
  readonly elimination?: TieElimination;
  private readonly ties?: TieSet;
  /** A without the couplings of the fixed unknowns. */
  private readonly K: SymmetricMatrix;

  /** `earlier` is the reduction of other values under the same ties. Its slaves are kept if they still apply. */
  constructor(A: SymmetricMatrix, options: ReductionOptions, earlier?: Reduction) {
    const { fixed, ties, findsMultipliers, constraints } = options;
    this.fixed = fixed && new FixedUnknowns(A, fixed, constraints);
    this.matrix = this.K = this.fixed?.matrix ?? readMatrix(A);
    this.ties = earlier?.ties ?? (ties && readTies(ties, A.n));
    const [terms, indices] = [this.ties?.terms, this.fixed?.indices ?? none];
    const eliminate = (terms: SparseMatrix, multipliers: Int32Array): TieElimination =>
      earlier?.elimination?.isOf(terms, indices, multipliers)
        ? earlier.elimination
        : new TieElimination(this.K, terms, indices, multipliers);
    const found = findsMultipliers ? findMultipliers(A, indices) : undefined;
    if (found && !sharesRow(terms, found.rows)) {
      const all = eliminate(terms ? beside(terms, found.terms) : found.terms, found.rows);
      if (isWorthwhile(all, A)) this.elimination = all;
    }
    if (terms?.columns) this.elimination ??= eliminate(terms, none);
    if (this.elimination) this.matrix = this.reduce(this.elimination);
  }

  /** A's rows that are multipliers and were eliminated. */
  get multipliers(): Int32Array {
    return this.elimination?.multipliers ?? none;
  }

  /** The number of ties that end `matrix` as rows of multipliers. */
  get border(): number {
    return this.elimination?.substitution.kept.length ?? 0;
  }

  /** The rows of `matrix` that are fixed or slaves. A vector of it is zero there. */
  get removed(): Int32Array {
    const rows = [...(this.fixed?.indices ?? []), ...(this.elimination?.substitution.masters.keys() ?? [])];
    return Int32Array.from(new Set(rows), (i) => this.elimination?.basis.place[i] ?? i);
  }

  /** The user's number of each row of `matrix`, if that differs. The border's rows are numbered on from the user's last. */
  get userRows(): Int32Array | undefined {
    if (!this.elimination || this.multipliers.length === 0) return undefined;
    const rows = new Int32Array(this.matrix.n).map((_, k) => k + this.multipliers.length);
    this.elimination.basis.place.forEach((k, i) => k >= 0 && (rows[k] = i));
    return rows;
  }

  /** A mass or another matrix of A's order, in the unknowns of `matrix`. It is zero in the removed rows and the border. */
  transform(M: SymmetricMatrix): SymmetricMatrix {
    const cleared = this.fixed ? new FixedUnknowns(M, this.fixed.indices).matrix : M;
    for (const i of this.fixed?.indices ?? []) cleared.values[cleared.columnStart[i]] = 0;
    return this.elimination?.transform(cleared, { withTies: false }) ?? cleared;
  }

  /** A guess or a motion of the user's unknowns, as a vector of `matrix`. */
  restrict(x: ArrayLike<number>): Float64Array {
    const cleared = this.fixed?.cleared(x) ?? readVector(x, "x0");
    if (!this.elimination) return cleared;
    const { place, isSlave } = this.elimination.basis;
    const y = new Float64Array(this.matrix.n);
    for (let i = 0; i < place.length; i++) if (place[i] >= 0 && !isSlave[i]) y[place[i]] = cleared[i];
    return y;
  }

  /** The motion that a vector of `matrix` stands for, such as a mode. It is zero at fixed unknowns and multipliers. */
  expand(y: Float64Array): Float64Array {
    const x = this.elimination?.expand(y) ?? y;
    return this.fixed?.cleared(x) ?? x;
  }

  /** The system for the user's b and fixed values. */
  system(b: Float64Array, fixedValues?: FixedValues["values"]): ReducedSystem {
    const { fixed, elimination } = this;
    const known = fixed?.spread(fixedValues);
    const load = fixed && known ? fixed.rightHandSide(b, known) : b;
    const complete = (x: Float64Array, applied = b): Recovered => ({
      x,
      ...(fixed && known && { reactions: fixed.complete(x, applied, known) }),
      ...(this.ties && { tieForces: new Float64Array(0) }),
    });
    if (!elimination) return { b: load, residualShare: 1, recover: (y) => complete(y) };

    const values = this.tieValues(elimination, b, known);
    const { offset, kept, gaps } = elimination.solveFor(values);
    const shifted = this.withoutFixed(this.unbalanced(load, offset));
    const reduced = elimination.restrictLoad(shifted, kept);
    const size = this.ties ? Math.hypot(norm(shifted), norm(values)) : norm(load);
    const recover = (y: Float64Array, rtol: number): Recovered => {
      const x = this.expand(y).map((value, i) => value + offset[i]);
      const forces = elimination.forces(this.unbalanced(load, x), y);
      const given = this.ties?.values.length ?? 0;
      const motion = known ? x.map((value, i) => value + known[i]) : x;
      const contradiction = this.contradiction(elimination, gaps, motion, rtol);
      this.multipliers.forEach((row, k) => (x[row] = forces[given + k]));

      const tieForces = forces.slice(0, given);
      const carried = this.ties && multiply(this.ties.terms, tieForces);
      const lessTies = (f: Float64Array): Float64Array => (carried ? f.map((value, i) => value - carried[i]) : f);
      const residual = this.unbalanced(lessTies(load), x);
      for (const i of fixed?.indices ?? []) residual[i] = 0;
      return {
        ...complete(x, lessTies(b)),
        ...(this.ties && { tieForces }),
        norms: { residual: norm(residual), b: size },
        contradiction,
      };
    };
    const residualShare = roundingMargin * Math.min(size / norm(reduced) || 1, 1);
    return { b: reduced, residualShare, recover };
  }

  private reduce(elimination: TieElimination): SymmetricMatrix {
    const { K } = this;
    const matrix = elimination.transform(K, { withTies: true });
    const standIn = standInFor(K);
    for (const slave of elimination.substitution.masters.keys()) {
      matrix.values[matrix.columnStart[elimination.basis.place[slave]]] = K.values[K.columnStart[slave]] || standIn;
    }
    return matrix;
  }

  private withoutFixed(v: Float64Array): Float64Array {
    return this.fixed?.cleared(v) ?? v;
  }

  /** f − K·x. */
  private unbalanced(f: Float64Array, x: Float64Array): Float64Array {
    return x.some((value) => value !== 0) ? multiply(this.K, x).map((value, i) => f[i] - value) : f.slice();
  }

  /** The values of the user's ties and of A's own, less the terms of the fixed unknowns. */
  private tieValues({ terms }: TieElimination, b: Float64Array, known?: Float64Array): Float64Array {
    const values = new Float64Array(terms.columns);
    values.set(this.ties?.values ?? []);
    this.multipliers.forEach((row, k) => (values[values.length - this.multipliers.length + k] = b[row]));
    return known ? multiplyTransposed(terms, known).map((term, t) => values[t] - term) : values;
  }

  private contradiction(all: TieElimination, gaps: Float64Array, x: Float64Array, rtol: number): string | undefined {
    const found = findContradiction(all, gaps, x, rtol);
    if (!found) return undefined;
    const [given, fixed] = [this.ties?.values.length ?? 0, new Set(this.fixed?.indices)];
    const nameOf = (t: number): string =>
      t < given ? `ties[${t}]` : `the tie in ${rowName(this.multipliers[t - given])}`;
    const involvesFixed = found.ties.some((t) => Array.from(columnOf(all.terms, t).indices).some((i) => fixed.has(i)));
    return describeContradiction(found, nameOf, involvesFixed);
  }
}

/** Whether a tie has a term in one of the rows. */
function sharesRow(terms: SparseMatrix | undefined, rows: Int32Array): boolean {
  const listed = new Set(terms && rows);
  return terms?.rowIndex.some((i) => listed.has(i)) ?? false;
}

/** Whether eliminating a matrix's own multipliers leaves next to none, and no more than doubles its entries. */
function isWorthwhile({ substitution, dependencies, terms }: TieElimination, A: SymmetricMatrix): boolean {
  const { kept, fill } = substitution;
  const changesNothing = kept.length === terms.columns && dependencies.dependent.length === 0;
  return !changesNothing && kept.length <= mostKept(terms.columns) && fill <= entriesOf(A);
}
