import type { SparseMatrix, SymmetricMatrix } from "@ichol/core";
import type { FileFacts } from "../inputs/matrix.js";
import { nameOf } from "../inputs/source.js";
import type { Field } from "../terminal/layout.js";
import { counted, formatCount } from "../terminal/text.js";
import { forEachNonzero, shapeOf } from "./pattern.js";

type AnyMatrix = (SymmetricMatrix | SparseMatrix) & FileFacts;

/** What `info` and `convert` say of any matrix. */
export interface MatrixRecord {
  readonly rows: number;
  readonly columns: number;
  /** The nonzeros of the whole matrix, in both triangles. */
  readonly entries: number;
  readonly symmetric: boolean;
  /** The greatest |i − j| of a nonzero. */
  readonly bandwidth: number;
  readonly diagonal: { readonly positive: number; readonly negative: number; readonly zero: number };
  /** The least and the greatest magnitude of a nonzero, if there is one. */
  readonly magnitudes?: readonly [number, number];
  readonly format?: string;
  readonly variable?: string;
  readonly rightHandSides: number;
}

export function matrixRecord(A: AnyMatrix, symmetric: boolean): MatrixRecord {
  const { rows, columns } = shapeOf(A);
  const found = { entries: 0, bandwidth: 0, positive: 0, negative: 0, least: Infinity, greatest: 0 };
  forEachNonzero(A, (i, j, value) => {
    found.entries++;
    found.bandwidth = Math.max(found.bandwidth, Math.abs(i - j));
    found.least = Math.min(found.least, Math.abs(value));
    found.greatest = Math.max(found.greatest, Math.abs(value));
    if (i === j) found[value > 0 ? "positive" : "negative"]++;
  });
  const { entries, bandwidth, positive, negative, least, greatest } = found;
  return {
    rows,
    columns,
    entries,
    symmetric,
    bandwidth,
    diagonal: { positive, negative, zero: Math.min(rows, columns) - positive - negative },
    magnitudes: entries > 0 ? [least, greatest] : undefined,
    format: A.format,
    variable: A.variable,
    rightHandSides: A.rightHandSides?.length ?? 0,
  };
}

/** The line with which a report opens. */
export function matrixField(operand: string, A: SymmetricMatrix | SparseMatrix, more = ""): Field {
  const { rows, columns } = shapeOf(A);
  let entries = 0;
  for (let k = 0; k < A.values.length; k++) if (A.values[k] !== 0) entries++;
  if (!("rows" in A)) {
    entries *= 2;
    for (let j = 0; j < A.n; j++) if (A.values[A.columnStart[j]] !== 0) entries--;
  }
  const remark = `${formatCount(rows)} × ${formatCount(columns)}, ${counted(entries, "nonzero")}${more}`;
  return ["Matrix", { text: nameOf(operand), remark }];
}
