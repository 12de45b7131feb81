// The exact elimination of ties C·x = h. Each independent tie makes one unknown a slave of others, so x = T·y + offset,
// and K·x + Cᵀ·forces = f becomes Tᵀ·K·T·y = Tᵀ·(f − K·offset). Ties that would fill that matrix follow it as rows.
import { IcholError, type SparseMatrix, type SymmetricMatrix } from "@ichol/core";
import { rowName } from "@ichol/core/internal";
import { matrixProduct, multiply, multiplyTransposed, saddlePointMatrix } from "@ichol/sparse";
import { columnIndices, compress, entriesOf } from "@ichol/sparse/internal";
import { Dependencies, solveLower, solveLowerTransposed } from "./dependencies.js";
import { type Echelon, echelonForm } from "./echelon.js";
import { unknownScales } from "./scales.js";
import { substitute, type Substitution } from "./substitution.js";
import { evaluate, fromRows, subtractFrom } from "./terms.js";
import { type Basis, transform } from "./transform.js";

/** The slaves may add so many entries to a matrix, and so many for each that it has. */
const mostFill = { least: 1e5, perEntry: 4 };

/** What one set of values of the ties comes to. */
export interface TieValues {
  /** An x that meets the eliminated ties, and is zero but at the slaves. */
  readonly offset: Float64Array;
  /** The right-hand sides of the rows that follow the matrix. */
  readonly kept: readonly number[];
  /** At each dependent tie: by how much its value differs from the one that the others imply. */
  readonly gaps: Float64Array;
}

/** The terms that are not zero, and not those of a fixed unknown. */
function freeTerms(terms: SparseMatrix, fixed: Int32Array): SparseMatrix {
  const isFixed = new Uint8Array(terms.rows);
  for (const i of fixed) isFixed[i] = 1;
  const isFree = (_: number, k: number): boolean => terms.values[k] !== 0 && !isFixed[terms.rowIndex[k]];
  if (terms.values.every(isFree)) return terms;
  const [rows, columns] = [terms.rowIndex.filter(isFree), columnIndices(terms.columnStart).filter(isFree)];
  return compress(terms.rows, terms.columns, { rows, columns, values: terms.values.filter(isFree) });
}

function basisOf(n: number, { masters }: Substitution, multipliers: Int32Array): Basis {
  const [place, isSlave] = [new Int32Array(n), new Int32Array(n)];
  for (const i of multipliers) place[i] = -1;
  for (const i of masters.keys()) isSlave[i] = 1;
  for (let i = 0, next = 0; i < n; i++) if (place[i] === 0) place[i] = next++;
  const ofSlaves = fromRows(n, n, (i) => masters.get(i));
  const order = n - multipliers.length;
  const room = order + ofSlaves.values.length;
  const [columnStart, rowIndex, values] = [new Int32Array(order + 1), new Int32Array(room), new Float64Array(room)];
  let at = 0;
  const append = (row: number, value: number): void => {
    rowIndex[at] = row;
    values[at++] = value;
  };
  // A column has the slaves that follow its unknown, and a 1 for the unknown itself.
  for (let j = 0, k = 0; j < n; j++) {
    const end = ofSlaves.columnStart[j + 1];
    for (; k < end && ofSlaves.rowIndex[k] < j; k++) append(ofSlaves.rowIndex[k], ofSlaves.values[k]);
    if (place[j] >= 0 && !isSlave[j]) append(j, 1);
    for (; k < end; k++) append(ofSlaves.rowIndex[k], ofSlaves.values[k]);
    if (place[j] >= 0) columnStart[place[j] + 1] = at;
  }
  const T = {
    rows: n,
    columns: order,
    columnStart,
    rowIndex: rowIndex.subarray(0, at),
    values: values.subarray(0, at),
  };
  return { T, place, isSlave };
}

function overflow(row: number): IcholError {
  const message = `The ties give the unknown of ${rowName(row)} a value beyond the range of doubles. Scale their values down.`;
  return new IcholError("not-finite", message, { argument: "ties", row });
}

export class TieElimination {
  /** The size of each unknown in its own units. */
  readonly scales: Float64Array;
  readonly substitution: Substitution;
  readonly dependencies: Dependencies;
  readonly basis: Basis;
  readonly echelon: Echelon;

