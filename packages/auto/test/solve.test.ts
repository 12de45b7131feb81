import { kkt, poisson2d, poisson3d, stokes, wathen } from "@ichol/gallery";
import { definiteMatrices, ones, product, randomVector, relativeError } from "@ichol/testing";
import fc from "fast-check";
import { choices, fromDense, fromTriplets, icfm, jacobi, linearCombination, planSolve, prepare, solve } from "ichol";
import { describe, expect, test } from "vitest";
import { banded, expectSolved, helmholtz, kershaw, mixedUnits, neumann, path, times } from "./problems.js";

describe("with no options", () => {
  test("random definite systems of either sign and any scale are solved, to the same bits each time", () => {
    fc.assert(
      fc.property(definiteMatrices(60), fc.constantFrom(1, -1, 1e150, 1e-150), (B, factor) => {
        const [A, b] = [times(factor, B), randomVector(B.n, 1)];
        expect({ ...expectSolved(A, b), timings: 0 }).toEqual({ ...solve(A, b), timings: 0 });
      }),
    );
  });

  test("an easy matrix stays on a cheap preconditioner", () => {
    const A = wathen(50);
    expect(path(expectSolved(A, ones(A.n)))).not.toContain("cholesky");
  });

  test("a diffusion problem gets modified IC at once", () => {
    const A = poisson3d(25);
    const result = expectSolved(A, ones(A.n));
    expect(path(result)).toEqual(["level-fill"]);
    expect(result.iterations).toBeLessThan(solve(A, ones(A.n), { level: 0 }).iterations);
  });

  test("so does one with a few couplings of the wrong sign, but not one with many", () => {
    const grid = poisson2d(60);
    const withCouplings = (count) => {
      const columns = Array.from({ length: count }, (_, k) => 61 + k);
      const rows = columns.map((j) => j + 61);
      const values = columns.map(() => 0.2);
      return linearCombination(1, grid, 1, fromTriplets({ n: grid.n, rows, columns, values, stored: "lower" }));
    };
    expect(expectSolved(withCouplings(20), ones(grid.n)).attempts[0].reason).toContain("modified");
    expect(
      planSolve(withCouplings(3000))
        .steps.map(({ reason }) => reason)
        .join(),
    ).not.toContain("modified");
  });

  test("a complete factor that costs next to nothing is made at once", () => {
    const result = expectSolved(kershaw, [-2, 36, 54, 42]);
    expect(path(result)).toEqual(["cholesky"]);
    expect(relativeError(result.x, [1, 2, 3, 4])).toBeLessThan(1e-13);
  });

  test("a matrix that is too ill-conditioned for doubles gets a modest x, which is not called converged", () => {
    const A = fromDense(Array.from({ length: 32 }, (_, i) => Array.from({ length: 32 }, (_, j) => 1 / (i + j + 1))));
    const result = solve(A, product(A, randomVector(A.n, 1)));
    expect(path(result)).toEqual(["cholesky", "ldl"]);
    expect(result).toMatchObject({ status: "stagnated", advice: expect.stringContaining("ill-conditioned") });
    expect(Math.max(...result.x.map(Math.abs))).toBeLessThan(10);
  });

  test("the complete factor of a narrow band is not ordered, unless that is asked for", () => {
    const A = banded(300, [6.001, -4, 1]);
    const ordering = (B, options: object = { maxMemory: 1e9 }) =>
      expectSolved(B, ones(B.n), options).preconditioner.ordering;
    expect(ordering(A)).toBe("natural");
    expect(ordering(A, { ordering: "rcm" })).toBe("rcm");
    const corner = fromTriplets({ n: 300, rows: [299], columns: [0], values: [1e-4], stored: "lower" });
    expect(ordering(linearCombination(1, A, 1, corner))).toBe("amd");
  });

  test("a hard matrix moves to the complete factor within a few iterations, and says why", () => {
    const seen = [];
    const result = expectSolved(mixedUnits(150), ones(22_500), {
      rtol: 1e-6,
      onIteration: ({ iteration }) => seen.push(iteration),
    });
    expect(path(result)).toEqual(["level-fill", "cholesky"]);
    expect(result.attempts[0].outcome).toMatch(/^too slow/);
    expect(result.iterations).toBeLessThan(15);
    expect(result.history).toHaveLength(result.iterations + 1);
    expect(seen).toEqual(Array.from({ length: result.iterations }, (_, k) => k + 1));
  });

  test.each([
    ["a Stokes problem", stokes(12)],
    ["a KKT matrix", kkt(12)],
    ["a negated KKT matrix", times(-1, kkt(12))],
    ["a negative definite matrix", times(-1, poisson2d(30))],
    ["an indefinite matrix with a positive diagonal", helmholtz(30)],
    ["an indefinite matrix with a zero diagonal", banded(40, [0, 1])],
    ["a singular matrix", neumann(40)],
  ])("%s is solved", (_, A) => {
    expectSolved(A, product(A, randomVector(A.n, 3)));
  });

  test("a system with no solution ends with a finite x and advice", () => {
    for (const A of [
      fromDense([
        [1, -1, 0],
        [-1, 2, -1],
        [0, -1, 1],
      ]),
      neumann(30),
      fromDense([[0]]),
    ]) {
      const b = ones(A.n).fill(0, 1);
      const { status, x, relativeResidual, advice } = solve(A, b);
      expect(status).not.toBe("converged");
      expect(x.every(Number.isFinite)).toBe(true);
      expect(relativeResidual).toBeLessThanOrEqual(1);
      expect(advice).toMatch(/singular|solution/);
    }
  });

  test("a tolerance below rounding is called that, and buys no stronger factor", () => {
    const A = poisson3d(15);
    const result = solve(A, ones(A.n), { rtol: 1e-20 });
    expect(result).toMatchObject({ status: "stagnated", advice: expect.stringContaining('larger "rtol"') });
    expect(path(result)).toEqual(["level-fill"]);
  });

  test("empty and trivial systems need no iteration", () => {
    expect(solve(fromDense([]), [])).toMatchObject({ status: "converged", iterations: 0 });
    expect(solve(kershaw, [0, 0, 0, 0], { rtol: 0 })).toMatchObject({
      status: "converged",
      iterations: 0,
      x: new Float64Array(4),
    });
    expect(solve(kershaw, [-2, 36, 54, 42], { x0: [1, 2, 3, 4] }).iterations).toBe(0);
  });
});

