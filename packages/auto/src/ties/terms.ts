// Sparse linear combinations of unknowns, and the sums of them that an elimination forms.
import type { SparseMatrix } from "@ichol/core";
import { compress } from "@ichol/sparse/internal";

/** Σ coefficients[k]·x[indices[k]]. */
export interface Terms {
  readonly indices: readonly number[];
  readonly coefficients: readonly number[];
}

/** A sum that is less than this part of its last term is what rounding has left of zero. */
const cancelled = 1e-13;

export function columnOf({ columnStart, rowIndex, values }: SparseMatrix, j: number): Terms {
  // A few terms are copied sooner than views of them are made.
  const [indices, coefficients]: number[][] = [[], []];
  for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
    indices.push(rowIndex[k]);
    coefficients.push(values[k]);
  }
  return { indices, coefficients };
}

/** The matrix that has a row for each of the lists that are given. */
export function fromRows(rows: number, columns: number, termsOf: (row: number) => Terms | undefined): SparseMatrix {
  const entries = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
  for (let row = 0; row < rows; row++) {
    const terms = termsOf(row);
    for (let k = 0; terms && k < terms.indices.length; k++) {
      entries.rows.push(row);
      entries.columns.push(terms.indices[k]);
      entries.values.push(terms.coefficients[k]);
    }
  }
  return compress(rows, columns, entries);
}

export function evaluate({ indices, coefficients }: Terms, x: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < indices.length; k++) sum += coefficients[k] * x[indices[k]];
  return sum;
}

/** x ← x − factor·coefficients. */
export function subtractFrom(x: Float64Array, factor: number, { indices, coefficients }: Terms): void {
  for (let k = 0; k < indices.length; k++) x[indices[k]] -= factor * coefficients[k];
}

/** A sum of terms over n unknowns, whose cost follows the terms and not n. */
export class Accumulator {
  readonly coefficients: Float64Array;
  /** The unknowns that have had a term since the last `take`. */
  readonly touched: number[] = [];
  private readonly isTouched: Uint8Array;

  constructor(n: number) {
    this.coefficients = new Float64Array(n);
    this.isTouched = new Uint8Array(n);
  }

  /** Returns whether this is the unknown's first term. */
  add(index: number, term: number): boolean {
    const sum = this.coefficients[index] + term;
    this.coefficients[index] = Math.abs(sum) < cancelled * Math.abs(term) ? 0 : sum;
    if (this.isTouched[index]) return false;
    this.isTouched[index] = 1;
    this.touched.push(index);
    return true;
  }

  /** The sum without its zeros. The accumulator is then empty. */
  take(): Terms {
    const indices = this.touched.filter((index) => this.coefficients[index] !== 0);
    const coefficients = indices.map((index) => this.coefficients[index]);
    for (const index of this.touched) this.coefficients[index] = this.isTouched[index] = 0;
    this.touched.length = 0;
    return { indices, coefficients };
  }
}
