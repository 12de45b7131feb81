// Ordinary work that makes indefinite matrices, solved with no options and compared with known solutions.
import { prepare, solve, solveComplex } from "@ichol/auto";
import { poisson2d } from "@ichol/gallery";
import {
  fromDiagonal,
  generalFromDense,
  generalFromTriplets,
  graphLaplacian,
  linearCombination,
  saddlePointMatrix,
} from "@ichol/sparse";
import { ones, product, randomVector, relativeError } from "@ichol/testing";
import { describe, expect, it } from "vitest";

function gridEdges(m) {
  const edges = [];
  for (let i = 1; i < m * m; i++) for (const j of [i % m ? i - 1 : -1, i - m]) if (j >= 0) edges.push([i, j]);
  return edges;
}

const shifted = (A, shift) => linearCombination(1, A, -shift, fromDiagonal(ones(A.n)));

function expectSolution(A, solveFor, tolerance = 1e-6) {
  const solution = randomVector(A.n, 3);
  const result = solveFor(product(A, solution));
  expect(result.status).toBe("converged");
  expect(relativeError(result.x, solution)).toBeLessThan(tolerance);
}

describe("an indefinite system", () => {
  it.each([23, 58, 77])("is regular with one multiplier for the mean, on a floating grid of %i", (m) => {
    const A = saddlePointMatrix(
      graphLaplacian({ n: m * m, edges: gridEdges(m) }),
      generalFromDense([[...ones(m * m)]]),
    );
    expectSolution(A, (b) => solve(A, b), 1e-5);
  });

  it("says that x is not unique at an exact resonance, and keeps it short", () => {
    const A = shifted(poisson2d(27), 4);
    const { status, x, nullity, notes } = solve(A, product(A, ones(A.n)));
    expect([status, nullity]).toEqual(["converged", 27]);
    expect(Math.hypot(...x)).toBeLessThanOrEqual(27);
    expect(notes.join()).toContain("not unique");
  });

  it("is followed by refactor from definite to indefinite and back", () => {
    let solver = prepare(poisson2d(24));
    for (const shift of [0.01, 0.2, 3.3, 8.5, 0.7, -1]) {
      const A = shifted(poisson2d(24), shift);
      solver = solver.refactor(A);
      expectSolution(A, (b) => solver.solve(b), 1e-5);
    }
  });

  it("is solved as the weights of an interior-point method spread over eighteen decades", () => {
    const edges = gridEdges(20);
    const incidence = generalFromTriplets({
      shape: [400, edges.length],
      rows: edges.flat(),
      columns: edges.flatMap((_, k) => [k, k]),
      values: edges.flatMap(() => [1, -1]),
    });
    let solver;
    for (const decades of [0, 3, 6, 9]) {
      const weights = randomVector(edges.length, 5).map((value) => 10 ** (decades * Math.sign(value) * value ** 2));
      const A = saddlePointMatrix(fromDiagonal(weights), incidence, fromDiagonal(ones(400).fill(1e-7)));
      solver = solver?.refactor(A) ?? prepare(A);
      expectSolution(A, (b) => solver.solve(b), 1e-3);
    }
  });

  it.each([1e5, 1e9])("has the voltages of a complex chain with switches of %f siemens", (closed) => {
    // With no loads, one current flows through the chain to the ground, so the voltages are sums of impedances.
    const n = 80;
    const admittances = Array.from({ length: n }, (_, i) => (i % 5 === 2 ? [closed, 0] : [3, -8]));
    const entries = admittances.flatMap((y, i) => [
      [i, i, y, 1],
      ...(i
        ? [
            [i - 1, i - 1, y, 1],
            [i, i - 1, y, -1],
            [i - 1, i, y, -1],
          ]
        : []),
    ]);
    const part = (k) =>
      generalFromTriplets({
        shape: [n, n],
        rows: entries.map(([i]) => i),
        columns: entries.map(([, j]) => j),
        values: entries.map(([, , y, sign]) => sign * y[k]),
      });
    const { status, x } = solveComplex({ real: part(0), imaginary: part(1) }, ones(n).fill(0, 0, n - 1), {
      rtol: 1e-4,
    });
    const [real, imaginary] = [1, -1].map((sign, k) =>
      admittances.map((_, i) =>
        admittances.slice(0, i + 1).reduce((sum, y) => sum + (sign * y[k]) / (y[0] ** 2 + y[1] ** 2), 0),
      ),
    );
    expect(status).toBe("converged");
    expect(relativeError([...x.real, ...x.imaginary], [...real, ...imaginary])).toBeLessThan(1e-5);
  });
});
