import { ilu } from "@ichol/lu";
import { rcm } from "@ichol/orderings";
import { generalFromDense, toDense, transpose } from "@ichol/sparse";
import {
  circuit,
  convection,
  entriesIn,
  matrixOf,
  product,
  randomGeneral,
  randomVector,
  relativeError,
} from "@ichol/testing";
import { describe, expect, it } from "vitest";

/** L·U for the factor with levels up to `highest`, by the definition: first the levels, and then the values. */
function productByDefinition(A: number[][], highest: number): { M: number[][]; entries: number } {
  const n = A.length;
  const level = A.map((row) => row.map((a) => (a === 0 ? Infinity : 0)));
  const each = (update: (i: number, j: number, k: number) => void) => {
    for (let k = 0; k < n; k++)
      for (let i = k + 1; i < n; i++)
        for (let j = k + 1; j < n; j++) if (level[i][k] <= highest && level[k][j] <= highest) update(i, j, k);
  };
  each((i, j, k) => (level[i][j] = Math.min(level[i][j], level[i][k] + level[k][j] + 1)));
  const [F, M] = [A.map((row) => [...row]), A.map((row) => [...row])];
  each((i, j, k) => {
    const term = (F[i][k] * F[k][j]) / F[k][k];
    if (level[i][j] <= highest) F[i][j] -= term;
    else M[i][j] += term;
  });
  return { M, entries: level.flat().filter((l) => l <= highest).length };
}

describe("ilu", () => {
  it.each([0, 1, 2, 3])("is the factor of level %i", (level) => {
    for (let seed = 1; seed <= 10; seed++) {
      const diagonal = Array.from({ length: 40 }, (_, i) => [i, i, 6] as const);
      const A = matrixOf(40, [...entriesIn(randomGeneral(40, 1.5, seed)), ...diagonal]);
      const [{ M, entries }, F, x] = [
        productByDefinition(toDense(A), level),
        ilu(A, { level }),
        randomVector(40, seed),
      ];
      expect([F.entries, F.exact]).toEqual([entries, false]);
      expect(relativeError(F.apply(product(generalFromDense(M), x)), x)).toBeLessThan(1e-12);
      expect(relativeError(F.applyTransposed(product(transpose(generalFromDense(M)), x)), x)).toBeLessThan(1e-12);
    }
  });

  it("is exact if nothing is dropped, also with zeros on the diagonal and after refactor", () => {
    for (const options of [{ level: Infinity }, { dropTolerance: 0, ordering: rcm() }]) {
      const [A, x] = [circuit(200, 1, 2), randomVector(204, 1)];
      const F = ilu(circuit(200, 1), options).refactor(A);
      expect(F.exact).toBe(true);
      expect(relativeError(F.apply(product(A, x)), x)).toBeLessThan(1e-8);
    }
  });

  it("comes closer to A as the drop tolerance falls", () => {
    const [A, x] = [convection([30, 30], 1), randomVector(900, 1)];
    const errors = [0.1, 1e-3, 1e-5].map((dropTolerance) =>
      relativeError(ilu(A, { dropTolerance }).apply(product(A, x)), x),
    );
    expect(errors[1]).toBeLessThan(errors[0] / 5);
    expect(errors[2]).toBeLessThan(errors[1] / 5);
  });

  it("keeps within maxEntries, and uses most of them", () => {
    const A = convection([12, 11, 10], 1);
    for (const options of [{ level: 6 }, { dropTolerance: 1e-8 }]) {
      for (const maxEntries of [1, 1.3, 4].map((ratio) => Math.round(ratio * A.values.length))) {
        const F = ilu(A, { ...options, maxEntries });
        expect(F.entries).toBeLessThanOrEqual(maxEntries);
        expect(F.entries).toBeGreaterThan(0.9 * maxEntries);
        expect(F.notes.join()).toMatch(/maxEntries/);
      }
    }
    expect(() => ilu(A, { maxEntries: 100 })).toThrow(/"maxEntries" is 100/);
  });

  it("replaces a pivot of zero, and says so", () => {
    const F = ilu(
      generalFromDense([
        [1, 2],
        [1, 2],
      ]),
    );
    expect(F.notes.join()).toMatch(/replaced: 1/);
    expect(F.apply([1, 0]).every(Number.isFinite)).toBe(true);
  });

  it("takes a level or a drop tolerance, but not both", () => {
    expect(() => ilu(convection([3], 1), { level: 1, dropTolerance: 0.1 })).toThrow(/only one/);
  });
});
