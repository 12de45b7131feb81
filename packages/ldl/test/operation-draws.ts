// Seeded matrices with every form of complete factor, and the dense algebra that operations on them are compared with.
import { cholesky } from "@ichol/cholesky";
import type { Factor, FactorOperations, SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { seededRandom } from "@ichol/core/internal";
import { loadFactor } from "@ichol/factor";
import { fromDense, generalFromDense } from "@ichol/sparse";
import { ldl } from "../src/index.js";

export type Rows = number[][];
export type Complete = Factor & FactorOperations;

export const table = (rows: number, columns: number, entry: (i: number, j: number) => number): Rows =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));

export const sparse = (rows: Rows): SymmetricMatrix => fromDense(rows, { stored: "lower" });

/** By Gauss–Jordan elimination with partial pivoting. */
export function denseInverse(A: Rows): Rows {
  const n = A.length;
  const rows = A.map((row, i) => Float64Array.from([...row, ...row.map((_, j) => Number(i === j))]));
  for (let j = 0; j < n; j++) {
    let best = j;
    for (let i = j; i < n; i++) if (Math.abs(rows[i][j]) > Math.abs(rows[best][j])) best = i;
    [rows[j], rows[best]] = [rows[best], rows[j]];
    const pivotRow = (rows[j] = rows[j].map((value) => value / rows[j][j]));
    for (const row of rows) {
      const factor = row[j];
      if (row !== pivotRow && factor !== 0) for (let k = j; k < 2 * n; k++) row[k] -= factor * pivotRow[k];
    }
  }
  return rows.map((row) => [...row.subarray(n)]);
}

/** Springs between each unknown and `links` others within `reach`, and a support for each. */
export function springs(n: number, links: number, reach: number, seed: number): Rows {
  const random = seededRandom(seed);
  const A = table(n, n, (i, j) => (i === j ? 0.05 + random() : 0));
  for (let i = 0; i < n; i++) {
    for (let link = 0; link < links; link++) {
      const [j, stiffness, lever] = [i + 1 + Math.floor(reach * random()), 0.5 + random(), 4 * random() - 2];
      if (j >= n) continue;
      A[i][i] += stiffness;
      A[j][j] += stiffness * lever * lever;
      A[i][j] = A[j][i] += stiffness * lever;
    }
  }
  return A;
}

/** Every fifth row becomes a constraint on the two unknowns before it, with a zero diagonal. */
export function withConstraints(A: Rows): Rows {
  const tie = (i: number, j: number) => (i % 5 === 4 && (j === i - 1 || j === i - 2) ? 1 + (j % 3) : 0);
  return A.map((row, i) => row.map((value, j) => (i % 5 === 4 || j % 5 === 4 ? tie(i, j) + tie(j, i) : value)));
}

const plus = (A: Rows, shift: number): Rows =>
  A.map((row, i) => row.map((value, j) => (i === j ? value + shift : value)));
const negated = (A: Rows): Rows => A.map((row) => row.map((value) => 0 - value));

export interface Draw {
  readonly name: string;
  readonly rows: (seed: number) => Rows;
  readonly factor: (A: SymmetricMatrix) => Complete;
  readonly tolerance?: number;
}

const mesh = (seed: number) => springs(120, 4, 25, seed);
const chain = (seed: number) => springs(60, 1, 2, seed);

export const definiteDraws: Draw[] = [
  { name: "supernodes", rows: mesh, factor: cholesky },
  { name: "wide supernodes", rows: (seed) => springs(360, 30, 360, seed), factor: cholesky },
  { name: "single columns", rows: chain, factor: cholesky },
  { name: "a folded scaling", rows: chain, factor: (A) => cholesky(A, { ordering: "natural", scaling: "diagonal" }) },
  { name: "a scaling", rows: mesh, factor: (A) => cholesky(A, { scaling: "diagonal" }) },
  { name: "a diagonal matrix", rows: (seed) => springs(12, 0, 1, seed), factor: cholesky },
  { name: "single precision", rows: mesh, factor: (A) => cholesky(A, { precision: "single" }), tolerance: 1e-4 },
  { name: "ldl", rows: mesh, factor: ldl },
  { name: "a loaded factor", rows: mesh, factor: (A) => loadFactor(cholesky(A).save()) },
];

export const draws: Draw[] = [
  ...definiteDraws,
  { name: "a negative definite matrix", rows: (seed) => negated(mesh(seed)), factor: cholesky },
  { name: "constraints without pivoting", rows: (seed) => withConstraints(mesh(seed)), factor: cholesky },
  { name: "constraints with pivoting", rows: (seed) => withConstraints(mesh(seed)), factor: ldl },
  { name: "delayed pivots", rows: (seed) => plus(mesh(seed), -9), factor: ldl, tolerance: 1e-8 },
];

/** Columns with `entries` entries each, anywhere, none of them above `size`. */
export function drawColumns(n: number, columns: number, entries: number, size: number, seed: number): Rows {
  const random = seededRandom(seed);
  const W = table(n, columns, () => 0);
  for (let c = 0; c < columns; c++)
    for (let k = 0; k < entries; k++) W[Math.floor(n * random())][c] = size * (2 * random() - 1);
  return W;
}

export const general = (W: Rows): SparseMatrix => generalFromDense(W);

export const plusOuter = (A: Rows, sign: number, W: Rows): Rows =>
  A.map((row, i) => row.map((value, j) => value + sign * W[i].reduce((sum, w, c) => sum + w * W[j][c], 0)));