  /**
   * `terms` has a column for each tie. Those of `fixed` unknowns play no part, since they belong to the values. The
   * unknowns in `multipliers` are left out of y. K's diagonal guides the choice of the slaves.
   */
  constructor(
    K: SymmetricMatrix,
    readonly terms: SparseMatrix,
    private readonly fixed: Int32Array,
    readonly multipliers: Int32Array,
  ) {
    const free = freeTerms(terms, fixed);
    this.scales = unknownScales(K, free);
    this.echelon = echelonForm(free, this.scales);
    this.substitution = substitute(this.echelon.upper, this.scales, mostFill.least + mostFill.perEntry * entriesOf(K));
    this.dependencies = new Dependencies(this.echelon.lower, terms.columns);
    this.basis = basisOf(K.n, this.substitution, multipliers);
  }

  /** Whether this is the elimination of the same ties, so that it serves a matrix with other values too. */
  isOf(terms: SparseMatrix, fixed: Int32Array, multipliers: Int32Array): boolean {
    const own = [this.terms.columnStart, this.terms.rowIndex, this.terms.values, this.fixed, this.multipliers];
    return [terms.columnStart, terms.rowIndex, terms.values, fixed, multipliers].every(
      (array, k) => array.length === own[k].length && array.every((value, i) => value === own[k][i]),
    );
  }

  /** Tᵀ·M·T, followed by the rows of the ties that were kept, or by as many empty ones. */
  transform(M: SymmetricMatrix, { withTies }: { withTies: boolean }): SymmetricMatrix {
    const { kept } = this.substitution;
    const inner = transform(M, this.basis);
    if (kept.length === 0) return inner;
    const rows = fromRows(kept.length, M.n, (k) => (withTies ? kept[k] : undefined));
    return saddlePointMatrix(inner, matrixProduct(rows, this.basis.T));
  }

  /** Ties that contradict each other get the values that agree and are nearest to theirs. */
  solveFor(values: Float64Array): TieValues {
    const { eliminated, kept } = this.substitution;
    const [gaps, agreed] = [values.slice(), values.slice()];
    solveLower(this.echelon.lower, gaps);
    if (this.dependencies.dependent.some((tie) => gaps[tie] !== 0)) this.dependencies.project(agreed);
    solveLower(this.echelon.lower, agreed);
    const offset = new Float64Array(this.terms.rows);
    for (const row of [...eliminated].reverse()) {
      offset[row.indices[row.pivot]] = (agreed[row.tie] - evaluate(row, offset)) / row.coefficients[row.pivot];
      if (!Number.isFinite(offset[row.indices[row.pivot]])) throw overflow(row.indices[row.pivot]);
    }
    return { offset, kept: kept.map((row) => agreed[row.tie] - evaluate(row, offset)), gaps };
  }

  /** Tᵀ·f, followed by `last`. */
  restrictLoad(f: Float64Array, last: readonly number[]): Float64Array {
    const { T } = this.basis;
    const load = new Float64Array(T.columns + last.length);
    multiplyTransposed(T, f, load.subarray(0, T.columns));
    load.set(last, T.columns);
    return load;
  }

  /** T·y. What follows T's columns in y plays no part. */
  expand(y: Float64Array): Float64Array {
    return multiply(this.basis.T, y.subarray(0, this.basis.T.columns));
  }

  /** The least forces that balance `unbalanced`, which is f − K·x, at the slaves. y ends with those of the kept rows. */
  forces(unbalanced: Float64Array, y: Float64Array): Float64Array {
    const { eliminated, kept } = this.substitution;
    const [rest, forces] = [unbalanced.slice(), new Float64Array(this.terms.columns)];
    kept.forEach((row, k) => subtractFrom(rest, (forces[row.tie] = y[y.length - kept.length + k]), row));
    for (const row of eliminated) {
      forces[row.tie] = rest[row.indices[row.pivot]] / row.coefficients[row.pivot];
      subtractFrom(rest, forces[row.tie], row);
    }
    solveLowerTransposed(this.echelon.lower, forces);
    this.dependencies.project(forces);
    return forces;
  }
}
