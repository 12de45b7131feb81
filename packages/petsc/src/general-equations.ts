// The measures of `Equations` for a matrix that is not symmetric, in plain JavaScript too.
import { norm } from "@ichol/accuracy/internal";
import type { SparseMatrix } from "@ichol/core";
import { notFiniteEntry, readGeneral } from "@ichol/sparse/internal";
import type { Measures, Residual } from "./equations.js";

function forEachEntry(
  { columns, columnStart, rowIndex, values }: SparseMatrix,
  visit: (i: number, j: number, a: number) => void,
): void {
  for (let j = 0; j < columns; j++)
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) visit(rowIndex[k], j, values[k]);
}

export class GeneralEquations implements Measures {
  /** The largest entry of each column, once each row has a largest entry of 1. It makes the unknowns comparable. */
  readonly roots: Float64Array;
  /** The sum of the magnitudes in each row, as it is and with the columns divided by their `roots`. */
  private readonly rowNorms: Float64Array;
  private readonly scaledNorms: Float64Array;
  /** A row whose sum is above this, far above the median, has a penalty. */
  private readonly penalty: number;

  constructor(private readonly A: SparseMatrix) {
    const [largest, roots, rowNorms, scaledNorms] = Array.from({ length: 4 }, () => new Float64Array(A.rows));
    forEachEntry(readGeneral(A), (i, j, a) => {
      if (!Number.isFinite(a)) throw notFiniteEntry(i, j, a);
      largest[i] = Math.max(largest[i], Math.abs(a));
      rowNorms[i] += Math.abs(a);
    });
    forEachEntry(A, (i, j, a) => (roots[j] = Math.max(roots[j], a && Math.abs(a) / largest[i])));
    forEachEntry(A, (i, j, a) => (scaledNorms[i] += a && Math.abs(a) / roots[j]));
    [this.roots, this.rowNorms, this.scaledNorms] = [roots, rowNorms, scaledNorms];
    this.penalty = 1e6 * rowNorms.toSorted()[A.rows >> 1];
  }

  residual(x: Float64Array, b: Float64Array, r: Float64Array, atol: number): Residual {
    const terms = new Float64Array(x.length);
    r.set(b);
    forEachEntry(this.A, (i, j, a) => {
      r[i] -= a * x[j];
      terms[i] += Math.abs(a * x[j]);
    });
    const measured = { norm: norm(r), rounding: (Number.EPSILON / 2) * norm(terms), backwardError: 0, beyondAtol: 0 };
    const [size, scaledSize] = this.sizesOf(x);
    r.forEach((value, i) => {
      const scale = Math.min(this.rowNorms[i] * size, this.scaledNorms[i] * scaledSize) + Math.abs(b[i]);
      const ratio = value === 0 ? 0 : Math.min(Math.abs(value) / scale, 1);
      measured.backwardError = Math.max(measured.backwardError, ratio);
      if (Math.abs(value) > atol) measured.beyondAtol = Math.max(measured.beyondAtol, ratio);
      // The rounding of a row with a penalty would hide the other rows from PETSc.
      if (this.rowNorms[i] > this.penalty && Math.abs(value) <= 4 * Number.EPSILON * terms[i]) r[i] = 0;
    });
    return measured;
  }

  relativeSize(correction: Float64Array, x: Float64Array): number {
    const sizes = this.sizesOf(x);
    return Math.max(...this.sizesOf(correction).map((size, k) => (sizes[k] > 0 ? size / sizes[k] : 0)));
  }

  private sizesOf(x: Float64Array): number[] {
    return [x, x.map((value, j) => value * this.roots[j])].map((v) =>
      v.reduce((most, value) => Math.max(most, Math.abs(value)), 0),
    );
  }
}
