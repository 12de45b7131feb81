import type { FactorParts, SymmetricMatrix } from "@ichol/core";
import { toDense } from "@ichol/sparse";

type Rows = readonly (readonly number[])[];

/** B[k,l] = s[p[k]]·A[p[k],p[l]]·s[p[l]], plus `shiftOf(k)` on the diagonal: the matrix that a factor stands for. */
export function factoredRows(
  A: SymmetricMatrix,
  { permutation, scaling }: FactorParts,
  shiftOf: (pivot: number) => number,
): number[][] {
  const rows = toDense(A);
  return Array.from(permutation, (i, k) =>
    Array.from(permutation, (j) => scaling[i] * rows[i][j] * scaling[j] + (i === j ? shiftOf(k) : 0)),
  );
}

/** L·D·Lᵀ. */
export function productRows({ L, d, e }: FactorParts): number[][] {
  const rows = toDense(L);
  const timesD = (row: readonly number[], k: number): number =>
    d[k] * row[k] + (e?.[k] ? e[k] * row[k + 1] : 0) + (e?.[k - 1] ? e[k - 1] * row[k - 1] : 0);
  return rows.map((left) => rows.map((right) => left.reduce((sum, entry, k) => sum + entry * timesD(right, k), 0)));
}

export interface LimitedRules {
  readonly fill: number;
  readonly intermediate?: number;
  readonly dropTolerance?: number;
  readonly intermediateDropTolerance?: number;
  readonly intermediateProducts?: boolean;
  readonly diagonalUpdate?: "all" | "kept";
}

/** The limited-memory factorization by its definition, on dense rows. It does not look for breakdowns. */
export function limitedByDefinition(B: Rows, rules: LimitedRules): { L: number[][]; d: number[] } {
  const { fill, intermediate = 0, dropTolerance = 0, intermediateDropTolerance = 0, intermediateProducts } = rules;
  const [L, R] = [B.map((row, i) => row.map((_, j) => Number(i === j))), B.map((row) => row.map(() => 0))];
  const d = B.map((row, i) => row[i]);
  for (let j = 0; j < B.length; j++) {
    const below = B.map((_, i) => i).slice(j + 1);
    const term = (X: Rows, Y: Rows, i: number): number =>
      d.slice(0, j).reduce((sum, pivot, k) => sum + X[i][k] * pivot * Y[j][k], 0);
    const column = below.map((i) => {
      const w = B[i][j] - term(L, L, i) - term(R, L, i) - term(L, R, i);
      return { i, l: (w !== 0 && intermediateProducts ? w - term(R, R, i) : w) / d[j] };
    });
    column.sort((a, b) => Math.abs(b.l) - Math.abs(a.l));
    const room = below.filter((i) => B[i][j] !== 0).length + fill;
    const kept = column.filter(({ l }) => Math.abs(l) >= dropTolerance).slice(0, room);
    const next = column.slice(kept.length).filter(({ l }) => Math.abs(l) >= intermediateDropTolerance);
    const held = next.slice(0, intermediate);
    for (const { i, l } of kept) L[i][j] = l;
    for (const { i, l } of held) R[i][j] = l;
    const updating = rules.diagonalUpdate === "all" ? column : intermediateProducts ? [...kept, ...held] : kept;
    for (const { i, l } of updating) d[i] -= l * l * d[j];
  }
  return { L, d };
}
