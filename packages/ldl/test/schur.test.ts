import { seededRandom } from "@ichol/core/internal";
import { fromDense, toDense } from "@ichol/sparse";
import { relativeError } from "@ichol/testing";
import { expect, test } from "vitest";
import { schurComplement } from "../src/index.js";
import { denseInverse, draws, sparse, springs, table } from "./operation-draws.js";

test.each(draws)("its inverse is a block of the matrix's inverse, with $name", ({ rows, tolerance = 1e-9 }) => {
  const dense = rows(7);
  const [Z, random] = [denseInverse(dense), seededRandom(1)];
  for (const share of [0.1, 0.7]) {
    // Constraints and one of their unknowns stay in the interior, which is then regular.
    const boundary = dense.map((_, i) => i).filter((i) => i % 5 < 3 && random() < share);
    boundary.push(...boundary.splice(0, boundary.length >> 1).reverse());
    const S = toDense(schurComplement(sparse(dense), boundary));
    const expected = boundary.flatMap((i) => boundary.map((j) => Z[i][j]));
    expect(relativeError(denseInverse(S).flat(), expected)).toBeLessThan(Math.min(tolerance, 1e-8));
  }
});

/** Unit springs in series, with no support. */
const chain = (n: number) =>
  sparse(table(n, n, (i, j) => (i === j ? (i % (n - 1) ? 2 : 1) : -Number(Math.abs(i - j) === 1))));

test("a floating chain condenses to springs in series, and stays sparse", () => {
  const S = schurComplement(chain(13), [12, 0, 4]);
  expect(relativeError(toDense(S).flat(), [1 / 8, 0, -1 / 8, 0, 1 / 4, -1 / 4, -1 / 8, -1 / 4, 3 / 8])).toBeLessThan(
    1e-14,
  );
  expect(S.values.length).toBe(5);
});

test("the boundary may be empty, or everything", () => {
  const dense = springs(3, 2, 2, 1);
  expect(schurComplement(sparse(dense), []).n).toBe(0);
  expect(toDense(schurComplement(sparse(dense), [0, 1, 2]))).toEqual(dense);
});

test("a loose interior and a bad boundary are errors that name the place", () => {
  const loose = fromDense(table(3, 3, (i, j) => Number(i === j && i < 2)));
  expect(() => schurComplement(loose, [0])).toThrow(
    expect.objectContaining({ code: "breakdown", details: { row: 2 } }),
  );
  expect(() => schurComplement(chain(4), [1, 2, 1])).toThrow(/boundary\[0\] and boundary\[2\] are both 1/);
  expect(() => schurComplement(chain(4), [4])).toThrow(/boundary\[0\] = 4 is outside/);
});
