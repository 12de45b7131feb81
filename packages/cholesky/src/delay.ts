// Whether the constraints of a saddle-point matrix must wait for the unknowns that they tie. That wait makes the
// factorization stable without pivoting, but can multiply the fill.
import type { SymmetricMatrix } from "@ichol/core";

/** Whether no diagonal entry is zero. With blocks of opposite signs, every order then has a factor (Vanderbei 1995). */
export function hasFullDiagonal({ n, columnStart, values }: SymmetricMatrix): boolean {
  for (let j = 0; j < n; j++) if (values[columnStart[j]] === 0) return false;
  return true;
}

/** Whether a row with a zero diagonal comes before all its neighbours, so that its pivot is certain to be zero. */
export function startsWithZero({ n, columnStart, rowIndex, values }: SymmetricMatrix, order?: Int32Array): boolean {
  const position = new Int32Array(n);
  for (let k = 0; k < n; k++) position[order ? order[k] : k] = k;
  const isFilled = new Uint8Array(n);
  for (let j = 0; j < n; j++) {
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
      const i = rowIndex[k];
      if (values[k] !== 0) isFilled[position[i] > position[j] ? i : j] = 1;
    }
  }
  return isFilled.includes(0);
}
