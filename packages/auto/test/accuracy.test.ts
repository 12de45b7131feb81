import { seededRandom } from "@ichol/core/internal";
import { poisson2d, wathen } from "@ichol/gallery";
import { ones, product, randomVector, residual } from "@ichol/testing";
import { cg, choices, fromDense, prepare, solve } from "ichol";
import { describe, expect, test } from "vitest";
import { beam, grid, harmonic, maxError, strip } from "./models.js";

const large = [
  [320, 320],
  [47, 47, 47],
];

function plate(shape, hold, [left, right], conductance?) {
  const model = grid(shape, conductance);
  const exact = model.each((c) => left + ((right - left) * c) / (shape[0] - 1));
  hold(model, new Map([0, shape[0] - 1].flatMap(model.nodesOfColumn).map((i) => [i, exact[i]])));
  return { A: model.matrix(), b: model.b, exact };
}
const penalized = (shape, penalty) =>
  plate(shape, (model, values) => values.forEach((u, i) => model.penalize(i, u, penalty)), [20, 100]);

function layers(shape, weak) {
  const model = grid(
    shape,
    harmonic((i) => (Math.floor((5 * (i % shape[0])) / shape[0]) % 2 ? weak : 1)),
  );
  for (const i of model.nodesOfColumn(0)) model.penalize(i, 1, 2);
  for (const i of model.nodesOfColumn(shape[0] - 1)) model.penalize(i, 0, 2);
  return { A: model.matrix(), b: model.b, middle: Math.floor(shape[0] / 2) };
}

function expectRight({ A, b, exact }, tolerance, options?) {
  const result = solve(A, b, options);
  expect(result.status).toBe("converged");
  expect(maxError(result.x, exact)).toBeLessThan(tolerance);
  return result;
}

describe("each equation is solved on its own scale", () => {
  const cases = [
    [10, 10],
    [200, 200],
  ].flatMap((shape) => [1e8, 1e12, 1e30].map((penalty) => [shape, penalty]));
  test.each([...cases, [large[0], 1e12], [large[1], 1e30]])(
    "a plate %j that is held by a penalty of %d",
    (shape, penalty) => {
      expect(expectRight(penalized(shape, penalty), 1e-4).backwardError).toBeLessThanOrEqual(1e-8);
    },
  );

  test.each([1e8, 1e30])("also with every preconditioner and solver, at a penalty of %d", (penalty) => {
    const problem = penalized([30, 30], penalty);
    for (const preconditioner of choices.preconditioner.filter((name) => name !== "none")) {
      for (const solver of [...choices.solver, (A, b, options) => cg(A, b, options)]) {
        expectRight(problem, 1e-4, { preconditioner, solver });
      }
    }
    expectRight(problem, 0.1, { preconditioner: "jacobi", rtol: 1e-4 });
    const { x, status } = solve(problem.A, problem.b, { preconditioner: "none" });
    expect(status !== "converged" || maxError(x, problem.exact) < 1e-4).toBe(true);
  });

  test.each([
    [[20, 20], 1e-9],
    [[20, 20], 1e-12],
    [large[0], 1e-9],
    [large[1], 1e-12],
  ])("identity rows in %j beside springs of %d", (shape, k) => {
    expectRight(
      plate(
        shape,
        (model, values) => model.replace(values),
        [1e5, 2e5],
        () => k,
      ),
      1e-4,
    );
  });

  test("the weights of ordinary kriging sum to 1, whatever the unit of length", () => {
    const random = seededRandom(3);
    const [target, ...points] = Array.from({ length: 11 }, () => [random(), random()]);
    const weights = (side) => {
      const row = (p) => [...points.map((q) => (side * Math.hypot(p[0] - q[0], p[1] - q[1])) ** 1.5), 1];
      const { x, status } = solve(fromDense([...points.map(row), [...ones(10), 0]]), row(target));
      expect(status).toBe("converged");
      return x.subarray(0, 10);
    };
    expect(weights(1e5).reduce((sum, w) => sum + w)).toBeCloseTo(1, 6);
    expect(maxError(weights(1e5), weights(100))).toBeLessThan(1e-5);
  });

  test("the backward error is that of its formula, and the residual rule alone is still to be had", () => {
    const { A, b, exact } = penalized([10, 10], 1e12);
    const { x, status, iterations, backwardError } = solve(A, b, { preconditioner: "jacobi", stopping: "residual" });
    expect({ status, iterations }).toEqual({ status: "converged", iterations: 1 });
    expect(maxError(x, exact)).toBeGreaterThan(0.5);
    const norms = product({ ...A, values: A.values.map(Math.abs) }, ones(A.n));
    const ratios = product(A, x).map((ax, i) => Math.abs(b[i] - ax) / (norms[i] * Math.max(...x) + Math.abs(b[i])));
    expect(backwardError / Math.max(...ratios)).toBeGreaterThanOrEqual(1 - 1e-12);
    expect(backwardError).toBeLessThanOrEqual(1);
    expect(solve(A, b, { preconditioner: "jacobi", maxIterations: 1 })).toMatchObject({
      status: "max-iterations",
      backwardError,
      advice: expect.stringContaining("its own scale"),
    });
  });

  test("a residual within atol satisfies a row", () => {
    const { A, b } = penalized([10, 10], 1e12);
    expect(solve(A, b, { preconditioner: "jacobi", atol: 1e4 })).toMatchObject({ status: "converged", iterations: 1 });
  });

  test("an x that decays to nothing costs no more iterations than the residual rule", () => {
    const A = wathen(20);
    const b = new Float64Array(A.n).fill(1, 600, 601);
    const iterations = (stopping) => solve(A, b, { preconditioner: "jacobi", stopping }).iterations;
    expect(iterations("equations")).toBeLessThanOrEqual(iterations("residual") + 2);
  });
});

