// Unknowns whose values are given. Their rows and columns are cleared but for the diagonal, so the matrix keeps its
// order, its pattern and its blocks.
import { IcholError, type SymmetricMatrix } from "@ichol/core";
import { describe, finite, invalidArgument, isArrayLike, readArray, readGiven, readVector } from "@ichol/core/internal";
import { findBlocks } from "@ichol/model/internal";
import { notFiniteEntry, readMatrix } from "@ichol/sparse/internal";
import type { FixedValues, RunOptions } from "./options/types.js";

/** The option `fixed` as an object. A plain list is the indices of unknowns that are 0. */
export function fixedOf({ fixed }: RunOptions): Partial<FixedValues> | undefined {
  return isArrayLike(fixed) ? { indices: fixed } : fixed;
}

/** The check of the option `fixed`. */
export function readFixed(value: unknown, name: string): Partial<FixedValues> {
  if (isArrayLike(value)) return { indices: readArray(value, name) };
  if (typeof value !== "object" || value === null) {
    throw invalidArgument(name, "a list of indices, or an object with indices and values", value);
  }
  return readGiven(`"${name}"`, value, {
    indices: (indices) => readArray(indices, `${name}.indices`),
    values: (values) => (typeof values === "number" ? finite : readVector)(values, `${name}.values`),
  });
}

/** Checks a list of indices below n. */
export function readIndices(given: unknown, argument: string, n: number): Int32Array {
  const list = readArray(given, argument);
  const indices = new Int32Array(list.length);
  for (let index = 0; index < list.length; index++) {
    const value = list[index];
    if (!(Number.isInteger(value) && value >= 0 && value < n)) {
      const message = `${argument}[${index}] is ${describe(value)}, but it must be a whole number from 0 to ${n - 1}.`;
      throw new IcholError("index-out-of-range", message, { argument, index });
    }
    indices[index] = value;
  }
  return indices;
}

/** A diagonal entry for a removed unknown whose own is zero: the first that is not. */
export function standInFor({ columnStart, values }: SymmetricMatrix): number {
  return values[columnStart.find((k) => values[k] !== 0) ?? 0] || 1;
}

/** The places in A's arrays of the entries in a fixed row or column, each followed by its column. */
function entriesTouching({ n, columnStart, rowIndex }: SymmetricMatrix, isFixed: Uint8Array): Int32Array {
  const found: number[] = [];
  for (let j = 0; j < n; j++) {
    for (let k = columnStart[j], end = Math.min(columnStart[j + 1], rowIndex.length); k < end; k++) {
      if (isFixed[j] || isFixed[rowIndex[k]]) found.push(k, j);
    }
  }
  return Int32Array.from(found);
}

/** What fixed unknowns do to vectors, whatever the matrix. */
export abstract class FixedIndices {
  readonly indices: Int32Array;

  constructor(
    private readonly n: number,
    indices: ArrayLike<number> | undefined,
  ) {
    this.indices = readIndices(indices, "fixed.indices", n);
  }

  /** Checks that a later call names the same unknowns, if it names any. */
  requireSame(indices: ArrayLike<number> | undefined): void {
    const own = this.indices;
    if (!indices || (indices.length === own.length && own.every((i, k) => indices[k] === i))) return;
    const message =
      'A prepared solver takes new "fixed" values only for the indices that it was prepared with. For others, call withFixed.';
    throw new IcholError("invalid-argument", message, { argument: "fixed.indices" });
  }

  /** The given values as a vector of full length, which is zero elsewhere. */
  spread(given: ArrayLike<number> | number = 0): Float64Array {
    const { indices } = this;
    const values = typeof given === "number" ? undefined : readArray(given, "fixed.values", indices.length);
    const x = new Float64Array(this.n);
    indices.forEach((i, k) => (x[i] = values?.[k] ?? (given as number)));
    const index = values ? indices.findIndex((i, k) => x[i] !== values[k]) : -1;
    if (index < 0) return x;
    const [i, later] = [indices[index], indices.lastIndexOf(indices[index])];
    const message = `Index ${i} is fixed twice: fixed.values[${index}] is ${values?.[index]}, but fixed.values[${later}] is ${x[i]}.`;
    throw new IcholError("invalid-argument", message, { argument: "fixed.values", index: later, row: i });
  }

