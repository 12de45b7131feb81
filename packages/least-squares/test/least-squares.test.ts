import { seededRandom } from "@ichol/core/internal";
import { icfm } from "@ichol/icfm";
import { readMatrixFile } from "@ichol/io/node";
import { leastSquares } from "@ichol/least-squares";
import { fromDense, generalFromDense, multiply, normalMatrix, transpose } from "@ichol/sparse";
import { dataPath, dataTable, hasData, norm, ones, randomVector, relativeError } from "@ichol/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { centred, differences, fromRows, observed, pseudoSolve, randomRows } from "./problems.js";

const names = ["auto", "none", "jacobi", "icfm", "stabilized", "cholesky", "ldl", "multigrid", "level-fill"];

function expectSolution(result, x, tolerance = 1e-7) {
  expect(result.status).toBe("converged");
  expect(relativeError(result.x, x)).toBeLessThan(tolerance);
  return result;
}

describe("small problems of any shape and rank", () => {
  const size = fc.integer({ min: 1, max: 10 });
  it.each(names)("have the dense solution of least norm, with %s", (preconditioner) => {
    const property = fc.property(
      size,
      size,
      size,
      fc.nat(),
      fc.boolean(),
      fc.constantFrom(0, 0, 0.01, 3),
      (m, n, rank, seed, weighted, damping) => {
        const [rows, b] = [randomRows(m, n, rank, seed), randomVector(m, seed)];
        const roots = randomVector(m, seed + 1).map((value) => (weighted ? Math.round(2 + 2 * value) : 1));
        const weighed = rows.map((row, i) => row.map((value) => roots[i] * value));
        const diagonal = rows[0].map((_, j) => rows[0].map((_, k) => damping * Number(j === k)));
        const x = pseudoSolve(
          [...weighed, ...diagonal],
          [...b.map((value, i) => roots[i] * value), ...diagonal.map(() => 0)],
        );
        const A = generalFromDense(rows);
        const result = leastSquares(A, b, {
          preconditioner,
          damping,
          weights: weighted ? roots.map((root) => root ** 2) : undefined,
        });
        expectSolution(result, x, 1e-6);
        expect(result.residualNorm).toBeCloseTo(norm(multiply(A, x).map((value, i) => roots[i] * (b[i] - value))), 7);
      },
    );
    fc.assert(property, { numRuns: 50 });
  });
});

describe("a levelling network", () => {
  const side = 60;
  const [rows, n] = [differences(side, side), side ** 2];
  const heights = centred(randomVector(n, 1).map((value, i) => value + i / 100));
  const [A, b] = [fromRows(rows, n), observed(rows, heights, side)];

  it.each(names)("has heights of mean zero, with %s", (preconditioner) => {
    expect(expectSolution(leastSquares(A, b, { preconditioner }), heights).residualNorm).toBeCloseTo(2, 10);
  });

  it("takes far fewer iterations with a factor, and says that the rank is not full", () => {
    const [plain, limited, chosen] = ["none", "stabilized", "auto"].map((preconditioner) =>
      leastSquares(A, b, { preconditioner, damping: 1e-3 }),
    );
    expect(limited.iterations).toBeLessThan(plain.iterations / 4);
    expect(chosen).toMatchObject({ preconditioner: "cholesky", notes: [] });
    expect(leastSquares(A, b).notes.join()).toMatch(/full rank/);
  });

  it.each([1e12, 1e20, 1e30])("meets a height that a weight of %d imposes", (weight) => {
    const result = leastSquares(fromRows([...rows, [[7, 1]]], n), [...b, heights[7] + 100], {
      weights: [...ones(b.length), weight],
    });
    expectSolution(
      result,
      heights.map((height) => height + 100),
    );
  });

  it.each([1e8, 1e12, 1e16])("keeps differences that a weight of %d imposes", (weight) => {
    const weights = b.map((_, i) => (i > 200 && i < 3000 && i % 7 === 0 ? weight : 1));
    const result = leastSquares(A, b, { weights });
    if (weight < 1e16 || result.status === "converged") expectSolution(result, heights, 1e-6);
  });

  it("does not depend on the units of the unknowns, or on those of all", () => {
    const units = randomVector(n, 2).map((value) => 10 ** (6 * value));
    const scaled = fromRows(
      [...rows, [[0, 1]]].map((row) => row.map(([j, value]) => [j, value * units[j]])),
      n,
    );
    const result = leastSquares(scaled, [...b, heights[0]]);
    expectSolution({ ...result, x: result.x.map((value, j) => value * units[j]) }, heights);
    expectSolution(
      leastSquares(
        { ...A, values: A.values.map((value) => value * 1e-200) },
        b.map((value) => value * 1e-200),
      ),
      heights,
    );
  });

  it.each(["auto", "stabilized"])("stays sparse with dense rows, with %s", (preconditioner) => {
    const dense = [1, 2, 3].map((seed) => Array.from(randomVector(n, seed), (value, j) => [j, value + 1]));
    const sums = dense.map((row) => row.reduce((sum, [j, value]) => sum + value * (heights[j] + 5), 0));
    const result = leastSquares(fromRows([...rows, ...dense], n), [...b, ...sums], {
      preconditioner,
      maxMemory: 2 ** 23,
    });
    expectSolution(
      result,
      heights.map((height) => height + 5),
    );
    expect(result.notes.join()).toMatch(/Dense rows .* 3/);
    expect(result.iterations).toBeLessThan(300);
  });

  it.each(["auto", "stabilized"])("has the flow of least norm as its transpose, with %s", (preconditioner) => {
    const [flow, wide] = [multiply(A, heights), transpose(A)];
    const sources = multiply(wide, flow).map((value) => value + 0.5);
    expect(expectSolution(leastSquares(wide, sources, { preconditioner }), flow).residualNorm).toBeCloseTo(side / 2, 8);
  });

  it("centres each of many separate parts", () => {
    const random = seededRandom(1);
    const parts = Array.from({ length: 60 }, (_, part) => centred(randomVector(100, part)));
    const chains = parts.flatMap((_, part) =>
      differences(100).map((row) => {
        const weight = 0.1 + random() * (1 + part);
        return row.map(([j, value]) => [j + 100 * part, weight * value]);
      }),
    );
    const [B, x] = [fromRows([...chains, ...chains], 6000), parts.flatMap((part) => [...part])];
    expectSolution(leastSquares(B, multiply(B, x)), x, 1e-6);
  });

  it("takes a preconditioner of the normal matrix, and threads", () => {
    expectSolution(leastSquares(A, b, { preconditioner: icfm(normalMatrix(A)), threads: 2 }), heights);
  });

  it("takes a method as a function, and a plugin by its name", () => {
    const mine = { name: "mine", factor: (C) => icfm(C) };
    expectSolution(leastSquares(A, b, { preconditioner: (C) => icfm(C) }), heights);
    expect(
      expectSolution(leastSquares(A, b, { preconditioner: "mine", plugins: [mine] }), heights).preconditioner,
    ).toBe("mine");
    expect(() => leastSquares(A, b, { preconditioner: "mine" })).toThrow(/"preconditioner"/);
  });

  it("ends early when it is told to", () => {
    expect(leastSquares(A, b, { maxIterations: 3 })).toMatchObject({ status: "max-iterations", iterations: 3 });
    expect(leastSquares(A, b, { onIteration: ({ iteration }) => iteration < 2 })).toMatchObject({
      status: "aborted",
      iterations: 2,
    });
  });
});

