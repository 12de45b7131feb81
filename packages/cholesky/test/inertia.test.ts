import { analyzeCholesky, cholesky } from "@ichol/cholesky";
import { jacobi, loadFactor } from "@ichol/factor";
import { kkt, poisson2d, poisson3d } from "@ichol/gallery";
import { factorEntries, givenOrdering } from "@ichol/orderings";
import { fromDiagonal, generalFromDense, graphLaplacian, saddlePointMatrix, toDense } from "@ichol/sparse";
import { norm, ones, product, randomVector, relativeError } from "@ichol/testing";
import { describe, expect, it } from "vitest";

const withValues = (A, map) => ({ ...A, values: A.values.map(map) });

describe("the inertia of a complete factor", () => {
  it("is that of the matrix", () => {
    const A = poisson2d(9);
    expect(cholesky(A)).toMatchObject({ exact: true, inertia: { positive: 81, negative: 0, zero: 0 }, notes: [] });
    expect(cholesky(withValues(A, (value) => -value)).inertia).toEqual({ positive: 0, negative: 81, zero: 0 });
    expect(cholesky(kkt(5)).inertia).toEqual({ positive: kkt(5).n - 24, negative: 24, zero: 0 });
    expect(jacobi(A)).toMatchObject({ exact: false, inertia: undefined });
  });

  it.each([1, 3, 50])("counts a zero whichever way rounding moves it, on strips of width %i", (width) => {
    const n = 60 * width;
    const edges = [];
    for (let i = 1; i < n; i++) for (const j of [i % width ? i - 1 : -1, i - width]) if (j >= 0) edges.push([i, j]);
    for (const weight of [0.1, 1 / 3, 0.7, 1.1, 1e9 / 7]) {
      const A = withValues(graphLaplacian({ n, edges }), (value) => weight * value);
      const factor = cholesky(A, { repair: true });
      expect(factor.inertia).toEqual({ positive: n - 1, negative: 0, zero: 1 });
      expect(factor.exact).toBe(factor.repairedPivots === 0);
      expect(factor.notes.join()).toContain("singular to rounding");
      const [vector] = loadFactor(factor.save()).nullVectors();
      expect(norm(product(A, vector))).toBeLessThan(1e-12 * weight);
      expect(norm(vector)).toBeCloseTo(1, 12);
    }
  });
});

describe("the pattern of parts().L", () => {
  it("is the symbolic one, although entries are zero", () => {
    const cube = poisson3d(7);
    const A = withValues(cube, (value, k) => (value < 0 && k % 3 === 0 ? 0 : value));
    const [factor, full] = [cholesky(A), cholesky(cube).parts().L];
    expect(factor.parts().L).toMatchObject({ columnStart: full.columnStart, rowIndex: full.rowIndex });
    expect(loadFactor(factor.save()).parts()).toEqual(factor.parts());
  });
});

describe("with indefinite: true", () => {
  const sums = generalFromDense(
    Array.from({ length: 200 }, (_, i) => [1, i % 7, ...toDense(fromDiagonal(ones(200)))[i]]),
  );
  const regularized = (delta) => saddlePointMatrix(fromDiagonal(ones(202)), sums, fromDiagonal(ones(200).fill(delta)));

  it("a quasi-definite matrix keeps the fill of minimum degree", () => {
    const A = regularized(0.1);
    expect(analyzeCholesky(A).entries).toBeGreaterThan(10 * A.values.length);
    const factor = cholesky(A, { indefinite: true });
    expect(factor.entries).toBeLessThan(1.1 * A.values.length);
    const solution = randomVector(A.n, 1);
    expect(relativeError(factor.apply(product(A, solution)), solution)).toBeLessThan(1e-9);
  });

  it.each([0.1, 0])("a given ordering is obeyed, with a regularization of %f", (delta) => {
    const A = regularized(delta);
    const order = Array.from({ length: A.n }, (_, k) => (k + 2) % A.n);
    expect(cholesky(A, { indefinite: true, ordering: givenOrdering(order) }).entries).toBe(factorEntries(A, order));
  });
});

it("does not make the constraints of a rigid link wait for their master", () => {
  const K = poisson2d(30);
  const links = Array.from({ length: 300 }, (_, k) => Array.from(ones(K.n), (_, j) => (j === 3 * k + 1) - (j === 0)));
  const A = saddlePointMatrix(K, generalFromDense(links));
  const factor = cholesky(A);
  expect(factor.entries).toBeLessThan(2 * cholesky(K).entries);
  const solution = randomVector(A.n, 1);
  expect(relativeError(factor.apply(product(A, solution)), solution)).toBeLessThan(1e-11);
});
