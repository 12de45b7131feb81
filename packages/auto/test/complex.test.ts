import { prepare, prepareComplex, solveComplex } from "@ichol/auto";
import { analyzeCholesky } from "@ichol/cholesky";
import { poisson2d } from "@ichol/gallery";
import { readComplexMatrixFile } from "@ichol/io/node";
import { fromDiagonal, generalFromDense, graphLaplacian, linearCombination, realForm, toGeneral } from "@ichol/sparse";
import { dataPath, hasData, ones, randomVector, relativeError } from "@ichol/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";

/** A·x in complex arithmetic, by the definition. */
function complexProduct(A, x) {
  const [real, imaginary] = [0, 1].map(() => new Float64Array(A.real.rows));
  for (const [{ columns, columnStart, rowIndex, values }, a, b] of [
    [A.real, 1, 0],
    [A.imaginary, 0, 1],
  ]) {
    for (let j = 0; j < columns; j++) {
      for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
        real[rowIndex[k]] += values[k] * (a * x.real[j] - b * x.imaginary[j]);
        imaginary[rowIndex[k]] += values[k] * (a * x.imaginary[j] + b * x.real[j]);
      }
    }
  }
  return { real, imaginary };
}

const distance = (x, y) => relativeError([...x.real, ...x.imaginary], [...y.real, ...y.imaginary]);
const randomComplex = (n, seed) => ({ real: randomVector(n, seed), imaginary: randomVector(n, seed + 1) });
const fromParts = (real, imaginary) => ({ real: generalFromDense(real), imaginary: generalFromDense(imaginary) });

function expectSolves(A, options = {}, tolerance = 1e-6) {
  const x = randomComplex(A.real.rows, 1);
  const result = solveComplex(A, complexProduct(A, x), { rtol: 1e-10, ...options });
  expect(result.status).toBe("converged");
  expect(distance(result.x, x)).toBeLessThan(tolerance);
  return result;
}

const grid = poisson2d(30);
const identity = fromDiagonal(ones(grid.n));
const combination = (a, b) => toGeneral(linearCombination(a, grid, b, identity));

/** The Laplacian with a phase on each edge. */
function magnetic() {
  const L = toGeneral(grid);
  const column = (k) => L.columnStart.findIndex((start) => start > k) - 1;
  const phases = L.values.map((_, k) => Math.sin(L.rowIndex[k] + column(k)) * Math.sign(L.rowIndex[k] - column(k)));
  const part = (wave) => ({ ...L, values: L.values.map((value, k) => value * wave(phases[k])) });
  return { real: part(Math.cos), imaginary: part(Math.sin) };
}

describe("solveComplex", () => {
  it.each(["auto", "jacobi", "icfm", "level-fill", "cholesky"])(
    "keeps a Hermitian matrix definite, for CG with %s",
    (preconditioner) => {
      expect(expectSolves(magnetic(), { preconditioner, solver: "cg" }).symmetry).toBe("hermitian");
    },
  );

  it.each([
    ["eddy currents", [1, 0], [0, 0.1]],
    ["a damped wave", [1, -0.5], [0, 0.01]],
    ["structural damping", [1, -0.5], [0.02, 0]],
    ["an imaginary matrix", [0, 0], [1, 0]],
    ["a step of Schrödinger's equation", [0, 1], [5, 0]],
  ])("solves the symmetric matrix of %s", (_, real, imaginary) => {
    expect(expectSolves({ real: combination(...real), imaginary: combination(...imaginary) }).symmetry).toBe(
      "symmetric",
    );
  });

  it("solves small matrices of either symmetry", () => {
    const property = fc.property(fc.integer({ min: 1, max: 8 }), fc.nat(), fc.constantFrom(1, -1), (n, seed, sign) => {
      const { real, imaginary } = randomComplex(n * n, seed);
      const mirrored = (values, sign) =>
        Array.from({ length: n }, (_, i) =>
          Array.from({ length: n }, (_, j) => values[n * i + j] + sign * values[n * j + i]),
        );
      expectSolves(fromParts(mirrored(real, 1), mirrored(imaginary, sign)), {}, 1e-5);
    });
    fc.assert(property, { numRuns: 50 });
  });

  it("takes a real right-hand side and a complex guess", () => {
    const A = fromParts([[3]], [[4]]);
    const { x } = solveComplex(A, [25]);
    expect(distance(x, { real: [3], imaginary: [-4] })).toBeLessThan(1e-14);
    expect(solveComplex(A, [25], { x0: x }).iterations).toBe(0);
  });

  it("names what is wrong with its arguments", () => {
    const A = fromParts(
      [
        [1, 2],
        [2, 1],
      ],
      [
        [0, 1],
        [3, 0],
      ],
    );
    expect(solveComplex(A, [1, 1]).symmetry).toBe("general");
    expect(() => realForm(A)).toThrow("neither Hermitian nor symmetric: A[2,1] = 2 + 3i but A[1,2] = 2 + 1i.");
    expect(() =>
      realForm(
        fromParts(
          [
            [1, 2],
            [2, 1],
          ],
          [
            [1, 1],
            [-1, 0],
          ],
        ),
      ),
    ).toThrow("A[1,1] = 1 + 1i is not real, and A[2,1]");
    expect(() => solveComplex(fromParts([[1, 2]], [[1, 2]]), [1])).toThrow(/must be square/);
    expect(() => solveComplex(fromParts([[1]], [[1]]), { real: [1], imaginary: [] })).toThrow(
      /"b.imaginary" must have length 1/,
    );
    expect(() => solveComplex(grid, ones(grid.n))).toThrow(/must be a complex matrix/);
    expect(() => solveComplex(magnetic(), ones(grid.n), { constraints: 1 })).toThrow(/no option "constraints"/);
  });

  it.skipIf(!hasData).each(["mhd1280b", "qc324"])("solves %s", async (name) => {
    const A = await readComplexMatrixFile(dataPath("complex", `${name}.tar.gz`));
    const b = complexProduct(A, randomComplex(A.real.rows, 1));
    const { x, status, relativeResidual } = solveComplex(A, b);
    expect(status).toBe("converged");
    expect(distance(complexProduct(A, x), b)).toBeLessThan(1e-8);
    expect(distance(complexProduct(A, x), b)).toBeCloseTo(relativeResidual, 13);
  });
});

