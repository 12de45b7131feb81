import { singularTriplets } from "@ichol/eigen";
import { poisson2d } from "@ichol/gallery";
import { generalFromDense, multiply, multiplyTransposed } from "@ichol/sparse";
import { norm } from "@ichol/testing";
import { expect, it } from "vitest";
import { dot, draws, seeds, singularValues } from "./dense.js";
import { poissonSpectrum } from "./problems.js";

function expectTriplets(A, expected, scale = 1, label = "") {
  const scaled = { ...A, values: A.values.map((value) => scale * value) };
  const { status, values, left, right } = singularTriplets(scaled, { count: expected.length });
  expect(status, label).toBe("converged");
  expected.forEach((value, k) => {
    const rounding = 1e-13 * expected[0];
    expect(Math.abs(values[k] / scale - value), label).toBeLessThanOrEqual(1e-10 * value + rounding);
    const residuals = [
      ...multiply(A, right[k]).map((entry, i) => entry - value * left[k][i]),
      ...multiplyTransposed(A, left[k]).map((entry, j) => entry - value * right[k][j]),
    ];
    expect(norm(residuals), label).toBeLessThanOrEqual(1e-7 * value + 100 * rounding);
    for (const side of [left, right])
      expect(norm(side.map((w, j) => dot(w, side[k]) - Number(j === k)))).toBeLessThan(1e-12);
  });
}

it("matches a dense oracle for any shape, rank, grading and scale", () => {
  for (const seed of seeds(80)) {
    const { integer, general, choice } = draws(seed);
    const [m, n, rank, decay] = [integer(1, 30), integer(1, 30), integer(1, 30), choice(1, 1, 0.3, 0.01)];
    const right = general(n, rank).map((row) => row.map((entry, k) => entry * decay ** k));
    const rows = general(m, rank).map((row) => right.map((column) => dot(row, column)));
    const expected = singularValues(rows).slice(0, integer(1, Math.min(m, n)));
    expectTriplets(generalFromDense(rows), expected, choice(1, 1, 1e-200, 1e200), `seed ${seed}`);
  }
});

it("finds the copies of a multiple value of a symmetric matrix", () => {
  expectTriplets(poisson2d(20), poissonSpectrum(20, 2).reverse().slice(0, 8));
});

it("ends early when it is told to, and refuses more values than there are", () => {
  const A = poisson2d(20);
  expect(singularTriplets(A, { count: 3, maxIterations: 5 })).toMatchObject({
    status: "max-iterations",
    iterations: 5,
    advice: expect.stringContaining('"maxIterations"'),
  });
  expect(singularTriplets(A, { count: 3, onIteration: () => false }).status).toBe("aborted");
  expect(() => singularTriplets(generalFromDense([[1, 2, 3]]), { count: 2 })).toThrow(/1 × 3 matrix has only 1/);
});
