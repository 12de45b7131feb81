import { existsSync, readdirSync } from "node:fs";
import type { SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { galleryMatrix } from "@ichol/gallery";
import { readSymmetricFile, writeMatrixFile } from "@ichol/io/node";
import { dataPath } from "@ichol/testing";
import { cachePath } from "./peers.js";

const suffix = ".mtx.gz";

/** The names of the public matrices of one kind. */
export function matrixNames(folder: "spd" | "saddle"): string[] {
  return readdirSync(dataPath(folder))
    .map((file) => file.slice(0, -suffix.length))
    .sort();
}

/** A public matrix by its name, or a generated one by `NAME:SIZE`. */
export async function loadMatrix(name: string): Promise<SymmetricMatrix> {
  const [problem, size] = name.replace(/^gallery:/, "").split(":");
  if (size) return galleryMatrix(problem, Number(size));
  return readSymmetricFile(dataPath(matrixNames("saddle").includes(name) ? "saddle" : "spd", name + suffix));
}

/** A matrix that shares no array with A, so that nothing can be reused from an earlier run. */
export function freshCopy<Matrix extends SymmetricMatrix | SparseMatrix>(A: Matrix): Matrix {
  const shape = "n" in A ? { n: A.n } : { rows: A.rows, columns: A.columns };
  return {
    ...shape,
    columnStart: A.columnStart.slice(),
    rowIndex: A.rowIndex.slice(),
    values: A.values.slice(),
  } as Matrix;
}

/** The matrix as an uncompressed Matrix Market file, for the peers. */
export async function plainFile(name: string): Promise<string> {
  const path = cachePath(`${name.replaceAll(":", "-")}.mtx`);
  if (!existsSync(path)) await writeMatrixFile(path, await loadMatrix(name));
  return path;
}
