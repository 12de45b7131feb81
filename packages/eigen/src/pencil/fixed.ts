import { IcholError, type SymmetricMatrix } from "@ichol/core";
import { describe, isArrayLike, readArray } from "@ichol/core/internal";
import { connectedPieces } from "@ichol/model/internal";

/** The indices that the option `fixed` names. */
export function readFixed(fixed: unknown, n: number): Int32Array {
  if (fixed === undefined) return new Int32Array(0);
  const argument = isArrayLike(fixed) ? "fixed" : "fixed.indices";
  const indices = readArray(isArrayLike(fixed) ? fixed : (fixed as { indices?: unknown } | null)?.indices, argument);
  return Int32Array.from(indices, (i, index) => {
    if (Number.isInteger(i) && i >= 0 && i < n) return i;
    const message = `${argument}[${index}] is ${describe(i)}, but it must be a whole number from 0 to ${n - 1}.`;
    throw new IcholError("index-out-of-range", message, { argument, index });
  });
}

/** A without the couplings of the fixed unknowns, and with `diagonal` in their rows. */
export function decouple(
  A: SymmetricMatrix,
  isFixed: Uint8Array,
  diagonal: (entry: number) => number,
): SymmetricMatrix {
  if (!isFixed.includes(1)) return A;
  const { n, columnStart, rowIndex } = A;
  const values = Float64Array.from(A.values);
  for (let j = 0; j < n; j++) {
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) if (isFixed[j] || isFixed[rowIndex[k]]) values[k] = 0;
    if (isFixed[j]) values[columnStart[j]] = diagonal(A.values[columnStart[j]]);
  }
  return { n, columnStart, rowIndex, values };
}

/** Fixes each connected part that has no mass at all, such as an unused vertex. It takes no part in any mode. */
export function fixMasslessParts(K: SymmetricMatrix, mass: Float64Array, isFixed: Uint8Array): void {
  const { count, pieceOf } = connectedPieces(decouple(K, isFixed, () => 1));
  const hasMass = new Uint8Array(count);
  for (let i = 0; i < K.n; i++) if (mass[i] > 0) hasMass[pieceOf[i]] = 1;
  for (let i = 0; i < K.n; i++) if (!hasMass[pieceOf[i]]) isFixed[i] = 1;
}
