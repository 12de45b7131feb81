import { elasticity3d, frame, poisson2d } from "@ichol/gallery";
import { denseSolve, ones, product, randomVector, relativeError } from "@ichol/testing";
import { withWorkspace } from "@ichol/wasm/internal";
import * as ichol from "ichol";
import { describe, expect, test } from "vitest";
import { findMultipliers } from "../src/ties/multipliers.js";
import { maxError } from "./models.js";
import { neumann, path, times } from "./problems.js";
import { drawTiedModel, withMultipliers } from "./tied-models.js";

const { fromDense, fromDiagonal, fromTriplets, prepare, solve, toDense } = ichol;
const equal = (i, j, value = 0) => ({ indices: [i, j], coefficients: [1, -1], value });
const range = (length, item = (k) => k) => Array.from({ length }, (_, k) => item(k));
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

describe.each([0, 6])("drawn models in units that span ±%d decades", (decades) => {
  test("have their x, least forces and reactions by ties", () => {
    for (let seed = 1; seed <= 60; seed++) {
      const { K, f, fixed, ties, errorOf } = drawTiedModel(seed, decades);
      const result = solve(K, f, { fixed, ties });
      expect([seed, result.status, errorOf(result) < 1e-6]).toEqual([seed, "converged", true]);
    }
  });

  test("have the same by multipliers", () => {
    for (let seed = 241; seed <= 300; seed++) {
      const { K, f, fixed, ties, errorOf } = drawTiedModel(seed, decades);
      const { A, b } = withMultipliers(K, f, ties);
      // Some of these are left to ldl, whose null vectors lose a few digits to twelve decades of units.
      const result = solve(A, b, { fixed });
      expect([seed, result.status, errorOf(result) < 1e-5]).toEqual([seed, "converged", true]);
    }
  });
});

test("a frame with rigid floors has one x, one set of forces and the same modes by all ways", () => {
  const building = frame(3, { bays: 1 });
  const { n, load, supports: fixed } = building;
  const [K, M, ties] = [building.stiffness(), building.mass(), building.rigidFloors()];
  const f = load.map((value, i) => (i === n - 5 ? 3e4 : value));
  const { A, b } = withMultipliers(K, f, ties);
  const supported = withMultipliers(K, f, [
    ...ties,
    ...Array.from(fixed, (i) => ({ indices: [i], coefficients: [1] })),
  ]);
  const exact = denseSolve(toDense(supported.A), supported.b);
  const [byTies, byMultipliers] = [solve(K, f, { fixed, ties }), solve(A, b, { fixed })];
  for (const x of [byTies.x, byMultipliers.x.slice(0, n)])
    expect(relativeError(x, exact.slice(0, n))).toBeLessThan(1e-9);
  for (const forces of [byTies.tieForces, byMultipliers.x.slice(n)]) {
    expect(relativeError(forces, exact.slice(n, A.n))).toBeLessThan(1e-8);
  }
  expect(
    relativeError(
      byTies.reactions,
      exact.slice(A.n).map((force) => -force),
    ),
  ).toBeLessThan(1e-8);

  const padded = ichol.saddlePointMatrix(M, ichol.generalFromDense(ties.map(() => range(n, () => 0))));
  const modes = ichol.eigenpairs(K, { count: 3, mass: M, fixed, ties });
  expect(relativeError(ichol.eigenpairs(A, { count: 3, mass: padded, fixed }).values, modes.values)).toBeLessThan(1e-8);
  modes.vectors.forEach((v, k) => {
    const inertial = [...product(M, v).map((value) => modes.values[k] * value), ...range(supported.A.n - n, () => 0)];
    expect(relativeError(denseSolve(toDense(supported.A), inertial).slice(0, n), v)).toBeLessThan(1e-6);
  });
});

