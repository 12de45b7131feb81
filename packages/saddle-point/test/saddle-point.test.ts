import { seededRandom } from "@ichol/core/internal";
import { elasticity3d, poisson2d } from "@ichol/gallery";
import { product, randomVector } from "@ichol/testing";
import * as ichol from "ichol";
import { describe, expect, test } from "vitest";
import { flow, interleaved, inUnits, mixedSolid } from "./flows.js";

const { cholesky, diagonalOf, gmres, minres, saddlePoint, saddlePointMatrix, solve } = ichol;
const errorOf = (x, exact) => x.reduce((most, value, i) => Math.max(most, Math.abs(value - exact[i])), 0);

function iterationsFor(K, options?, solver = gmres) {
  const exact = randomVector(K.n, 1);
  const result = solver(K, product(K, exact), { preconditioner: saddlePoint(K, options), rtol: 1e-11 });
  expect(errorOf(result.x, exact)).toBeLessThan(1e-5);
  return result.iterations;
}

describe("apply", () => {
  test("is the inverse if A is diagonal and the Schur complement is factored, for either sign and any order", () => {
    const K = flow("darcy", 7, { compressibility: 0.3 });
    const lumped = { ...K, values: K.values.map((value) => (value === 1 / 6 ? 0 : value)) };
    for (const sign of [1, -1]) {
      const L = inUnits(interleaved(lumped, 49).K, new Array(K.n).fill(1), sign);
      const x = randomVector(L.n, 2);
      expect(errorOf(saddlePoint(L, { schur: cholesky }).apply(product(L, x)), x)).toBeLessThan(1e-11);
    }
  });

  test("is block triangular, so that exact blocks leave GMRES two steps", () => {
    const B = ichol.generalFromDense([1, 2, 3].map((seed) => Array.from(randomVector(100, seed))));
    expect(iterationsFor(saddlePointMatrix(poisson2d(10), B), { primal: cholesky })).toBe(2);
  });

  test("has a symmetric, positive counterpart for MINRES", () => {
    const K = flow("stokes", 20);
    const M = saddlePoint(K).definite();
    const [u, v] = [randomVector(K.n, 3), randomVector(K.n, 4)];
    const form = (x, y) => M.apply(x).reduce((sum, value, i) => sum + value * y[i], 0);
    expect(form(u, v) / form(v, u)).toBeCloseTo(1, 4);
    expect(form(u, u)).toBeGreaterThan(0);
    expect(iterationsFor(K, {}, minres)).toBeLessThan(200);
  });
});

test.each([
  ["stokes", "multigrid", "jacobi"],
  ["darcy", "jacobi", "multigrid"],
])("%s flow gets multigrid where it needs it, and its iterations hardly grow", (kind, primal, schur) => {
  const [coarse, fine] = [32, 100].map((size) => flow(kind, size));
  expect(saddlePoint(fine)).toMatchObject({ primal, schur, constraints: 10_000 });
  expect(iterationsFor(fine)).toBeLessThan(1.6 * iterationsFor(coarse));
});

test("a time step of Stokes flow takes no more iterations than the steady flow, whatever its length", () => {
  const steady = iterationsFor(flow("stokes", 60));
  for (const mass of [1e-3, 0.1, 0.4, 10])
    expect(iterationsFor(flow("stokes", 60, { mass }))).toBeLessThan(1.2 * steady);
});

test("no drawn flow is converged at a wrong x, by any method for saddle points", () => {
  for (let seed = 1; seed <= 24; seed++) {
    const random = seededRandom(seed);
    const [kind, dimension] = [seed % 2 ? "stokes" : "darcy", seed % 3 ? 2 : 3];
    const size = dimension === 2 ? 12 + Math.floor(20 * random()) : 5 + Math.floor(4 * random());
    const [m, decades] = [size ** dimension, 2 * random()];
    const weight = (x, y) => 10 ** (decades * Math.sin(5 * x) * Math.cos(4 * y));
    const whole = flow(kind, size, { dimension, weight, compressibility: random() < 0.5 ? 0 : 10 ** (-6 * random()) });
    const { K, order } = random() < 0.5 ? interleaved(whole, m) : { K: whole, order: [...Array(whole.n).keys()] };
    const ofBlock = [0, 1].map(() => 10 ** (8 * random() - 4));
    const units = order.map((i) => ofBlock[Number(i >= K.n - m)] * (seed % 4 ? 1 : 10 ** random()));
    const A = inUnits(K, units, random() < 0.3 ? -1 : 1);
    const exact = randomVector(K.n, seed);
    const b = product(
      A,
      exact.map((value, i) => value / units[i]),
    );
    for (const preconditioner of ["saddle-point", "signed", "auto"]) {
      const { x, status } = solve(A, b, { preconditioner, rtol: 1e-10 });
      const error = errorOf(
        x.map((value, i) => value * units[i]),
        exact,
      );
      if (preconditioner !== "signed") expect(status, `${preconditioner} on seed ${seed}`).toBe("converged");
      if (status === "converged") expect(error, `${preconditioner} on seed ${seed}`).toBeLessThan(1e-4);
    }
  }
});