  /** A copy of a vector, with zeros for the fixed unknowns. */
  cleared(vector: ArrayLike<number>): Float64Array {
    const copy = Float64Array.from(vector);
    for (const i of this.indices) copy[i] = 0;
    return copy;
  }

  /** The right-hand side for `matrix`: b less what the `known` values contribute. */
  rightHandSide(b: Float64Array, known: Float64Array): Float64Array {
    return this.cleared(this.subtractProduct(b, known));
  }

  /** Writes the known values into x, and returns (A·x − b)[indices]. */
  complete(x: Float64Array, b: Float64Array, known: Float64Array): Float64Array {
    for (const i of this.indices) x[i] = known[i];
    const residual = this.subtractProduct(b, x);
    return Float64Array.from(this.indices, (i) => {
      const reaction = 0 - residual[i];
      residual[i] = 0; // So that the reactions add up to the load even if an index is repeated.
      return reaction;
    });
  }

  /** b − A·x, with at least the entries in fixed rows and columns. */
  protected abstract subtractProduct(b: Float64Array, x: Float64Array): Float64Array;
}

export class FixedUnknowns extends FixedIndices {
  /** A without the couplings of the fixed unknowns, as of the last `update`. */
  readonly matrix: SymmetricMatrix;
  private readonly A: SymmetricMatrix;
  private readonly entries: Int32Array;
  /** Whether a fixed unknown whose diagonal is zero belongs with the constraint rows. */
  private readonly isConstraint: (row: number) => boolean;

  constructor(A: SymmetricMatrix, indices: ArrayLike<number> | undefined, constraints = 0) {
    super(readMatrix(A).n, indices);
    const { n, columnStart, rowIndex, values } = (this.A = A);
    const isFixed = new Uint8Array(n);
    for (const i of this.indices) isFixed[i] = 1;
    this.entries = entriesTouching(A, isFixed);
    const hasZeros = (among: number): boolean => isFixed.some((is, j) => is === among && values[columnStart[j]] === 0);
    const isPressure = constraints === 0 && hasZeros(1) && hasZeros(0) ? findBlocks(A).isConstraint : undefined;
    this.isConstraint = (row) => row >= n - constraints || isPressure?.[row] === 1;
    this.matrix = { n, columnStart, rowIndex, values: new Float64Array(values.length) };
    this.update();
  }

  /** Takes in A's values again, since a caller may have changed them in place. */
  update(): void {
    const { entries, matrix } = this;
    const { columnStart, rowIndex, values } = matrix;
    values.set(this.A.values);
    // A zero on the diagonal gets another diagonal entry's value, with the sign that its block has.
    const standIn = standInFor(matrix);
    for (let e = 0; e < entries.length; e += 2) {
      const [k, j] = [entries[e], entries[e + 1]];
      if (!Number.isFinite(values[k])) throw notFiniteEntry(rowIndex[k], j, this.A.values[k]);
      values[k] = k !== columnStart[j] ? 0 : values[k] || (this.isConstraint(j) ? -standIn : standIn);
    }
  }

  /** b − A·x with only the entries in fixed rows and columns. */
  protected subtractProduct(b: Float64Array, x: Float64Array): Float64Array {
    const { entries } = this;
    const { rowIndex, values } = this.A;
    const r = b.slice();
    for (let e = 0; e < entries.length; e += 2) {
      const [k, j] = [entries[e], entries[e + 1]];
      const i = rowIndex[k];
      r[i] -= values[k] * x[j];
      if (i !== j) r[j] -= values[k] * x[i];
    }
    return r;
  }
}
