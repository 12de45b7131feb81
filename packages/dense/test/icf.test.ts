import type { Factor } from "@ichol/core";
import { icf } from "@ichol/dense";
import { loadFactor } from "@ichol/factor";
import { fromDense, toDense } from "@ichol/sparse";
import { denseSolve, norm, randomVector, relativeError } from "@ichol/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { byColumns, gramRows, times } from "./matrices.js";

/** Algorithm 2.1 as it is printed, on a full array. Nothing is returned after a breakdown. */
function algorithm21(rows: number[][], p: number): number[][] | undefined {
  const M = rows.map((row, i) => row.map((entry, j) => (j <= i ? entry : 0)));
  const m = M.length;
  for (let j = 0; j < m; j++) {
    if (!(M[j][j] > 0)) return undefined;
    M[j][j] = Math.sqrt(M[j][j]);
    for (let k = 0; k < j; k++) for (let i = j + 1; i < m; i++) M[i][j] -= M[i][k] * M[j][k];
    for (let i = j + 1; i < m; i++) {
      M[i][j] /= M[j][j];
      M[i][i] -= M[i][j] ** 2;
    }
    const bySize = M.slice(j + 1).sort((a, b) => Math.abs(b[j]) - Math.abs(a[j]));
    for (const row of bySize.slice(p)) row[j] = 0;
  }
  return M;
}

function algorithm22(rows: number[][], p: number, D: number[], mu: number) {
  for (let shift = 0; ; shift = Math.max(2 * shift, mu)) {
    const B = rows.map((row, i) => row.map((entry, j) => entry / Math.sqrt(D[i] * D[j]) + (i === j ? shift : 0)));
    const L = algorithm21(B, p);
    if (L) return { L, shift };
  }
}

/** L·√D. */
function choleskyForm(factor: Factor): number[][] {
  const { L, d } = factor.parts();
  return toDense(L).map((row) => Array.from(row, (entry, j) => entry * Math.sqrt(d[j])));
}

const sizes = {
  diagonal: (row: number[], i: number) => row[i],
  l2: (row: number[]) => norm(row),
  linf: (row: number[]) => Math.max(...row.map(Math.abs)),
  none: () => 1,
};

const problems = fc
  .tuple(fc.integer({ min: 1, max: 90 }), fc.nat(1e6), fc.constantFrom(0, 1))
  .map(([n, seed, mean]) => gramRows(n, 12, 0.05, seed, mean));

describe("icf", () => {
  it("equals a dense transcription of Algorithms 2.1 and 2.2", () => {
    const scalings = fc.constantFrom("diagonal", "l2", "linf", "none");
    fc.assert(
      fc.property(problems, fc.nat(20), scalings, fc.constantFrom(1, 0.01), (rows, fill, scaling, shiftFloor) => {
        const expected = algorithm22(rows, fill, rows.map(sizes[scaling]), shiftFloor);
        const factor = icf(byColumns(rows), { fill, scaling, shiftFloor });
        expect(factor.shifts).toEqual([expected.shift]);
        expect(relativeError(choleskyForm(factor).flat(), expected.L.flat())).toBeLessThan(1e-10);
        expect(factor.entries).toBeLessThanOrEqual(rows.length * (fill + 1));
      }),
    );
  });

  it("is the exact Cholesky factor when a column may keep all its entries", () => {
    fc.assert(
      fc.property(problems, (rows) => {
        const factor = icf(byColumns(rows), { fill: rows.length, scaling: "none" });
        const L = choleskyForm(factor);
        expect(
          relativeError(
            L.flatMap((row) => times(L, row)),
            rows.flat(),
          ),
        ).toBeLessThan(1e-14);
        const b = randomVector(rows.length, 1);
        const x = icf(byColumns(rows), { fill: Infinity }).apply(b);
        expect(relativeError(x, denseSolve(rows, b))).toBeLessThan(1e-9);
      }),
      { numRuns: 15 },
    );
  });

  it("keeps 10·∛n entries per column by default, and the earlier of equal ones", () => {
    const n = 125;
    const rows = Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => (i === j ? 1000 : 1)));
    const { columnStart, rowIndex } = icf(byColumns(rows)).parts().L;
    expect([...rowIndex.subarray(0, columnStart[1])]).toEqual(Array.from({ length: 51 }, (_, i) => i));
  });

  it("asks for each column once an attempt, and a retry leaves no trace", () => {
    const rows = gramRows(60, 60, 0, 1, 1);
    const retried = icf(byColumns(rows), { fill: 4 });
    const A = byColumns(rows);
    const direct = icf(A, { fill: 4, shift: retried.shifts[0] });
    expect(retried.shifts[0]).toBeGreaterThan(1);
    expect(A.asked).toEqual(rows.map((_, j) => j));
    expect(direct.parts()).toEqual(retried.parts());
  });

  it("gives an ordinary factor, which can be saved and refactored", () => {
    const [rows, other] = [gramRows(20, 30, 1, 1), gramRows(20, 30, 1, 50)];
    const factor = icf(byColumns(rows), { fill: 3 });
    const r = randomVector(20, 2);
    expect(loadFactor(factor.save()).apply(r)).toEqual(factor.apply(r));
    expect(factor.refactor(fromDense(other)).apply(r)).toEqual(icf(byColumns(other), { fill: 3 }).apply(r));
  });

  it.each([1e-150, 1e150])("gives the scaled answer for a matrix times %d", (unit) => {
    const rows = gramRows(10, 12, 1, 1);
    const scaled = rows.map((row) => row.map((entry) => entry * unit));
    const b = randomVector(10, 1);
    const x = icf(byColumns(scaled), { scaling: "l2" }).apply(b);
    expect(relativeError(times(scaled, x), b)).toBeLessThan(1e-12);
  });

  it("stores no zeros, and takes a matrix of order 0", () => {
    expect(icf({ n: 30, diagonal: new Float64Array(30).fill(2), column() {} }, { fill: 3 }).entries).toBe(30);
    expect(icf(byColumns([])).apply([])).toHaveLength(0);
  });

  it("names the pivot that fails when shifting is off", () => {
    const A = byColumns([
      [1, 2],
      [2, 1],
    ]);
    expect(() => icf(A, { shifting: false })).toThrow(/pivot 2, which is -3/);
  });

  it("names a misspelt option", () => {
    expect(() => icf(byColumns([[1]]), { fil: 2 } as never)).toThrow(/Did you mean "fill"/);
  });
});
