import { kkt, poisson2d, stokes, wathen } from "@ichol/gallery";
import { ones, product, randomVector, residual } from "@ichol/testing";
import { analyzeCholesky, cg, choices, fromDense, fromTriplets, icfm, markowitz, prepare, solve, toGraph } from "ichol";
import { describe, expect, test } from "vitest";
import { banded, expectSolved, helmholtz, kershaw, neumann, times } from "./problems.js";

const thrown = (code, words) => expect.objectContaining({ code, message: expect.stringContaining(words) });
const operator = (A) => ({ n: A.n, multiply: (x, y) => y.set(product(A, x)) });

describe("awkward input", () => {
  const storedZeros = fromTriplets({
    n: 3,
    rows: [0, 1, 1, 2],
    columns: [0, 0, 1, 2],
    values: [2, 0, 0, 3],
    stored: "lower",
  });

  test.each([
    ["order 0", fromDense([])],
    ["order 1", fromDense([[4]])],
    ["order 1, negative", fromDense([[-4]])],
    ["no entries", fromTriplets({ n: 2, rows: [], columns: [], values: [] })],
    ["a row of stored zeros", storedZeros],
  ])("%s is solved with every preconditioner, also when prepared", (_, A) => {
    const b = product(A, ones(A.n));
    for (const preconditioner of choices.preconditioner) {
      for (const result of [solve(A, b, { preconditioner }), prepare(A, { preconditioner }).refactor(A).solve(b)]) {
        expect({ preconditioner, status: result.status }).toEqual({ preconditioner, status: "converged" });
        if (preconditioner !== "auto") expect(result.preconditioner.name).toBe(preconditioner);
      }
    }
  });

  test("frozen plain arrays give the bits of typed ones, and matrices and results survive cloning", () => {
    for (const A of [wathen(4), kkt(4), helmholtz(8)]) {
      const frozen = (array) => Object.freeze([...array]);
      const { columnStart, rowIndex, values } = A;
      const plain = Object.freeze({
        n: A.n,
        columnStart: frozen(columnStart),
        rowIndex: frozen(rowIndex),
        values: frozen(values),
      });
      const result = solve(plain, frozen(ones(A.n)), Object.freeze({ x0: frozen(ones(A.n)) }));
      expect(structuredClone(result)).toEqual(result);
      expect(solve(structuredClone(A), ones(A.n), { x0: ones(A.n) }).x).toEqual(result.x);
    }
  });

  test("a small matrix switches before its iterations run out", () => {
    expect(expectSolved(banded(20, [0, 1]), randomVector(20, 1), { restart: 2 }).preconditioner.name).toBe("ldl");
  });

  test("a solve that fails returns no worse an x than it was given", () => {
    for (const A of [neumann(12), neumann(30), times(-1, neumann(20))]) {
      for (const options of [{}, { maxMemory: 1e5 }, { solver: "cg" }, { precision: "single" }]) {
        const b = randomVector(A.n, 5).map((value) => value + 2);
        const { x, status, relativeResidual } = solve(A, b, options);
        expect(status).not.toBe("converged");
        expect(relativeResidual).toBeLessThanOrEqual(1);
        expect(residual(A, x, b)).toBeCloseTo(relativeResidual, 1);
      }
    }
  });
});