describe("options", () => {
  const A = wathen(6);
  const b = ones(A.n);

  test("every preconditioner with every solver solves the same system", () => {
    for (const preconditioner of choices.preconditioner) {
      for (const solver of choices.solver) {
        const result = expectSolved(A, b, { preconditioner, solver });
        if (preconditioner !== "auto") expect(result.preconditioner.name).toBe(preconditioner);
        if (solver !== "auto") expect(result.solver).toBe(solver);
      }
    }
  });

  test.each([
    [{ fill: 2 }, { name: "icfm", entries: icfm(A, { fill: 2 }).entries }],
    [{ diagonalUpdate: "kept" }, { name: "icfm" }],
    [{ intermediate: 3 }, { name: "stabilized" }],
    [{ level: 1 }, { name: "level-fill" }],
    [
      { dropTolerance: 0.1, ordering: "markowitz" },
      { name: "level-fill", ordering: "markowitz" },
    ],
    [
      { ordering: "rcm", scaling: "l1" },
      { ordering: "rcm", scaling: "l1" },
    ],
    [{ shift: 0.25 }, { shifts: [0.25] }],
  ])("auto obeys %o", (options, preconditioner) => {
    expect(expectSolved(A, b, options).preconditioner).toMatchObject(preconditioner);
  });

  test("a permutation and a vector serve as an ordering and a scaling", () => {
    const { preconditioner } = expectSolved(A, b, { ordering: [...b.keys()].reverse(), scaling: b });
    expect(preconditioner).toMatchObject({ ordering: "given", scaling: "given" });
  });

  test("the limit on iterations spans all the attempts, and a callback can stop them", () => {
    const beam = banded(2000, [6, -4, 1]);
    expect(solve(beam, ones(2000), { maxIterations: 2, rtol: 1e-8 })).toMatchObject({
      status: "max-iterations",
      iterations: 2,
    });
    const stopped = solve(beam, ones(2000), { rtol: 1e-8, onIteration: ({ iteration }) => iteration < 2 });
    expect(stopped).toMatchObject({ status: "aborted", iterations: 2 });
  });

  test("no factor exceeds maxMemory, however little that is", () => {
    const plate = linearCombination(1, poisson2d(40), 0.05, banded(1600, [6, -4, 1]));
    const names = [0, 1e5, 4e5, 8e5, Infinity].map((maxMemory) => {
      const { preconditioner } = expectSolved(plate, ones(1600), { maxMemory });
      expect(12 * preconditioner.entries).toBeLessThanOrEqual(maxMemory);
      return preconditioner.name;
    });
    expect(names.slice(0, 2)).toEqual(["none", "jacobi"]);
    expect(prepare(plate).preconditioner.name).toBe("cholesky");
    expect(prepare(plate, { maxMemory: 4e5 }).preconditioner.name).not.toBe("cholesky");
    for (const options of [{ preconditioner: "cholesky" }, { fill: 50 }, { level: 30 }]) {
      expect(() => solve(plate, ones(1600), { ...options, maxMemory: 4e5 })).toThrow(
        /needs at least .* "maxMemory" is 391 KiB/,
      );
    }
  });

  test("the plan lists what a solve may use", () => {
    const names = planSolve(A).steps.map(({ preconditioner }) => preconditioner);
    expect(names).toEqual(["cholesky", "ldl", "icfm", "multigrid", "level-fill", "jacobi"]);
    expect(planSolve(stokes(4))).toMatchObject({ kind: "saddle-point", constraints: 15 });
  });

  test.each([
    [{ rtoll: 1 }, 'Did you mean "rtol"'],
    [{ ordering: "rmc" }, 'Did you mean "rcm"'],
    [{ preconditioner: "cholesky", fill: 3 }, 'does not take "fill"'],
    [{ level: 1, fill: 3 }, 'does not take "fill"'],
    [{ solver: "cg", restart: 5 }, 'Only gmres takes "restart"'],
    [{ x0: [1] }, `"x0" must have length ${A.n}`],
    [{ preconditioner: () => 3 }, 'must return an object with the method "apply"'],
    [{ solver: () => ({ x: [NaN] }) }, "finite numbers"],
  ])("%o is refused", (options, words) => {
    expect(() => solve(A, b, options)).toThrow(words);
  });
});

