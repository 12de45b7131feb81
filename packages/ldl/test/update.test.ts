import { cholesky } from "@ichol/cholesky";
import { loadFactor } from "@ichol/factor";
import { fromDense, toDense } from "@ichol/sparse";
import { product, randomVector, relativeError } from "@ichol/testing";
import { release } from "@ichol/wasm/internal";
import { describe, expect, test } from "vitest";
import { ldl } from "../src/index.js";
import {
  type Complete,
  denseInverse,
  drawColumns,
  draws,
  general,
  plusOuter,
  type Rows,
  sparse,
  springs,
  table,
  withConstraints,
} from "./operation-draws.js";

function errorOfSolve(F: Complete, dense: Rows): number {
  const x = randomVector(dense.length, 9);
  return relativeError(F.apply(product(sparse(dense), x)), x);
}

describe.each(draws.filter(({ name }) => name !== "wide supernodes"))(
  "with $name",
  ({ name, rows, factor, tolerance = 1e-9 }) => {
    /** Columns that leave the rows of constraints alone. */
    const columns = (n: number, count: number, entries: number, seed: number) =>
      drawColumns(n, count, entries, 1, seed).map((row, i) => (i % 5 === 4 ? row.map(() => 0) : row));
    const sign = name.includes("negative") ? -1 : 1;

    test.each([
      [1, 1],
      [3, 4],
      [2, 40],
      [200, 2],
    ])("%i columns of %i entries are added and taken away", (count, entries) => {
      // prettier-ignore
      const dense = rows(count);
      const W = columns(dense.length, count, entries, entries);
      const sum = plusOuter(dense, sign, W);
      const F = factor(sparse(dense));
      const before = F.apply(dense[0]);
      const G = F.update(general(W), { sign });
      expect(errorOfSolve(G, sum)).toBeLessThan(tolerance);
      expect(errorOfSolve(loadFactor(G.save()), sum)).toBeLessThan(tolerance);
      expect(errorOfSolve(G.update(general(W), { sign: -sign }), dense)).toBeLessThan(10 * tolerance);
      expect(G.inertia).toEqual(ldl(sparse(sum)).inertia);
      expect(G.logDeterminant()).toBeCloseTo(ldl(sparse(sum)).logDeterminant(), 3);
      expect(F.apply(dense[0])).toEqual(before);

      const [selected, Z] = [toDense(G.selectedInverse()), denseInverse(sum)];
      const onPattern = (M: Rows) => M.flatMap((row, i) => row.filter((_, j) => sum[i][j] !== 0));
      expect(relativeError(onPattern(selected), onPattern(Z))).toBeLessThan(tolerance);
      if (name !== "a loaded factor") expect(errorOfSolve(G.refactor(sparse(sum)), sum)).toBeLessThan(tolerance);
    });
  },
);

test("a long series of updates stays accurate, and is ordered anew before it fills the factor", () => {
  const [first, W] = [springs(200, 1, 2, 4), drawColumns(200, 150, 2, 2, 5)];
  let F = cholesky(sparse(first));
  for (let c = 0; c < 150; c++) F = F.update(general(W.map((row) => [row[c]])));
  const dense = plusOuter(first, 1, W);
  expect(errorOfSolve(F, dense)).toBeLessThan(1e-11);
  expect(F.entries).toBeLessThan(1.5 * cholesky(sparse(dense)).entries + 1e4);
});

test("a factor that shares values with an earlier one is complete in itself", () => {
  const first = springs(400, 3, 6, 8);
  const W = table(400, 3, (i, c) => (i === 40 + 150 * c || i === 49 + 150 * c ? 1 + c : 0));
  const F = cholesky(sparse(first), { ordering: "dissection" });
  const G = [0, 1, 2].reduce((factor, c) => factor.update(general(W.map((row) => [row[c]]))), F);
  expect(G.bytes).toBeGreaterThan(1.2 * F.bytes); // It counts both.
  release(F);
  const [dense, b] = [plusOuter(first, 1, W), randomVector(400, 1)];
  expect(errorOfSolve(G, dense)).toBeLessThan(1e-12);
  expect(relativeError(G.applyMany([b, b])[1], G.apply(b))).toBeLessThan(1e-13);
  expect(loadFactor(G.save()).apply(b)).toEqual(G.apply(b));
  expect(G.parts()).toEqual(loadFactor(G.save()).parts());
  expect(relativeError(G.inverseDiagonal(), cholesky(sparse(dense)).inverseDiagonal())).toBeLessThan(1e-12);
});

test("a huge penalty costs the other unknowns no digits", () => {
  const dense = springs(50, 3, 10, 6);
  const W = table(50, 1, (i) => (i === 17 ? 1e10 : 0));
  const b = randomVector(50, 2);
  const x = cholesky(sparse(dense)).update(general(W)).apply(b);
  const expected = cholesky(sparse(plusOuter(dense, 1, W))).apply(b);
  x.forEach((value, i) => expect(value / expected[i]).toBeCloseTo(1, 9));
});

describe("a downdate past definiteness", () => {
  /** A chain that only the first unknown supports. */
  const chain = table(30, 30, (i, j) =>
    i === j ? (i === 29 ? 1.1 : i === 0 ? 4.1 : 2.2) : Math.abs(i - j) === 1 ? -1.1 : 0,
  );
  const support = (stiffness: number) => general(table(30, 1, (i) => (i === 0 ? Math.sqrt(stiffness) : 0)));

  test.each([3, 3.5, 1e6])("is an error for cholesky, whose factor stays usable: %d", (stiffness) => {
    for (const F of [cholesky(sparse(chain)), loadFactor(cholesky(sparse(chain)).save())]) {
      expect(() => F.update(support(stiffness), { sign: -1 })).toThrow(expect.objectContaining({ code: "breakdown" }));
      expect(errorOfSolve(F, chain)).toBeLessThan(1e-12);
    }
  });

  test("is an error at a rank that is factored anew, too", () => {
    const W = general(table(30, 3000, (i, c) => (i === c % 30 ? 1 : 0)));
    expect(() => cholesky(sparse(chain)).update(W, { sign: -1 })).toThrow(/lost the definiteness/);
  });

  test("gives ldl another inertia, and an update mends it", () => {
    const F = ldl(sparse(chain));
    expect(F.update(support(3.5), { sign: -1 }).inertia).toEqual({ positive: 29, negative: 1, zero: 0 });
    const floating = F.update(support(3), { sign: -1 });
    expect(floating.inertia).toEqual({ positive: 29, negative: 0, zero: 1 });
    expect(errorOfSolve(floating.update(support(3)), chain)).toBeLessThan(1e-11);
  });
});

test("bad arguments are refused", () => {
  const F = cholesky(fromDense([[2]]));
  const W = general([[1]]);
  expect(() => F.update(general([[1], [2]]))).toThrow(/a row for each of the factor's 1 unknowns, but it is 2 × 1/);
  expect(() => F.update(W, { sign: 2 })).toThrow(/"sign" must be 1 or -1/);
  expect(() => F.update({ ...W, values: Float64Array.of(NaN) })).toThrow(/W.values/);
  expect(() => F.update(general([[1e200]]))).toThrow(/overflows/);
  const loaded = loadFactor(ldl(sparse(withConstraints(springs(5, 1, 1, 1)))).save());
  expect(() => loaded.update(general(table(5, 1, () => 1)))).toThrow(/only if its matrix is definite/);
});