describe("what is set is obeyed", () => {
  test("a named preconditioner that does not fit is an error, also for a saddle-point matrix", () => {
    const K = stokes(12);
    const maxMemory = analyzeCholesky(K).bytes - 1;
    expect(() => solve(K, ones(K.n), { preconditioner: "cholesky", maxMemory })).toThrow(
      thrown("limit-exceeded", "cholesky"),
    );
  });

  test("GMRES's basis counts towards maxMemory", () => {
    const A = poisson2d(30);
    const basis = 8 * A.n * 50;
    for (const matrix of [A, operator(A)]) {
      expect(() => solve(matrix, ones(A.n), { restart: 50, maxMemory: basis - 1 })).toThrow(
        thrown("limit-exceeded", '"restart"'),
      );
    }
    expect(expectSolved(A, ones(A.n), { restart: 50, maxMemory: basis }).preconditioner.name).toBe("none");
    expect(expectSolved(A, ones(A.n), { restart: Infinity }).solver).toBe("gmres");
  });

  test("what no maxMemory could allow is out of memory", () => {
    const A = banded(30_000, [1]);
    expect(() => solve(A, ones(A.n), { fill: Infinity })).toThrow(thrown("out-of-memory", "4 GiB"));
  });

  test("a Markowitz ordering keeps its own level", () => {
    const A = poisson2d(12);
    const ordering = markowitz({ level: 3 });
    const history = (ordering) => solve(A, ones(A.n), { level: 0, ordering }).history;
    expect(history(ordering)).toEqual(history(ordering.order(toGraph(A))));
  });

  test("a chosen solver still gets a complete factor with both signs", () => {
    const A = helmholtz(30);
    expect(expectSolved(A, ones(A.n), { solver: "gmres" }).iterations).toBeLessThan(100);
  });

  test("an operator's iterations count on across its solvers, and constraints spare it CG", () => {
    const [A, seen] = [helmholtz(10), []];
    const result = solve(operator(A), randomVector(A.n, 1), { onIteration: ({ iteration }) => seen.push(iteration) });
    expect(result.attempts[0].iterations).toBeGreaterThan(0);
    expect(seen).toEqual(Array.from({ length: result.iterations }, (_, k) => k + 1));
    expect(solve(operator(A), ones(A.n), { constraints: 3 }).attempts).toMatchObject([{ solver: "minres" }]);
  });
});

describe("plugins", () => {
  const b = [-2, 36, 54, 42];

  test("those without a name are called custom", () => {
    const options = { ordering: { order: () => [3, 2, 1, 0] }, scaling: { scale: () => ones(4) } };
    expect(
      solve(kershaw, b, { ...options, preconditioner: (A, o) => icfm(A, o), solver: (...given) => cg(...given) }),
    ).toMatchObject({
      solver: "custom",
      preconditioner: { name: "icfm", ordering: "custom", scaling: "custom" },
    });
  });

  test("a solver is found by name, and may keep the preconditioner", () => {
    let kept;
    const keeper = (A, b, options) => ((kept = options.preconditioner), cg(A, b, options));
    expectSolved(kershaw, b, { preconditioner: "cholesky", solver: "keeper", plugins: [keeper] });
    expect(kept.apply(b)[3]).toBeCloseTo(4);
  });

  test("nonsense in their reports does not reach the result", () => {
    const preconditioner = { apply: (r) => r, entries: () => 0, shifts: [NaN], notes: 3 };
    const solver = () => ({ x: [0, 0, 0, 0], status: "fine", iterations: -Infinity, history: [NaN] });
    expect(solve(kershaw, b, { preconditioner, solver })).toMatchObject({
      status: "stagnated",
      iterations: 0,
      history: Float64Array.of(1),
      preconditioner: { entries: 0, shifts: [0] },
      notes: [],
    });
  });
});

test.each([
  [{ preconditioner: "jacobi" }, /on auto/, /fill/],
  [{ preconditioner: "icfm" }, /more "fill"/, /level/],
  [{ preconditioner: icfm(wathen(50)) }, /on auto/, /fill/],
  [{ level: 0 }, /higher "level"/, /fill/],
  [{ dropTolerance: 0.1 }, /lower "dropTolerance"/, /level/],
  [{ shift: 0.1 }, /Without "shift"/, /maxMemory/],
  [{ maxMemory: 1e4 }, /more "maxMemory"/, /fill/],
  [{}, /Raise "maxIterations"/, /maxMemory|fill/],
])("advice names only options that apply (case %#)", (options, helpful, misleading) => {
  const A = wathen(50);
  const { advice } = solve(A, ones(A.n), { ...options, maxIterations: 1 });
  expect(advice).toMatch(helpful);
  expect(advice).not.toMatch(misleading);
});

test("CG on a matrix that is not positive definite is blamed on the matrix", () => {
  const A = times(-1, wathen(3));
  expect(solve(A, ones(A.n), { solver: "cg" }).advice).toMatch(/^The matrix is not positive definite/);
});

test("a breakdown of the complete factor advises options with which solve succeeds", () => {
  const A = helmholtz(6);
  expect(() => solve(A, ones(A.n), { preconditioner: "cholesky" })).toThrow(/pivot \d+.*"repair".*"indefinite"/);
  expectSolved(A, ones(A.n), { preconditioner: "cholesky", indefinite: true });
});
