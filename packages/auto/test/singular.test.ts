import { elasticity3d } from "@ichol/gallery";
import { ones, product, randomVector, residual } from "@ichol/testing";
import { fromDense, generalFromTriplets, prepare, saddlePointMatrix, solve } from "ichol";
import { describe, expect, test } from "vitest";
import { grid, harmonic, maxError } from "./models.js";
import { times } from "./problems.js";

const notUnique = expect.arrayContaining([expect.stringContaining("not unique")]);
const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);

function floating(shape, imbalance) {
  const model = grid(shape);
  const mode = model.each((c) => Math.cos((Math.PI * (c + 0.5)) / shape[0]));
  const exact = mode.map((value) => value / (2 - 2 * Math.cos(Math.PI / shape[0])));
  return { A: model.matrix(), b: mode.map((value) => value + imbalance), exact };
}

describe.each([[[100, 100]], [[320, 320]], [[47, 47, 47]]])("a floating grid %j", (shape) => {
  test("converges to the solution of least norm, with a note", () => {
    const { A, b, exact } = floating(shape, 0);
    const { x, status, notes } = solve(A, b);
    expect({ status, notes }).toEqual({ status: "converged", notes: notUnique });
    expect(maxError(x, exact)).toBeLessThan(1e-6);
  });

  test("is inconsistent if b is out of balance by more than the tolerance", () => {
    const { A, b, exact } = floating(shape, 1e-7);
    const { x, status, relativeResidual, advice } = solve(A, b);
    expect({ status, advice }).toEqual({ status: "inconsistent", advice: expect.stringContaining("1.4e-7") });
    expect(relativeResidual / 1.414e-7).toBeCloseTo(1, 1);
    expect(maxError(x, exact)).toBeLessThan(1e-6);
    expect(solve(A, b, { rtol: 1e-6 }).status).toBe("converged");
  });
});

test("a loose unknown is named", () => {
  const { x, status, advice } = solve(
    fromDense([
      [2, 0, 0],
      [0, 0, 0],
      [0, 0, 4],
    ]),
    [2, 1, 8],
  );
  expect({ status, advice }).toEqual({
    status: "inconsistent",
    advice: expect.stringContaining("those of row 2 (index 1)."),
  });
  expect(maxError(x, [1, 0, 2])).toBeLessThan(1e-12);
});

test("each floating piece has its own constant, and a small one's load is not hidden by a large one's", () => {
  const model = grid([30, 30], (i, j) => Number(Math.floor((i % 30) / 10) === Math.floor((j % 30) / 10)));
  model.nodesOfColumn(0).forEach((i) => model.penalize(i, 0, 1));
  for (const A of [model.matrix(), times(-1, model.matrix())]) {
    const exact = model.each((c) => (c < 10 ? c : (c % 10) - 4.5));
    const result = solve(A, product(A, exact), { x0: ones(900) });
    expect(result.notes).toContainEqual(expect.stringContaining("2 directions"));
    expect(maxError(result.x, exact)).toBeLessThan(1e-6);
  }
  const small = fromDense([
    [1, 0, 0],
    [0, 1e-12, -1e-12],
    [0, -1e-12, 1e-12],
  ]);
  expect(solve(small, [1, 1e-12, 0]).status).toBe("inconsistent");
});

test.each([[[40, 40]], [[30, 30, 30]]])("a floating model %j of high contrast is solved", (shape) => {
  const model = grid(
    shape,
    harmonic((i) => (Math.floor((i % shape[0]) / 5) % 2 ? 1e-8 / 3 : 1 / 3)),
  );
  const [A, exact] = [model.matrix(), model.each((c) => c - (shape[0] - 1) / 2)];
  const { x, status } = solve(A, product(A, exact), { rtol: 1e-6 });
  expect(status).toBe("converged");
  expect(maxError(x, exact)).toBeLessThan(1e-4);
});

test("the complete factor finds the six motions of a free body", () => {
  const K = elasticity3d(4, { clamped: false });
  const rotation = K.coordinates.map((_, i) => [-K.coordinates[i + 1], K.coordinates[i - 1], 0][i % 3]);
  const balanced = product(K, randomVector(K.n, 1));
  const solver = prepare(K);
  const { x, status, notes } = solver.solve(balanced);
  expect(status).toBe("converged");
  expect(notes).toContainEqual(expect.stringContaining("6 directions"));
  expect(dot(x, rotation)).toBeCloseTo(0, 8);
  const spun = solver.solve(balanced.map((value, i) => value + 1e9 * rotation[i]));
  expect(spun.status).toBe("inconsistent");
  expect(maxError(spun.x, x)).toBeLessThan(1e-6);
});

