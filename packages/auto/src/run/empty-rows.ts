// A row with no entries, such as that of a vertex which no triangle uses, is a null vector that needs no search. It gets
// a diagonal entry, so that no method breaks down at it and no choice depends on it.
import type { SymmetricMatrix } from "@ichol/core";
import { connectedPieces } from "@ichol/model/internal";
import { hasFullDiagonal, readMatrix } from "@ichol/sparse/internal";

export interface Filled {
  readonly matrix: SymmetricMatrix;
  readonly emptyRows?: Int32Array;
}

/** A itself, or a copy whose empty rows have another row's diagonal entry. */
export function fillEmptyRows(A: SymmetricMatrix): Filled {
  if (hasFullDiagonal(readMatrix(A))) return { matrix: A };
  const { n, columnStart, rowIndex, values } = A;
  const { count, pieceOf } = connectedPieces(A);
  const sizes = new Int32Array(count);
  for (let i = 0; i < n; i++) sizes[pieceOf[i]]++;
  const emptyRows: number[] = [];
  for (let j = 0; j < n; j++) if (sizes[pieceOf[j]] === 1 && values[columnStart[j]] === 0) emptyRows.push(j);
  if (emptyRows.length === 0) return { matrix: A };
  const filled = Float64Array.from(values);
  const standIn = values[columnStart.find((k) => values[k] !== 0) ?? 0] || 1;
  for (const j of emptyRows) filled[columnStart[j]] = standIn;
  return { matrix: { n, columnStart, rowIndex, values: filled }, emptyRows: Int32Array.from(emptyRows) };
}