describe("a large model", () => {
  test("stays definite and keeps its multigrid, by ties and by multipliers", () => {
    const K = elasticity3d(14);
    const [{ n, coordinates }, f] = [K, ones(K.n)];
    const ties = range(600, (k) => ({
      indices: [n - 1 - k, n - 4 - k, n - 7 - k],
      coefficients: [-0.5, 1, -0.5],
    })).filter((_, k) => Math.floor(k / 3) % 15 === 5);
    const plain = solve(K, f, { coordinates, preconditioner: "multigrid" });
    const tied = solve(K, f, { coordinates, preconditioner: "multigrid", ties });
    expect([tied.status, tied.solver]).toEqual(["converged", "cg"]);
    expect(tied.iterations).toBeLessThan(1.2 * plain.iterations);
    const { A, b } = withMultipliers(K, f, ties);
    const whole = solve(A, b, { coordinates });
    expect(whole.solver).toBe("cg");
    const mean = { indices: range(n / 3, (k) => 3 * k), coefficients: ones(n / 3) };
    expect(solve(K, f, { coordinates, ties: [...ties, mean] }).status).toBe("converged");
    expect(relativeError(whole.x, [...tied.x, ...tied.tieForces])).toBeLessThan(1e-6);
    expect(Math.hypot(...product(A, whole.x).map((value, i) => value - b[i])) / Math.hypot(...b)).toBeLessThan(1e-8);
  });

  test("is not filled by a mean, which also makes a floating one unique", () => {
    const K = neumann(90);
    const mean = { indices: range(K.n), coefficients: range(K.n, () => 1 / K.n), value: 2 };
    const noise = randomVector(K.n, 1);
    const shift = 2 - noise.reduce((sum, value) => sum + value) / K.n;
    const exact = noise.map((value) => value + shift);
    const f = product(K, exact).map((value) => value + 6 / K.n);
    const { x, tieForces, preconditioner } = solve(K, f, { ties: [mean, mean] });
    expect(maxError([...x, ...tieForces], [...exact, 3, 3])).toBeLessThan(1e-6);
    expect(preconditioner.entries).toBeLessThan(60 * K.n);
    const named = solve(K, f, { ties: [mean], preconditioner: "multigrid", nearNullSpace: [ones(K.n)] });
    expect([named.iterations < 40, maxError(named.x, exact) < 1e-5]).toEqual([true, true]);
  });

  test.each([
    ["a circle", (n) => range(n, (k) => equal(k, (k + 1) % n))],
    ["a star, twice", (n) => range(2 * n - 2, (k) => equal(0, 1 + (k % (n - 1))))],
    [
      "a grid",
      (n) =>
        range(n - 100)
          .flatMap((k) => [equal(k, k + 100), equal(k, k + 1)])
          .concat(range(99, (k) => equal(n - 1, n - 2 - k))),
    ],
  ])("moves as one under %s of ties", (_, tiesOf) => {
    const n = 10_000;
    const { x, status, relativeResidual } = solve(fromDiagonal(ones(n)), range(n), { ties: tiesOf(n) });
    expect([status, relativeResidual < 1e-10]).toEqual(["converged", true]);
    expect(
      maxError(
        x,
        range(n, () => (n - 1) / 2),
      ),
    ).toBeLessThan(1e-8);
  });

  test("may have ties whose elimination would grow or fill without bound", () => {
    const n = 400;
    const doubling = range(n / 2 - 1, (k) => ({ indices: [k, k + 1], coefficients: [2, -1] }));
    const sums = range(n / 2 - 1, (k) => ({ indices: [k + 1, k, n / 2 + k], coefficients: [1, -1, -1] }));
    for (const ties of [doubling, sums]) {
      const [K, f] = [poisson2d(20), randomVector(n, 2)];
      const { A, b } = withMultipliers(K, f, ties);
      const { x, tieForces } = solve(K, f, { ties });
      expect(relativeError([...x, ...tieForces], denseSolve(toDense(A), b))).toBeLessThan(1e-7);
    }
  });
});

