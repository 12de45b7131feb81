import { seededRandom } from "@ichol/core/internal";
import { elasticity3d, poisson3d } from "@ichol/gallery";
import { ones, product, randomVector } from "@ichol/testing";
import {
  factorize,
  fromTriplets,
  graphLaplacian,
  linearCombination,
  fromDiagonal,
  loadPreconditioner,
  prepare,
  solve,
  submatrix,
} from "ichol";
import { describe, expect, test } from "vitest";
import { grid, maxError, strip, truss } from "./models.js";
import { path, times } from "./problems.js";

function shuffled(n, seed) {
  const [random, order] = [seededRandom(seed), Array.from({ length: n }, (_, k) => k)];
  for (let k = n - 1; k > 0; k--) {
    const other = Math.floor(random() * (k + 1));
    [order[k], order[other]] = [order[other], order[k]];
  }
  return order;
}

function expectRight(result, exact, tolerance = 1e-5) {
  expect(result.status).toBe("converged");
  expect(maxError(result.x, exact)).toBeLessThan(tolerance);
  return result;
}

describe("a scattered numbering", () => {
  const A = submatrix(poisson3d(41), shuffled(41 ** 3, 1));
  const exact = randomVector(A.n, 2);
  const b = product(A, exact);

  test("is replaced for the whole solve, with any built-in preconditioner", () => {
    expect(path(expectRight(solve(A, b), exact))).toHaveLength(1);
    const named = expectRight(solve(A, b, { preconditioner: "level-fill", x0: ones(A.n), threads: 2 }), exact);
    expect(named.preconditioner.ordering).toBe("breadth-first");
    expect(solve(A, b, { preconditioner: "level-fill", stopping: "residual", rtol: 0.1 }).preconditioner.ordering).toBe(
      "natural",
    );
  });

  test("does not show in a factor, a saved preconditioner or a message", () => {
    expect(factorize(A, { maxMemory: 5e7 }).parts().permutation.subarray(0, 3)).toEqual(Int32Array.of(0, 1, 2));
    const solver = prepare(A, { preconditioner: "level-fill" });
    const loaded = expectRight(solve(A, b, { preconditioner: loadPreconditioner(solver.savePreconditioner()) }), exact);
    expect(Math.abs(loaded.iterations - solver.solve(b).iterations)).toBeLessThanOrEqual(1);
    const faulty = structuredClone(A);
    faulty.values[faulty.columnStart[0]] = 0;
    expect(() => solve(faulty, b, { badPivots: "error" })).toThrow(
      expect.objectContaining({ details: expect.objectContaining({ row: 0 }) }),
    );
  });

  test("follows values that are changed in place, and a pattern that has gained entries", () => {
    const B = structuredClone(A);
    const solver = prepare(B, { maxMemory: 1e8 });
    expectRight(solver.solve(b), exact);
    B.values.set(times(2, A).values);
    expectRight(
      solver.solve(b),
      exact.map((value) => value / 2),
    );
    const wider = linearCombination(
      1,
      A,
      1,
      fromTriplets({ n: A.n, rows: [A.n - 1], columns: [0], values: [-0.01], stored: "lower" }),
    );
    expectRight(solver.refactor(wider).solve(product(wider, exact)), exact);
  });
});

test("a prepared solver starts anew on a pattern that has gained entries, and says so", () => {
  const A = poisson3d(5);
  const wider = linearCombination(
    1,
    A,
    1,
    fromTriplets({ n: A.n, rows: [124], columns: [0], values: [-0.5], stored: "lower" }),
  );
  const solver = prepare(A).refactor(wider);
  expect(expectRight(solver.solve(product(wider, ones(125))), ones(125)).notes).toEqual([
    expect.stringContaining("started anew"),
  ]);
  expect(expectRight(solver.refactor(A).solve(product(A, ones(125))), ones(125)).notes).toEqual([]);
});

describe("elasticity", () => {
  const K = elasticity3d(18);
  const exact = K.coordinates.map((c, i) => 1e-3 * Math.sin(3 * c + (i % 3)));
  const f = product(K, exact);

  test("goes to multigrid, and coordinates that do not belong to it cost only iterations", () => {
    expect(path(expectRight(solve(K, f, { coordinates: K.coordinates }), exact))).toEqual(["multigrid"]);
    expectRight(solve(K, f, { coordinates: randomVector(K.n, 1) }), exact);
    expect(() => solve(K, f, { coordinates: [1, 2, 3] })).toThrow('"coordinates"');
  });

  test("of a free body needs no complete factor to find that a load is out of balance", () => {
    const free = elasticity3d(18, { clamped: false });
    const result = solve(
      free,
      ones(free.n).map((_, i) => Number(i === 5)),
      { coordinates: free.coordinates },
    );
    expect([result.status, ...path(result)]).toEqual(["inconsistent", "multigrid"]);
  });
});

