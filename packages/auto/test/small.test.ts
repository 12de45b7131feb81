import { poisson2d, poisson3d } from "@ichol/gallery";
import { ones, product, randomVector, relativeError } from "@ichol/testing";
import fc from "fast-check";
import { fromTriplets, solve } from "ichol";
import { expect, test } from "vitest";
import { expectSolved } from "./problems.js";

/** A tree whose node k hangs on a random earlier one, so that its band is wide and its ordered factor has no fill. */
function tree(n, seed, diagonal, coupling) {
  const parents = Array.from(randomVector(n, seed), (value, k) => Math.floor((Math.abs(value) % 1) * k)).slice(1);
  const nodes = Array.from({ length: n }, (_, k) => k);
  const degree = (k) => parents.filter((parent) => parent === k).length + Math.min(k, 1);
  const values = [...nodes.map((k) => diagonal(degree(k))), ...parents.map(() => coupling)];
  return fromTriplets({
    n,
    rows: [...nodes, ...nodes.slice(1)],
    columns: [...nodes, ...parents],
    values,
    stored: "lower",
  });
}

function expectSolvedAtOnce(A, ordering, seed = 1) {
  const x = randomVector(A.n, seed);
  const result = solve(A, product(A, x));
  expect(result).toMatchObject({ status: "converged", iterations: 1, preconditioner: { name: "cholesky", ordering } });
  expect(result.attempts[0].reason).toBe("The complete factor costs next to nothing.");
  expect(relativeError(result.x, x)).toBeLessThan(1e-11);
  return result;
}

test("a narrow band is factored in its envelope", () => {
  expectSolvedAtOnce(poisson2d(12), "natural");
});

test("so is a band of any order whose rows start anywhere", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 90 }), fc.integer({ min: 1, max: 1e6 }), (n, seed) => {
      const draws = randomVector(n * n, seed);
      const entries = Array.from({ length: n }, (_, i) => [i, i, 30]);
      for (let i = 0; i < n; i++) {
        const first = Math.max(i - Math.floor(25 * Math.abs(draws[i * n + i])), 0);
        for (let j = first; j < i; j += 1 + (i % 3)) entries.push([i, j, draws[i * n + j] % 1]);
      }
      const [rows, columns, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
      expectSolvedAtOnce(fromTriplets({ n, rows, columns, values, stored: "lower" }), "natural", seed);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("a wide one is ordered first", () => {
  expectSolvedAtOnce(poisson3d(11), "amd");
});

test("a tree is factored without fill", () => {
  fc.assert(
    fc.property(fc.integer({ min: 600, max: 1500 }), fc.integer({ min: 1, max: 1e6 }), (n, seed) => {
      const A = tree(n, seed, (degree) => degree + 0.01, -1);
      expect(expectSolvedAtOnce(A, "amd", seed).preconditioner.entries).toBe(2 * n - 1);
    }),
    { seed: 1, numRuns: 10 },
  );
});

test("a tree that floats is left to the general way, which sees that its load has no balance", () => {
  const A = tree(900, 1, (degree) => degree, -1);
  expect(solve(A, ones(A.n)).status).toBe("inconsistent");
});

test("so is a matrix whose pivots overflow", () => {
  const n = 900;
  const nodes = Array.from({ length: n }, (_, k) => (407 * k) % n);
  const links = nodes.slice(1).map((node, k) => [Math.max(node, nodes[k]), Math.min(node, nodes[k]), 1e160]);
  const entries = [...nodes.map((node) => [node, node, 1]), ...links];
  const [rows, columns, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  expectSolved(fromTriplets({ n, rows, columns, values, stored: "lower" }), ones(n));
});
