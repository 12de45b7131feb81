// From the user's matrix, fixed unknowns and ties to the matrix that is solved, and from its vectors back.
import type { Inertia, SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { readVector } from "@ichol/core/internal";
import { entriesOf, readMatrix } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import { FixedUnknowns, standInFor } from "./fixed.js";
import type { Tie } from "./options/types.js";
import { TieElimination } from "./ties/elimination.js";
import { findMultipliers, mostKept, type Multipliers } from "./ties/multipliers.js";
import { readTies, type TieSet } from "./ties/read.js";

export interface ReductionOptions {
  readonly fixed?: ArrayLike<number>;
  readonly ties?: readonly Tie[];
  /** Whether to eliminate A's own multiplier rows too, if they are ties. */
  readonly findsMultipliers?: boolean;
  /** As the option of `solve`. */
  readonly constraints?: number;
}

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
  readonly ties?: TieSet;
  /** A without the couplings of the fixed unknowns. */
  readonly K: SymmetricMatrix;

  /** `earlier` is the reduction of other values under the same ties. Its slaves are kept if they still apply. */
  constructor(A: SymmetricMatrix, options: ReductionOptions, earlier?: Reduction) {
    const { fixed, ties, findsMultipliers, constraints } = options;
    this.fixed = fixed && new FixedUnknowns(A, fixed, constraints);
    this.K = this.fixed?.matrix ?? readMatrix(A);
    this.ties = earlier?.ties ?? (ties && readTies(ties, A.n));
    [this.elimination, this.matrix] = withWorkspace((workspace) => {
      const found = findsMultipliers ? findMultipliers(workspace, A, this.fixed?.indices ?? none) : undefined;
      const elimination = this.eliminate(found, earlier?.elimination);
      return [elimination, elimination ? this.reduce(elimination) : this.K] as const;
    });
  }

  /** A's rows that are multipliers and were eliminated. */
  get multipliers(): Int32Array {
    return this.elimination?.multipliers ?? none;
  }

  /** The elimination numbers the user's ties first, and those of the multipliers from here on. */
  get firstMultiplier(): number {
    return this.ties?.values.length ?? 0;
  }

  /** The multipliers' ties that follow from others. */
  get redundant(): number[] {
    return this.elimination?.dependencies.dependent.filter((tie) => tie >= this.firstMultiplier) ?? [];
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
    const [{ place }, rows] = [this.elimination.basis, new Int32Array(this.matrix.n)];
    for (let k = rows.length - this.border; k < rows.length; k++) rows[k] = k + this.multipliers.length;
    for (let i = 0; i < place.length; i++) if (place[i] >= 0) rows[place[i]] = i;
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

  /** The inertia of the user's matrix, for that of `matrix`. Fixed unknowns and what `ties` forbid are left out. */
  inertia(reduced: Inertia): Inertia {
    const { columnStart, values } = this.matrix;
    const negative = this.removed.filter((i) => values[columnStart[i]] < 0).length;
    // Each independent constraint row adds one eigenvalue of each sign to those of the motions that it allows.
    const pairs = this.multipliers.length - this.redundant.length - this.border;
    return {
      positive: reduced.positive - (this.removed.length - negative) + pairs,
      negative: reduced.negative - negative + pairs,
      zero: reduced.zero + this.redundant.length,
    };
  }

  /** The elimination of the ties, and of the multipliers that were `found` if that is worth while. */
  private eliminate(found: Multipliers | undefined, earlier: TieElimination | undefined): TieElimination | undefined {
    const [terms, fixed] = [this.ties?.terms, this.fixed?.indices ?? none];
    const of = (terms: SparseMatrix, multipliers: Int32Array): TieElimination =>
      earlier?.isOf(terms, fixed, multipliers) ? earlier : new TieElimination(this.K, terms, fixed, multipliers);
    if (found && !sharesRow(terms, found.rows)) {
      const all = of(terms ? beside(terms, found.terms) : found.terms, found.rows);
      if (isWorthwhile(all, this.K)) return all;
    }
    return terms?.columns ? of(terms, none) : undefined;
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
}

/** Whether a tie has a term in one of the rows. */
function sharesRow(terms: SparseMatrix | undefined, rows: Int32Array): boolean {
  const listed = new Set(terms && rows);
  return terms?.rowIndex.some((i) => listed.has(i)) ?? false;
}

/** The multipliers of ties that differ by less than this part magnify the error of x, so the test of x must see them. */
const nearlyDependent = 1e-3;

/** Whether eliminating a matrix's own multipliers is safe, leaves next to none, and no more than doubles its entries. */
function isWorthwhile({ substitution, dependencies, terms, echelon }: TieElimination, A: SymmetricMatrix): boolean {
  if (echelon.leastRemainder < nearlyDependent) return false;
  const { kept, fill } = substitution;
  const changesNothing = kept.length === terms.columns && dependencies.dependent.length === 0;
  return !changesNothing && kept.length <= mostKept(terms.columns) && fill <= entriesOf(A);
}
