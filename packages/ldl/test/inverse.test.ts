import { cholesky } from "@ichol/cholesky";
import { jacobi, loadFactor } from "@ichol/factor";
import { fromDense, fromTriplets, toTriplets } from "@ichol/sparse";
import { relativeError } from "@ichol/testing";
import { describe, expect, test } from "vitest";
import { ldl } from "../src/index.js";
import {
  type Complete,
  definiteDraws,
  denseInverse,
  draws,
  type Rows,
  sparse,
  springs,
  table,
} from "./operation-draws.js";

const blocksOf = (Z: Rows, size: number) => Z.flatMap((row, i) => row.slice(i - (i % size), i - (i % size) + size));

describe.each(draws)("with $name", ({ rows, factor, tolerance = 1e-10 }) => {
  test.each([1, 2])("entries of the inverse are those of the dense one, seed %i", (seed) => {
    const dense = rows(seed);
    const [A, Z] = [sparse(dense), denseInverse(dense)];
    const F = factor(A);
    for (const blockSize of [1, 3, 12]) {
      expect(relativeError(F.inverseDiagonal({ blockSize }), blocksOf(Z, blockSize))).toBeLessThan(tolerance);
    }
    const selected = F.selectedInverse();
    expect([selected.columnStart, selected.rowIndex]).toEqual([A.columnStart, A.rowIndex]);
    const { rows: i, columns: j } = toTriplets(A);
    expect(
      relativeError(
        selected.values,
        Array.from(i, (row, k) => Z[row][j[k]]),
      ),
    ).toBeLessThan(tolerance);
  });
});

test.each(definiteDraws.filter(({ name }) => name !== "wide supernodes"))(
  "samples have the covariance A⁻¹, with $name",
  ({ rows, factor, tolerance = 1e-10 }) => {
    const dense = rows(3);
    const [F, n] = [factor(sparse(dense)), dense.length];
    const images = table(n, n, (i, j) => Number(i === j)).map((unit) => F.sample(unit));
    const covariance = table(n, n, (i, j) => images.reduce((sum, x) => sum + x[i] * x[j], 0));
    expect(relativeError(covariance.flat(), denseInverse(dense).flat())).toBeLessThan(tolerance);
  },
);

test("blocks that lie far outside the pattern of a large factor agree with solves", () => {
  // Two chains, which are interleaved and joined only at their ends.
  const n = 6000;
  const entries = Array.from({ length: n }, (_, i) => [[i, i, 2.001], ...(i >= 2 ? [[i, i - 2, -1]] : [])]).flat();
  entries.push([1, 0, -1], [n - 1, n - 2, -1]);
  const [rows, columns, values] = [0, 1, 2].map((field) => entries.map((entry) => entry[field]));
  const F = cholesky(fromTriplets({ n, rows, columns, values, stored: "lower" }), { ordering: "amd" });
  const blocks = F.inverseDiagonal({ blockSize: 6 });
  for (const i of [0, 7, 63, 3001, n - 20]) {
    const column = F.apply(new Float64Array(n).fill(1, i, i + 1));
    column
      .subarray(i - (i % 6), i - (i % 6) + 6)
      .forEach((entry, k) => expect(blocks[6 * i + k]).toBeCloseTo(entry, 9));
  }
});

test("a factor outlives the arrays of its matrix", () => {
  const dense = springs(40, 2, 9, 5);
  const A = sparse(dense);
  const F = cholesky(A);
  A.rowIndex.fill(0);
  const [{ rows, columns, values }, Z] = [toTriplets(F.selectedInverse()), denseInverse(dense)];
  expect(values.length).toBeGreaterThanOrEqual(A.values.length);
  expect(
    relativeError(
      values,
      Array.from(rows, (i, k) => Z[i][columns[k]]),
    ),
  ).toBeLessThan(1e-12);
});

test("a matrix of order 0 has an empty inverse", () => {
  expect(ldl(fromDense([])).inverseDiagonal()).toEqual(new Float64Array(0));
});

describe("what a factor cannot do is an error", () => {
  const floating = fromDense([[1, -1], [-1, 1]]); // prettier-ignore
  const A = sparse(springs(10, 2, 4, 1));

  test("an incomplete or repaired factor", () => {
    for (const F of [jacobi(A) as Complete, loadFactor(jacobi(A).save()), cholesky(floating, { repair: true })]) {
      expect(() => F.inverseDiagonal()).toThrow(/inverseDiagonal needs an exact factor/);
      expect(() => F.selectedInverse()).toThrow(/needs an exact factor/);
      expect(() => F.sample([1, 2])).toThrow(/needs an exact factor/);
    }
  });

  test("a singular or indefinite matrix", () => {
    const F = ldl(floating);
    expect(() => F.inverseDiagonal()).toThrow(/singular: it has order 2 and rank 1/);
    expect(() => F.selectedInverse()).toThrow(/singular/);
    expect(() => F.sample([1, 2])).toThrow(/singular/);
    expect(() => ldl(fromDense([[-2]])).sample([1])).toThrow(/positive definite/);
  });

  test("bad arguments", () => {
    expect(() => cholesky(A).inverseDiagonal({ blockSize: 3 })).toThrow(/must divide the order of the matrix, 10/);
    expect(() => cholesky(A).inverseDiagonal({ blockSize: 0 })).toThrow(/blockSize/);
    expect(() => cholesky(A).sample([1])).toThrow(/"z"/);
  });
});