describe("repeated ties", () => {
  const K = fromDiagonal([1, 1, 1]);

  test("share their force in the least norm, whatever their scales", () => {
    const ties = [1, 2, 1e-9].map((scale) => ({ indices: [0, 1], coefficients: [scale, -scale] }));
    expect(maxError(solve(K, [10, 0, 0], { ties }).tieForces, [1, 2, 1e-9])).toBeLessThan(1e-14);
  });

  test("may differ by rounding, in their coefficients and in their values", () => {
    const ties = [equal(0, 1, 0.1 + 0.2), { indices: [1, 0, 2], coefficients: [1, -1, 1e-17], value: -0.3 }];
    const { x, status } = solve(K, [0, 0, 5], { ties });
    expect([status, maxError(x, [0.15, -0.15, 5]) < 1e-14]).toEqual(["converged", true]);
  });

  test("are told from ties to a master on a token spring", () => {
    const { x } = solve(fromDiagonal([1, 1, 1e-30]), [4, 0, 0], { ties: [equal(0, 2), equal(1, 2)] });
    expect(maxError(x, [2, 2, 2])).toBeLessThan(1e-14);
  });
});

describe("ties that contradict each other", () => {
  const [K, f] = [fromDiagonal(ones(6)), ones(6)];
  const circle = [equal(0, 1), equal(4, 5), equal(1, 2), equal(2, 0, 3)];

  test("are named, and met in least squares", () => {
    const { x, status, advice } = solve(K, f, { ties: circle });
    expect([status, advice]).toEqual([
      "inconsistent",
      expect.stringContaining("ties[0], ties[2] and ties[3] contradict"),
    ]);
    expect(maxError(x, [0, 1, 2, 1, 1, 1])).toBeLessThan(1e-14);
  });

  test("are named by their rows if they are multipliers", () => {
    const { A, b } = withMultipliers(K, f, circle);
    expect(solve(A, b).advice).toMatch(/row 7 \(index 6\).*row 9 \(index 8\).*row 10 \(index 9\) contradict/);
  });

  test("may do so through the fixed values of one solve only", () => {
    const solver = prepare(K, { fixed: [0, 1], ties: [equal(2, 3), equal(0, 1)] });
    expect(solver.solve(f, { fixed: { values: [1, 2] } }).advice).toContain('ties[1] cannot be met, given the "fixed"');
    expect(solver.solve(f, { fixed: { values: [2, 2] } }).status).toBe("converged");
  });
});

test("a tied body that nothing supports has its motion as a null vector, and cannot take a load", () => {
  const K = times(0.1, neumann(3));
  const ties = range(8, (k) => equal(k, k + 1));
  const { x, status, nullity, nullVectors } = solve(K, [1, 0, 0, 0, 0, 0, 0, 0, -1], { ties });
  expect([status, nullity, largest(x)]).toEqual(["converged", 1, 0]);
  expect(
    maxError(
      nullVectors[0].map(Math.abs),
      range(9, () => 1 / 3),
    ),
  ).toBeLessThan(1e-14);
  expect(solve(K, ones(9), { ties }).status).toBe("inconsistent");
});

test("redundant multipliers count in the null vectors and the inertia of the user's matrix", () => {
  const { A, b } = withMultipliers(fromDiagonal([1, 2, 3]), [1, 1, 1], [equal(0, 1), equal(1, 2), equal(2, 0)]);
  const { nullity, nullVectors, notes } = solve(A, b);
  expect([nullity, notes]).toEqual([1, [expect.stringContaining("not unique")]]);
  expect(maxError(nullVectors[0].map(Math.abs), [0, 0, 0, ...range(3, () => 3 ** -0.5)])).toBeLessThan(1e-14);
  expect(prepare(A).inertia).toEqual({ positive: 3, negative: 2, zero: 1 });
});