describe.each(["stokes", "darcy"])("the pressure of a closed box of %s flow", (kind) => {
  const K = flow(kind, 30, { closed: true });
  const first = K.n - 900;
  const mean = randomVector(K.n, 5).reduce((sum, value, i) => sum + (i < first ? 0 : value / 900), 0);
  const exact = randomVector(K.n, 5).map((value, i) => (i < first ? value : value - mean));
  const [b, preconditioner] = [product(K, exact), "saddle-point"];

  test("is free up to a constant, and has a mean of zero", () => {
    const { x, status, nullity } = solve(K, b, { preconditioner });
    expect([status, nullity]).toEqual(["converged", 1]);
    expect(errorOf(x, exact)).toBeLessThan(1e-5);
  });

  test("cannot take a source that has no outlet", () => {
    expect(solve(K, b.with(first, 1 + b[first]), { preconditioner }).status).toBe("inconsistent");
  });

  test.each([
    ["fixed in one cell", { fixed: { indices: [first], values: exact[first] } }],
    ["tied by its mean", { ties: [{ indices: [...exact.keys()].slice(first), coefficients: Array(900).fill(1) }] }],
  ])("may be %s", (_, options) => {
    const { x, status, iterations } = solve(K, b, { preconditioner, ...options, rtol: 1e-10 });
    expect([status, iterations < 120]).toEqual(["converged", true]);
    expect(errorOf(x, exact)).toBeLessThan(1e-5);
  });
});

test.each([0, 1e-15])(
  "a solid of compressibility %d in SI units is solved, on any number of threads",
  (compressibility) => {
    const { K, coordinates } = mixedSolid(16, compressibility);
    const sizes = diagonalOf(K).map((diagonal) => (diagonal > 0 ? 1e-4 : 1e8)); // Metres and pascals.
    const exact = randomVector(K.n, 7);
    const b = product(
      K,
      exact.map((value, i) => value * sizes[i]),
    );
    for (const options of [{ coordinates }, { threads: 2 }]) {
      const { x, status, iterations } = solve(K, b, { preconditioner: "saddle-point", ...options });
      expect([status, iterations < 90], `${iterations} iterations`).toEqual(["converged", true]);
      expect(
        errorOf(
          x.map((value, i) => value / sizes[i]),
          exact,
        ),
      ).toBeLessThan(1e-4);
    }
  },
);

test("a mean on a solid leaves it multigrid with its coordinates", () => {
  const K = elasticity3d(10);
  const mean = ichol.generalFromDense([Array.from({ length: K.n }, (_, i) => (i % 3 === 2 ? K.values[0] : 0))]);
  const { coordinates } = K;
  const alone = gmres(K, product(K, randomVector(K.n, 1)), {
    preconditioner: ichol.multigrid(K, { coordinates }),
    rtol: 1e-11,
  });
  expect(iterationsFor(saddlePointMatrix(K, mean), { coordinates })).toBeLessThan(1.5 * alone.iterations);
});

describe("auto", () => {
  test.each(["stokes", "darcy"])("takes it for %s flow in space, with no other trial", (kind) => {
    const K = flow(kind, 22, { dimension: 3 });
    const b = diagonalOf(K).map((diagonal, i) => (diagonal > 0 ? 1 + Math.sin(i) : 0));
    const { status, attempts } = solve(K, b);
    expect([status, ...attempts.map(({ preconditioner }) => preconditioner)]).toEqual(["converged", "saddle-point"]);
  });

  test("does not offer it where the constraints are a differential equation of second order", () => {
    const K = saddlePointMatrix(ichol.fromDiagonal(new Float64Array(3600).fill(1)), poisson2d(60));
    expect(ichol.planSolve(K).steps.map(({ preconditioner }) => preconditioner)).not.toContain("saddle-point");
  });

  test("passes on inner parts by name, refactors, and still saves a preconditioner", () => {
    const K = flow("stokes", 16, { dimension: 3 });
    const [exact, stiffer] = [
      randomVector(K.n, 6),
      inUnits(
        K,
        diagonalOf(K).map((diagonal) => (diagonal ? 3 : 1)),
      ),
    ];
    expect(solve(K, product(K, exact), { primal: "level-fill" }).preconditioner.name).toBe("saddle-point");
    const solver = ichol.prepare(K, { maxMemory: 3e7 }).refactor(stiffer);
    expect(errorOf(solver.solve(product(stiffer, exact)).x, exact)).toBeLessThan(1e-4);
    const preconditioner = ichol.loadPreconditioner(solver.savePreconditioner());
    expect(solve(stiffer, product(stiffer, exact), { preconditioner }).status).toBe("converged");
  });
});

test.each([
  [{ primal: "multigrid" }, '"primal" must be a factorization'],
  [{ maxMemory: 100 }, '"maxMemory" is 100 bytes'],
  [{ constraints: 30 }, "is a constraint row"],
  [{ shur: cholesky }, 'Did you mean "schur"'],
])("refuses %j", (options, words) => {
  expect(() => saddlePoint(flow("stokes", 4), options)).toThrow(words);
});