describe("plugins", () => {
  const b = [-2, 36, 54, 42];
  const backwards = { name: "backwards", order: ({ n }) => Int32Array.from({ length: n }, (_, k) => n - 1 - k) };
  const own = { name: "own", factor: (A, options) => jacobi(A, options) };

  test("are taken as values or by name", () => {
    const byValue = solve(kershaw, b, { preconditioner: "icfm", fill: 0, ordering: backwards, solver: "minres" });
    expect(relativeError(byValue.x, [1, 2, 3, 4])).toBeLessThan(1e-7);
    expect(byValue.preconditioner.shifts[0]).toBeGreaterThan(0);
    const byName = solve(kershaw, b, { preconditioner: "own", ordering: "backwards", plugins: [backwards, own, 7] });
    expect(byName.preconditioner).toMatchObject({ name: "own", ordering: "backwards" });
    expect(solve(kershaw, b, { preconditioner: icfm, fill: 1 }).preconditioner.name).toBe("icfm");
  });

  test("a preconditioner that was given is still usable afterwards", () => {
    const M = icfm(kershaw);
    expectSolved(kershaw, b, { preconditioner: M });
    expect(relativeError(M.apply(b), [1, 2, 3, 4])).toBeLessThan(1e-12);
  });

  test("a solver's claim of convergence is checked", () => {
    const solver = (x) => () => ({ x, status: "converged", iterations: 1, relativeResidual: 0 });
    expect(solve(kershaw, b, { preconditioner: "none", solver: solver([1, 2, 3, 4]) }).status).toBe("converged");
    expect(solve(kershaw, b, { preconditioner: "none", solver: solver([0, 0, 0, 0]) })).toMatchObject({
      status: "stagnated",
      relativeResidual: 1,
    });
  });

  test("an operator is solved by CG, or by MINRES if it turns out indefinite", () => {
    const operator = (A) => ({ n: A.n, multiply: (x, y) => y.set(product(A, x)) });
    expect(solve(operator(kershaw), b)).toMatchObject({ status: "converged", solver: "cg" });
    expect(solve(operator(times(-1, kershaw)), b)).toMatchObject({ status: "converged", solver: "minres" });
    expect(() => solve(operator(kershaw), b, { preconditioner: "icfm" })).toThrow("needs the entries");
  });
});