it("prepares the real form for many right-hand sides", () => {
  const A = { real: combination(0, 1), imaginary: combination(5, 0) };
  const [form, x] = [realForm(A), randomComplex(grid.n, 3)];
  const result = prepare(form.matrix).solve(form.rightHandSide(complexProduct(A, x)));
  expect(distance(form.solution(result.x), x)).toBeLessThan(1e-6);
});

const damped = (frequency, damping = 0.03) => ({
  real: combination(1, -frequency),
  imaginary: combination(damping, 0),
});

describe("the complex factor", () => {
  it("has the entries of the real matrix's, unless an ordering of the real form is given", () => {
    const { entries } = analyzeCholesky(grid);
    for (const A of [damped(0.7), magnetic()])
      expect(expectSolves(A, { preconditioner: "ldl" }).preconditioner.entries).toBeLessThan(1.2 * entries);
    const ordering = Array.from({ length: 2 * grid.n }, (_, i) => i);
    expect(expectSolves(damped(0.7), { preconditioner: "ldl", ordering }).preconditioner.ordering).toBe("given");
  });

  it("gives a floating network the solution of least norm, and its null vector", () => {
    const ring = toGeneral(graphLaplacian({ n: 40, edges: Array.from({ length: 40 }, (_, i) => [i, (i + 1) % 40]) }));
    const times = (factor) => ({ ...ring, values: ring.values.map((value) => factor * value) });
    const A = { real: times(0.3), imaginary: times(-0.2) };
    const centered = (part) => part.map((value) => value - part.reduce((sum, entry) => sum + entry) / 40);
    const { real, imaginary } = randomComplex(40, 5);
    const result = solveComplex(A, complexProduct(A, { real, imaginary }), { verify: true });
    expect(result).toMatchObject({ status: "converged", nullity: 1 });
    expect(distance(result.x, { real: centered(real), imaginary: centered(imaginary) })).toBeLessThan(1e-6);
    const [v] = result.nullVectors;
    v.real.forEach((part, i) => expect(Math.hypot(part, v.imaginary[i])).toBeCloseTo(40 ** -0.5, 8));
  });
});

describe("fixed complex values", () => {
  it.each([
    ["symmetric", damped(0.4)],
    ["mostly imaginary", { real: combination(0, 1), imaginary: combination(5, 0) }],
    ["Hermitian", magnetic()],
  ])("hold in a %s system, by the reactions", (_, A) => {
    const [x, indices, reactions] = [randomComplex(grid.n, 7), [5, 400, 17], randomComplex(3, 9)];
    const b = complexProduct(A, x);
    for (const part of ["real", "imaginary"]) indices.forEach((i, k) => (b[part][i] -= reactions[part][k]));
    const values = { real: indices.map((i) => x.real[i]), imaginary: indices.map((i) => x.imaginary[i]) };
    const fresh = solveComplex(A, b, { fixed: { indices, values }, rtol: 1e-11 });
    const prepared = prepareComplex(A, { fixed: indices, rtol: 1e-11 }).solve(b, { fixed: { values } });
    for (const result of [fresh, prepared]) {
      expect(distance(result.x, x)).toBeLessThan(1e-7);
      expect(distance(result.reactions, reactions)).toBeLessThan(1e-6);
    }
  });

  it("may be one number for all, and are checked", () => {
    const fixedAt = (values, indices = [2, 3]) =>
      solveComplex(damped(0.4), ones(grid.n), { fixed: { indices, values } }).x;
    expect([fixedAt(2).real[3], fixedAt({ real: 1, imaginary: -4 }).imaginary[2]]).toEqual([2, -4]);
    expect(() => fixedAt(0, [900])).toThrow("from 0 to 899");
    expect(() => fixedAt([1])).toThrow(/"fixed.values" must have length 2/);
  });
});

describe("prepareComplex", () => {
  it("follows a sweep that starts without damping", () => {
    const x = randomComplex(grid.n, 4);
    let solver = prepareComplex(damped(0, 0), { preconditioner: "ldl", fixed: [] });
    expect(solver.inertia).toEqual({ positive: grid.n, negative: 0, zero: 0 });
    for (const A of [damped(0.02), damped(0.9), damped(4), damped(7.5), damped(0.5, 0), damped(2, 40)]) {
      solver = solver.refactor(A);
      const [result] = solver.solveMany([complexProduct(A, x)]);
      expect(result).toMatchObject({ status: "converged", iterations: 1 });
      expect(distance(result.x, x)).toBeLessThan(1e-9);
    }
    expect(() => solver.refactor(fromParts([[1]], [[1]]))).toThrow("order of the prepared solver, 900");
  });
});
