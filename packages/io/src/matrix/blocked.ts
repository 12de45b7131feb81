// PETSc's symmetric format with blocks, SBAIJ, holds the blocks above the diagonal and the whole of those on it. Its
// binary file does not say so, and the missing half would pass for rows that were replaced by fixed values.
import type { SparseMatrix } from "@ichol/core";
import { findEntry } from "@ichol/sparse/internal";

/** Whether the pattern consists of whole blocks of a size, with some above the diagonal and none below it. */
function hasUpperBlocks({ columns, columnStart, rowIndex }: SparseMatrix, size: number): boolean {
  for (let j = 0; j < columns; j++) {
    const [start, end, first] = [columnStart[j], columnStart[j + 1], j - (j % size)];
    if ((end - start) % size !== 0 || end - start !== columnStart[first + 1] - columnStart[first]) return false;
    for (let k = start; k < end; k++) {
      const top = rowIndex[k - ((k - start) % size)];
      if (top % size !== 0 || top > first || rowIndex[k] !== top + ((k - start) % size)) return false;
    }
  }
  return columnStart[columns] > columns * size;
}

/** The upper triangle of such a matrix, whose diagonal blocks must be symmetric to within `rounding`. */
export function upperOfBlocked(A: SparseMatrix, rounding: number): SparseMatrix | undefined {
  const { rows, columns, columnStart, rowIndex } = A;
  const size = columnStart[1];
  if (rows !== columns || !(size > 1) || columns % size !== 0 || !hasUpperBlocks(A, size)) return undefined;
  const values = A.values.slice();
  for (let j = 0; j < columns; j++) {
    for (let k = columnStart[j + 1] - 1; k >= columnStart[j] && rowIndex[k] > j; k--) {
      const i = rowIndex[k];
      const scale = Math.abs(values[k]) + Math.sqrt(Math.abs(values[findEntry(A, i, i)] * values[findEntry(A, j, j)]));
      if (Math.abs(values[k] - values[findEntry(A, j, i)]) > rounding * scale) return undefined;
      values[k] = 0;
    }
  }
  return { ...A, values };
}