it.each([
  [1e7, "multigrid"],
  [2e6, "stabilized"],
])("uses what fits in %d bytes where the complete factor does not: %s", (maxMemory, preconditioner) => {
  const [rows, x] = [differences(100, 12, 12), centred(randomVector(14400, 1))];
  const result = leastSquares(fromRows(rows, 14400), observed(rows, x, 100), { maxMemory });
  expect(expectSolution(result, x).preconditioner).toBe(preconditioner);
});

it("finds the coefficients of a polynomial in the monomial basis", () => {
  const A = generalFromDense(
    Array.from({ length: 200 }, (_, i) => Array.from({ length: 10 }, (_, j) => (i / 199) ** j)),
  );
  const x = randomVector(10, 1);
  expectSolution(leastSquares(A, multiply(A, x)), x, 1e-6);
});

it("takes a symmetric matrix, a zero matrix and a zero right-hand side", () => {
  expectSolution(
    leastSquares(
      fromDense([
        [1, 1],
        [1, 1],
      ]),
      [1, 3],
    ),
    [1, 1],
  );
  expect(expectSolution(leastSquares(generalFromDense([[0], [0]]), [3, 4]), [0]).residualNorm).toBe(5);
  expectSolution(leastSquares(generalFromDense([[1], [2]]), [0, 0]), [0]);
});

it("names what is wrong with its arguments", () => {
  const A = generalFromDense([[1], [2]]);
  expect(() => leastSquares(A, [1])).toThrow(/"b" must have length 2/);
  expect(() => leastSquares(A, [1, 2], { weights: [1, -1] })).toThrow(/weights\[1\] is -1/);
  expect(() => leastSquares(A, [1, 2], { damping: -1 })).toThrow(/"damping"/);
  expect(() => leastSquares(A, [1, 2], { preconditioner: "cholesky", maxMemory: 10 })).toThrow(/"maxMemory"/);
});

describe.skipIf(!hasData)("public problems", () => {
  it.each(hasData ? dataTable("expected/least-squares.tsv") : [{}])(
    "$matrix has the reference norms",
    async ({ matrix, residualNorm, leastNormOfX }) => {
      const A = await readMatrixFile(dataPath("least-squares", `${matrix}.mat`));
      const result = leastSquares(
        A,
        ones(A.rows).map((_, i) => Math.cos(i)),
      );
      expect(result.status).toBe("converged");
      expect(Math.abs(result.residualNorm / Number(residualNorm) - 1)).toBeLessThan(1e-8);
      expect(Math.abs(norm(result.x) / Number(leastNormOfX) - 1)).toBeLessThan(1e-6);
    },
  );
});
