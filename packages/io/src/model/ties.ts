import { transpose } from "@ichol/sparse";
import type { Source } from "../bytes/source.js";
import { fault } from "../faults.js";
import { assembleGeneral } from "../matrix/assemble.js";
import { read, type ReadOptions } from "../read.js";
import { counted } from "../text/words.js";

export interface TieTerms {
  /** From 0. */
  readonly indices: Int32Array;
  readonly coefficients: Float64Array;
}

export interface TieFileOptions extends Pick<ReadOptions, "name" | "onRead" | "indexBase" | "decimal" | "layout"> {
  /** The order of the matrix. */
  readonly n: number;
}

/** The option `ties` of `solve`, without their values, from a matrix that has a row for each tie. */
export function readTieTerms(source: Source, { n, ...options }: TieFileOptions): Promise<TieTerms[]> {
  return read(source, { ...options, wanted: "matrix" }, (file, reading) => {
    const C = assembleGeneral(file);
    // Triplets do not show the last columns if those are empty.
    if (C.columns > n || (C.columns < n && reading.layout !== "triplets")) {
      const shape = `${counted(C.rows, "row")} and ${counted(C.columns, "column")}`;
      const advice = C.rows === n ? " It may be the transpose." : "";
      const rule = `a row for each tie and a column for each of the ${n} unknowns`;
      throw fault("dimension-mismatch", `it must have ${rule}, but it has ${shape}.${advice}`);
    }
    const { columnStart, rowIndex, values } = transpose(C);
    return Array.from({ length: C.rows }, (_, t) => ({
      indices: rowIndex.slice(columnStart[t], columnStart[t + 1]),
      coefficients: values.slice(columnStart[t], columnStart[t + 1]),
    }));
  });
}
