import { bicgstab, gmres } from "@ichol/krylov";
import { generalFromDense, toDense } from "@ichol/sparse";
import { convection, denseSolve, product, randomVector, relativeError, residual } from "@ichol/testing";
import { describe, expect, it } from "vitest";

describe.each([bicgstab, gmres])("$name on a general matrix", (solver) => {
  const A = convection([24, 20], 1.5);
  const x = randomVector(480, 1);
  const b = product(A, x);

  it("finds a known solution, from the matrix or from its product", () => {
    for (const given of [A, { n: 480, multiply: (v: Float64Array) => product(A, v) }]) {
      const result = solver(given, b, { rtol: 1e-11 });
      expect(result.status).toBe("converged");
      expect(relativeError(result.x, x)).toBeLessThan(1e-9);
      expect(result.relativeResidual).toBeCloseTo(residual(A, result.x, b), 14);
    }
  });

  it("takes one iteration with an exact preconditioner", () => {
    const small = convection([6, 5], 3);
    const preconditioner = { apply: (r: Float64Array) => denseSolve(toDense(small), r) };
    expect(solver(small, randomVector(30, 2), { preconditioner })).toMatchObject({
      status: "converged",
      iterations: 1,
    });
  });

  it("solves a skew matrix and a cyclic shift", () => {
    for (const rows of [
      [
        [0, 2],
        [-2, 0],
      ],
      [
        [0, 1, 0],
        [0, 0, 1],
        [1, 0, 0],
      ],
    ]) {
      const e = rows.map((_, i) => Number(i === 0));
      expect(relativeError(solver(generalFromDense(rows), e).x, denseSolve(rows, e))).toBeLessThan(1e-7);
    }
  });

  it("ends with a finite x where there is no solution", () => {
    const result = solver(
      generalFromDense([
        [1, 2],
        [3, 6],
      ]),
      [1, 0],
    );
    expect(result.status).not.toBe("converged");
    expect(result.x.every(Number.isFinite)).toBe(true);
  });

  it("obeys the limit on iterations, and refuses a rectangular matrix", () => {
    expect(solver(A, b, { maxIterations: 3 })).toMatchObject({ status: "max-iterations", iterations: 3 });
    expect(() => solver(generalFromDense([[1, 2]]), [1])).toThrow(/leastSquares/);
  });
});

it("GMRES applies an exact inverse once", () => {
  const A = convection([8, 6], 1.5);
  const x = randomVector(48, 1);
  let applications = 0;
  const apply = (r) => (applications++, denseSolve(toDense(A), r));
  const result = gmres(A, product(A, x), { preconditioner: { apply } });
  expect([result.status, result.iterations, applications]).toEqual(["converged", 1, 1]);
  expect(relativeError(result.x, x)).toBeLessThan(1e-12);
});
