// Fixed unknowns of a matrix that is not symmetric. Their rows and columns become those of the identity.
import type { SparseMatrix } from "@ichol/core";
import { notFiniteEntry, readGeneral } from "@ichol/sparse/internal";
import { FixedIndices } from "../fixed.js";

export class GeneralFixed extends FixedIndices {
  readonly matrix: SparseMatrix;

  constructor(
    private readonly A: SparseMatrix,
    indices: ArrayLike<number> | undefined,
  ) {
    super(A.rows, indices);
    const { columnStart, rowIndex, values } = readGeneral(A);
    const n = A.rows;
    const stray = values.findIndex((value) => !Number.isFinite(value));
    if (stray >= 0)
      throw notFiniteEntry(rowIndex[stray], columnStart.findIndex((start) => start > stray) - 1, values[stray]);
    const isFixed = new Uint8Array(n);
    for (const i of this.indices) isFixed[i] = 1;
    const [start, row, value] = [
      new Int32Array(n + 1),
      new Int32Array(values.length + n),
      new Float64Array(values.length + n),
    ];
    for (let j = 0, at = 0; j < n; start[++j] = at) {
      if (isFixed[j]) [row[at], value[at++]] = [j, 1];
      else
        for (let k = columnStart[j]; k < columnStart[j + 1]; k++)
          if (!isFixed[rowIndex[k]]) [row[at], value[at++]] = [rowIndex[k], values[k]];
    }
    this.matrix = {
      rows: n,
      columns: n,
      columnStart: start,
      rowIndex: row.slice(0, start[n]),
      values: value.slice(0, start[n]),
    };
  }

  protected subtractProduct(b: Float64Array, x: Float64Array): Float64Array {
    // Not by `multiply`, since a matrix for PETSc may not fit WebAssembly.
    const { columnStart, rowIndex, values } = this.A;
    const r = b.slice();
    for (let j = 0; j < x.length; j++)
      for (let k = columnStart[j]; k < columnStart[j + 1]; k++) r[rowIndex[k]] -= values[k] * x[j];
    return r;
  }
}
