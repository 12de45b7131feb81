import { IcholError, type SparseMatrix } from "@ichol/core";
import { count, describe, invalidArgument, numberThat, readArray } from "@ichol/core/internal";

/** No larger matrix fits in WebAssembly's memory, even if it is diagonal. */
export const largestOrder = 2 ** 28;

/** The check of a number of rows or columns. */
export const order = numberThat(
  `a whole number from 0 to ${largestOrder}`,
  (n) => Number.isInteger(n) && n >= 0 && n <= largestOrder,
);

/** Checks that an array of starts rises from 0 to `entries` in n steps. */
export function readStarts(value: unknown, argument: string, n: number, entries: number): ArrayLike<number> {
  const start = readArray(value, argument, n + 1);
  for (let index = 0; index <= n; index++) {
    const value = start[index];
    const rises = Number.isInteger(value) && (index === 0 ? value === 0 : value >= start[index - 1]);
    if (rises && (index === n ? value === entries : value <= entries)) continue;
    const rule = `it must rise from 0 to ${entries}, the length of "values"`;
    const message = `${argument}[${index}] is ${describe(value)}, but ${rule}.`;
    throw new IcholError("invalid-argument", message, { argument, index });
  }
  return start;
}

/** Whether an argument is meant as a `SparseMatrix`, and not as a symmetric one. */
export function isGeneral(A: unknown): A is SparseMatrix {
  return typeof (A as Partial<SparseMatrix> | undefined)?.rows === "number";
}

/** Checks the fields of a matrix of any shape and their lengths, in constant time. */
export function readGeneralFields(A: unknown, name: string): SparseMatrix {
  if (!isGeneral(A)) throw invalidArgument(name, "a matrix with rows, columns, columnStart, rowIndex and values", A);
  count(A.rows, `${name}.rows`);
  readArray(A.rowIndex, `${name}.rowIndex`, readArray(A.values, `${name}.values`).length);
  readArray(A.columnStart, `${name}.columnStart`, count(A.columns, `${name}.columns`) + 1);
  return A;
}

/** Checks the fields of a matrix that must be square, in constant time. */
export function readSquare(A: SparseMatrix): SparseMatrix {
  const { rows, columns } = readGeneralFields(A, "A");
  if (rows === columns) return A;
  const message = `"A" must be square, but it is ${rows} × ${columns}. For the best fit to such a system, use leastSquares.`;
  throw new IcholError("not-square", message, { argument: "A" });
}

/** Checks the pattern of a matrix of any shape. */
export function readGeneral(value: unknown, name = "A"): SparseMatrix {
  const A = readGeneralFields(value, name);
  const { rows, columns, rowIndex } = A;
  const start = readStarts(A.columnStart, `${name}.columnStart`, columns, rowIndex.length);
  for (let j = 0; j < columns; j++) {
    for (let k = start[j], previous = -1; k < start[j + 1]; previous = rowIndex[k++]) {
      if (Number.isInteger(rowIndex[k]) && rowIndex[k] > previous && rowIndex[k] < rows) continue;
      const rule = `a column's rows must ascend within 0 … ${rows - 1}. generalFromCompressedColumns takes them in any order`;
      const message = `${name}.rowIndex[${k}] is ${describe(rowIndex[k])}, but ${rule}.`;
      throw new IcholError("invalid-argument", message, { argument: name, index: k });
    }
  }
  return A;
}