describe("nullSpace", () => {
  const model = grid([20, 20]);
  const units = model.each((_, i) => 1 + (i % 3));
  const [A, v] = [model.matrix((i) => units[i]), units.map((unit) => 1 / unit)];
  const b = product(A, randomVector(400, 2));

  test.each([A, { n: 400, multiply: (x, y) => y.set(product(A, x)) }])("leaves x no part in it (case %#)", (matrix) => {
    const options = { nullSpace: [v, v], preconditioner: "none", x0: v };
    const { x, status, notes } = solve(matrix, b, options);
    expect({ status, notes }).toEqual({ status: "converged", notes: notUnique });
    expect(residual(A, x, b)).toBeLessThan(1e-8);
    expect(dot(x, v)).toBeCloseTo(0, 10);
    expect(solve(matrix, v, options)).toMatchObject({ status: "inconsistent", x: new Float64Array(400) });
  });

  test.each([
    ["constant", 'Vector 0 of "nullSpace" is no null vector'],
    [v, '"constant" or an array of vectors'],
    [[[1, 2]], '"nullSpace[0]" must have length 400'],
  ])("is checked (case %#)", (nullSpace, words) => {
    expect(() => solve(A, b, { nullSpace })).toThrow(words);
  });
});

test("a prepared solver follows supports that are added and removed in place", () => {
  const A = fromDense([
    [1, -1],
    [-1, 1],
  ]);
  const solver = prepare(A);
  A.values[0] = 2;
  expect(solver.solve([0, 1])).toMatchObject({
    status: "converged",
    x: { 0: expect.closeTo(1), 1: expect.closeTo(2) },
  });
  A.values[0] = 1;
  expect(solver.solve([0, 1]).status).toBe("inconsistent");
});

test("units do not make a regular indefinite matrix look singular", () => {
  const units = [1.5e-6, 4.7e-4, 0.54, 410, 2.9e-4, 2500];
  const rows = [
    [0, -0.67, 0, 0, -0.25, 0.6],
    [-0.67, 0.058, 0.81, -0.15, 0, 0],
    [0, 0.81, 0.72, 0.94, 0, 0],
    [0, -0.15, 0.94, 0.75, 0.29, -0.87],
    [-0.25, 0, 0, 0.29, 0, 0],
    [0.6, 0, 0, -0.87, 0, 0],
  ];
  const A = fromDense(rows.map((row, i) => row.map((value, j) => value * (units[i] * units[j]))));
  const { status, x } = solve(
    A,
    product(
      A,
      Float64Array.from(units, (unit) => 1 / unit),
    ),
  );
  expect(status).toBe("converged");
  expect(
    maxError(
      x.map((value, i) => value * units[i]),
      ones(6),
    ),
  ).toBeLessThan(1e-6);
});

test.each([1e-4, 1e-5, 1e-6, 1e-7])(
  "the multipliers of constraints that differ by %d are right, or said not to be determined",
  (gap) => {
    const model = grid([14, 14, 14]);
    model.nodesOfColumn(0).forEach((i) => model.penalize(i, 0, 1));
    const rows = [0, 0, 1, 1];
    const C = generalFromTriplets({
      shape: [2, model.n],
      rows,
      columns: [5, 900, 5, 900],
      values: [1, -1, 1, gap - 1],
    });
    const K = saddlePointMatrix(model.matrix(), C);
    const exact = randomVector(K.n, 3);
    const { x, status, nullity } = solve(K, product(K, exact));
    expect(status === "converged" && nullity === 0 ? maxError(x, exact) < 1e-3 : gap < 1e-4).toBe(true);
  },
);

test("a load near the largest double has its error estimated like any other", () => {
  const A = fromDense([
    [3, -1],
    [-1, 3],
  ]);
  expect(solve(A, [2e250, 2e250])).toMatchObject({ status: "converged", estimatedError: expect.closeTo(0, 12) });
});