describe("a region that is only weakly supported", () => {
  test.each([[[80, 80]], [large[0]], [[45, 47, 47]]])("is right in %j", (shape) => {
    const { A, b, middle } = layers(shape, 1e-7);
    const { x, status, estimatedError } = solve(A, b);
    expect(status).toBe("converged");
    expect(x[middle]).toBeCloseTo(0.5, 4);
    expect(estimatedError).toBeLessThan(1e-5);
  });

  test.each([{ preconditioner: "jacobi" }, { maxMemory: 3e5 }])("has an unknown error with %o", (options) => {
    const { A, b } = layers([80, 80], 1e-7);
    expect(solve(A, b, options)).toMatchObject({
      status: "converged",
      notes: [expect.stringContaining("error is unknown")],
    });
  });

  test.each([1e-13, 1e-15, 1e-20])("is right or not converged at a contrast of %d", (weak) => {
    const { A, b, middle } = layers([80, 80], weak);
    const { x, status } = solve(A, b);
    expect(status !== "converged" || Math.abs(x[middle] - 0.5) < 1e-3).toBe(true);
  });

  test("has the right level if only a faint spring holds it to the ground", () => {
    const model = grid([60, 60]);
    const exact = model.each((c) => 5 + Math.cos((Math.PI * (c + 0.5)) / 60));
    model.diagonal.forEach((_, i) => (model.diagonal[i] += 2 ** -34));
    const A = model.matrix();
    expectRight({ A, b: product(A, exact), exact }, 1e-4, { rtol: 1e-6 });
  });
});

describe("an x that is as good as doubles allow", () => {
  const clamped = beam(100, 2);

  test("is converged, with a note, unless a tolerance was given", () => {
    const { x, status, notes, relativeResidual } = solve(clamped.A, clamped.b);
    expect(status).toBe("converged");
    expect(x.at(-2) / 0.078125).toBeCloseTo(1, 6);
    expect(relativeResidual).toBeGreaterThan(1e-8);
    expect(notes).toEqual([expect.stringMatching(/residual is \d.*error of x is estimated at \d/)]);
    expect(solve(clamped.A, clamped.b, { rtol: 1e-8 }).status).toBe("stagnated");
  });

  test.each([10, 37, 100, 250, 1000])("is not that of a loaded mechanism of %d elements", (elements) => {
    for (const held of [0, 1]) {
      const { A, b } = beam(elements, held);
      expect(solve(A, b).status).toBe("inconsistent");
    }
  });

  test.each([300, 1000, 3000, 10_000])("is right or not converged with %d elements", (elements) => {
    const { A, b } = beam(elements, 2);
    const { x, status } = solve(A, b);
    expect(status !== "converged" || Math.abs(x.at(-2) / 0.078125 - 1) < 1e-3).toBe(true);
  });
});

describe("a warm start", () => {
  test.each([
    [[60, 60], 2000],
    [large[0], 3],
    [large[1], 3],
  ])("does not hide a small time step in %j", (shape, steps) => {
    const model = grid(shape, () => 1e-3);
    model.diagonal.forEach((_, i) => model.diagonal[i]++);
    const solver = prepare(model.matrix());
    const mode = model.each((c) => Math.cos((Math.PI * (c + 0.5)) / shape[0]));
    let u = mode.map((value) => 293 + value);
    for (let step = 0; step < steps; step++) u = solver.solve(u, { x0: u }).x;
    const fall = mode[0] * (1 - (1 + 1e-3 * (2 - 2 * Math.cos(Math.PI / shape[0]))) ** -steps);
    expect((293 + mode[0] - u[0]) / fall).toBeCloseTo(1, 1);
  });

  test("does not hide one behind a penalty", () => {
    const { A, b, exact } = penalized([30, 30], 1e30);
    const x0 = exact.map((value, i) => value + (i === 465 ? 1e-7 : 0));
    expect(Math.abs(solve(A, b, { x0, preconditioner: "icfm" }).x[465] - exact[465])).toBeLessThan(2e-8);
  });

  test("is left alone if it meets a given tolerance, or is right to rounding", () => {
    const [A, exact] = [poisson2d(20), randomVector(400, 1)];
    const [b, near] = [product(A, exact), exact.map((value) => value * (1 + 1e-10))];
    expect(solve(A, b, { x0: near, rtol: 1e-8 }).iterations).toBe(0);
    expect(solve(A, b, { x0: exact }).iterations).toBe(0);
    expect(residual(A, solve(A, b, { x0: near }).x, b)).toBeLessThan(1.1e-12);
  });
});

test("the free end of a slender strip follows its support, although multigrid misses its bending", () => {
  const A = strip(2000, 6);
  const exact = Float64Array.from({ length: A.n }, (_, i) => 1 + (i % 2));
  const fixed = { indices: Array.from({ length: 14 }, (_, i) => i), values: exact.slice(0, 14) };
  const { status, x } = solve(A, new Float64Array(A.n), { fixed, blockSize: 2, preconditioner: "multigrid" });
  expect(status).toBe("converged");
  expect(maxError(x, exact)).toBeLessThan(1e-4);
});