test.each(
  [
    [2, 60],
    [3, 16],
  ].flatMap((shape) => [
    [...shape, "in order"],
    [...shape, "shuffled"],
  ]),
)(
  "the nodes of a truss in %i dimensions, of side %i and %s, are found though their blocks are mostly empty",
  (dimension, side, numbering) => {
    const nodes = side ** dimension;
    const order = numbering === "shuffled" ? shuffled(nodes, 1) : Array.from({ length: nodes }, (_, k) => k);
    const { A, coordinates } = truss(side, dimension, order);
    const exact = coordinates.map((_, i) => 1e-5 * Math.sin(((1 + (i % 3)) * coordinates[i - (i % dimension)]) / side));
    for (const options of [{}, { coordinates }]) {
      const result = solve(A, product(A, exact), { preconditioner: "multigrid", ...options });
      expectRight(result, exact);
      expect(result.iterations).toBeLessThan(40);
    }
  },
);

test("a note suggests coordinates when a solid is slow without them", () => {
  const solved = (poisson, options?) => {
    const K = strip(300, 100, poisson);
    const A = linearCombination(1, K, 1e20, fromDiagonal(ones(K.n).map((_, i) => Number(i < 202))));
    const result = solve(A, ones(A.n), { rtol: 1e-6, ...options });
    return [path(result).slice(-2), result.notes.some((note) => note.includes('"coordinates" may save'))];
  };
  expect(solved(0.3, { preconditioner: "multigrid" })).toEqual([["multigrid"], false]);
  expect(solved(0.499, { preconditioner: "multigrid" })).toEqual([["multigrid"], true]);
  expect(solved(0.499)[0]).not.toContain("multigrid"); // Its rate is foreseen.
});

test("a graph with hubs stays with Jacobi", () => {
  const [n, random, ends] = [40_000, seededRandom(1), [0, 1]];
  for (let node = 2; node < n; node++)
    for (let k = 0; k < 3; k++) ends.push(ends[Math.floor(random() * (ends.length - 2 * k))], node);
  const A = linearCombination(
    1,
    graphLaplacian({ n, edges: ends }),
    1,
    fromDiagonal(ones(n).map((_, i) => Number(i % 100 === 99))),
  );
  const exact = randomVector(n, 3);
  expect(path(expectRight(solve(A, product(A, exact)), exact, 1e-4))).toEqual(["jacobi"]);
});

test("when multigrid is no help, auto moves on", () => {
  const model = grid([200, 200]);
  model.nodesOfColumn(0).forEach((i) => model.penalize(i, 0, 1));
  const [A, exact] = [model.matrix(), randomVector(40_000, 4)];
  const useless = { name: "multigrid", suits: () => true, factor: () => ({ apply: (r) => r.map((value) => -value) }) };
  const estimate = () => ({ bytes: 0, setup: 0, application: 0, strength: 12, iterationsPerDigit: 0.1 });
  const result = expectRight(
    solve(A, product(A, exact), { plugins: [{ ...useless, estimate }], maxMemory: 1.5e7 }),
    exact,
    1e-4,
  );
  expect(path(result)).toContain("multigrid");
  expect(result.preconditioner.name).not.toBe("multigrid");
});

test("the complete factor is made in single precision where that pays, and again in double where it fails", () => {
  const A = poisson3d(22);
  const exact = randomVector(A.n, 5);
  const withoutOthers = { ordering: "amd", plugins: ["level-fill", "icfm"].map((name) => ({ name, factor() {} })) };
  const single = expectRight(solve(A, product(A, exact), withoutOthers), exact);
  expect(single.iterations).toBeGreaterThan(1);
  const model = grid([22, 22, 22]);
  model.penalize(0, 0, 1e-5);
  const loose = model.matrix();
  const double = expectRight(
    solve(loose, product(loose, exact), { ...withoutOthers, stopping: "residual" }),
    exact,
    1e-3,
  );
  expect(path(double)).toEqual(["cholesky", "cholesky"]);
});