describe("a prepared solver", () => {
  const { K, f, fixed, ties, errorOf } = drawTiedModel(7);

  test("keeps its ties through new values, in place or by refactor, and through a saved preconditioner", () => {
    const stiffer = times(3, K);
    const solver = prepare(stiffer, { fixed, ties });
    expect(errorOf(solver.refactor(K).solve(f))).toBeLessThan(1e-8);
    stiffer.values.set(K.values);
    expect(errorOf(solver.solve(f))).toBeLessThan(1e-8);
    const preconditioner = ichol.loadPreconditioner(solver.savePreconditioner());
    expect(errorOf(solve(K, f, { fixed, ties, preconditioner }))).toBeLessThan(1e-7);
  });

  test("follows multiplier rows whose coefficients change, and saves a factor of the whole matrix", () => {
    const system = (c) => withMultipliers(fromDiagonal([1, 1]), [2, 0], [{ indices: [0, 1], coefficients: [1, -c] }]);
    const { A, b } = system(2);
    const solver = prepare(system(1).A).refactor(A);
    expect(maxError(solver.solve(b).x, [1.6, 0.8, 0.4])).toBeLessThan(1e-14);
    const preconditioner = ichol.loadPreconditioner(solver.savePreconditioner());
    expect(maxError(solve(A, b, { preconditioner }).x, [1.6, 0.8, 0.4])).toBeLessThan(1e-8);
  });

  test("in a worker has the same result", async () => {
    expect(errorOf(await ichol.solveAsync(K, f, { fixed, ties }))).toBeLessThan(1e-8);
  });
});

test("a tie applies to each component, and a named method gets the multipliers as they are", () => {
  const K = fromDiagonal([1, 3]);
  const { x, tieForces } = solve(K, [4, 8, 0, 0], { components: 2, ties: [equal(0, 1)] });
  expect(maxError([...x, ...tieForces], [1, 2, 1, 2, 3, 6])).toBeLessThan(1e-14);
  const { A, b } = withMultipliers(K, [4, 0], [equal(0, 1)]);
  expect(path(solve(A, b, { preconditioner: "signed" }))).toEqual(["signed"]);
});

test.each([
  [[equal(0, 1), equal(1, 2)], "ties[1].indices[1] is 2"],
  [[{ indices: [0, 1], coefficients: [1, NaN] }], "ties[0].coefficients[1] is NaN"],
  [[equal(0, 1, Infinity)], '"ties[0].value" must be a finite number'],
  [[{ indices: [0, 1], coefficients: [1] }], '"ties[0].coefficients" must have length 2'],
  [[{ indices: [0], coefficients: [1], values: 2 }], 'Did you mean "value"'],
  [[{ indices: [0, 1], coefficients: [1e-300, 1e-300], value: 1e300 }], "beyond the range of doubles"],
  [[[0, 1]], '"ties[0]" must be an object'],
  [equal(0, 1), '"ties" must be an array of ties'],
])("refuses %j", (ties, words) => {
  expect(() =>
    solve(
      fromDense([
        [2, 1],
        [1, 2],
      ]),
      [1, 1],
      { ties },
    ),
  ).toThrow(words);
});

test("multipliers that are nearly as many as the unknowns are not eliminated", () => {
  // Each of 3,000 rows is the second difference of a chain, as the equation of state is in optimal control.
  const [m, n] = [3000, 6002];
  const entries = Array.from({ length: n }, (_, i) => [i, i, 1]);
  for (let k = 0; k < m; k++) for (const [step, value] of [1, -3, 1].entries()) entries.push([n + k, k + step, value]);
  const [rows, columns, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  const K = fromTriplets({ n: n + m, rows, columns, values, stored: "lower" });
  expect(withWorkspace((workspace) => findMultipliers(workspace, K, new Int32Array(0)))).toBeUndefined();
  const x = randomVector(K.n, 1);
  expect(relativeError(solve(K, product(K, x)).x, x)).toBeLessThan(1e-7);
});
