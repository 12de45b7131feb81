import { cholesky } from "@ichol/cholesky";
import type { SymmetricMatrix } from "@ichol/core";
import { seededRandom } from "@ichol/core/internal";
import { withRowChanges } from "@ichol/factor/internal";
import { fromDiagonal, fromTriplets, linearCombination, toGeneral } from "@ichol/sparse";
import { convection, product, randomVector, relativeError } from "@ichol/testing";
import { describe, expect, test } from "vitest";
import { FixedUnknowns } from "../src/fixed.js";
import { prepare, prepareAsync, solve, type SolveResult } from "../src/index.js";

/** A grid of uneven springs, numbered by `label`, with `shift` on its diagonal. */
function grid(side: number, shift: number, label = (i: number) => i): SymmetricMatrix {
  const [n, random] = [side * side, seededRandom(side)];
  const [rows, columns, values]: number[][] = [[], [], []];
  const add = (i: number, j: number, value: number) => {
    rows.push(Math.max(label(i), label(j)));
    columns.push(Math.min(label(i), label(j)));
    values.push(value);
  };
  for (let i = 0; i < n; i++) {
    add(i, i, shift);
    for (const j of [(i + 1) % side ? i + 1 : n, i + side].filter((j) => j < n)) {
      const stiffness = 0.5 + random();
      add(i, i, stiffness);
      add(j, j, stiffness);
      add(i, j, -stiffness);
    }
  }
  return fromTriplets({ n, rows, columns, values, stored: "lower" });
}

const complete = { preconditioner: "cholesky", precision: "double" } as const;

describe("withFixed", () => {
  const sets = [
    [3],
    [3, 200],
    [200, 201, 202, 17],
    [17],
    [17, 17, 399],
    Array.from({ length: 150 }, (_, k) => 2 * k),
    [5],
  ];

  test.each([
    ["cholesky", grid(20, 0), complete],
    ["ldl", grid(20, 0), { preconditioner: "ldl" }],
    ["an indefinite matrix", grid(20, -0.7), {}],
    ["an incomplete factor", grid(20, 0), { preconditioner: "icfm" }],
    ["ties", grid(20, 0), { ties: [{ indices: [51, 90], coefficients: [1, -1] }] }],
    ["a general matrix that is symmetric", toGeneral(grid(20, 0)), {}],
    ["a matrix that is not", convection([20, 20], 3), {}],
  ] as const)("replaces the whole set, with %s", (_, A, options) => {
    const b = randomVector(400, 1);
    const first = prepare(A, { ...options, fixed: [0] });
    const before = first.solve(b).x;
    let solver = first;
    for (const indices of sets) {
      const fixed = { indices, values: indices.map((i) => Math.sin(i)) };
      solver = solver.withFixed(fixed);
      const [result, expected] = [solver.solve(b), solve(A, b, { ...options, fixed, rtol: 1e-11 })];
      expect(result.status).toBe("converged");
      expect(relativeError(result.x, expected.x)).toBeLessThan(1e-6);
      expect(relativeError(result.reactions!, expected.reactions!)).toBeLessThan(1e-6);
    }
    expect(first.solve(b).x).toEqual(before);
    expect(solver.refactor(A).solve(b).x[5]).toBe(Math.sin(5));
  });

  test.each([grid(30, 1e-3), linearCombination(-1, grid(30, 1), 0, grid(30, 1))])(
    "modifies a factor into that of the new matrix",
    (A) => {
      const matrixWith = (indices: number[]) => new FixedUnknowns(A, indices).matrix;
      const F = cholesky(matrixWith([4, 5, 35, 700]), { scaling: "diagonal" });
      const B = matrixWith([700, 6, 450, 451]);
      const G = withRowChanges(F, B, { cleared: [6, 450, 451], restored: [4, 5, 35] })!;
      const x = randomVector(900, 2);
      expect(relativeError(G.apply(product(B, x)), x)).toBeLessThan(1e-11);
    },
  );

  test("finds the motion that the last support leaves", () => {
    const result = prepare(grid(20, 0), { fixed: [7] })
      .withFixed([])
      .solve(randomVector(400, 1));
    expect([result.status, result.nullity]).toEqual(["inconsistent", 1]);
  });

  test("follows values that were changed in place, and refuses a bad index", () => {
    const [A, b] = [grid(20, 1), randomVector(400, 1)];
    const solver = prepare(A, complete);
    A.values.forEach((value, k) => (A.values[k] = 3 * value));
    const result = solver.withFixed([9]).solve(b);
    expect(result.iterations).toBe(1);
    expect(relativeError(result.x, solve(A, b, { fixed: [9] }).x)).toBeLessThan(1e-7);
    expect(() => solver.withFixed([400])).toThrow(/fixed.indices\[0\] is 400/);
  });

  test("works in a worker, whichever solver that has used last", async () => {
    const [A, B, b] = [grid(20, 1), grid(20, 2), randomVector(400, 1)];
    const first = await prepareAsync(A);
    const second = await first.withFixed({ indices: [8], values: [2] });
    const [third, fourth] = [await second.refactor(B), await first.withFixed([1, 2])];
    for (const [solver, M, fixed] of [
      [second, A, { indices: [8], values: [2] }],
      [third, B, { indices: [8], values: [2] }],
      [first, A, undefined],
      [fourth, A, [1, 2]],
    ] as const) {
      expect(relativeError((await solver.solve(b)).x, solve(M, b, { fixed }).x)).toBeLessThan(1e-7);
    }
    first.release();
  });
});

test("a large matrix with a scattered numbering gets all its answers in that numbering", () => {
  const A = grid(300, 1e-4, (i) => (7919 * i) % 90_000);
  const [x, y] = [randomVector(A.n, 1), randomVector(A.n, 2)];
  const solver = prepare(A);
  expect(relativeError(solver.factor!.apply(product(A, x)), x)).toBeLessThan(1e-9);
  const fixed = solver.withFixed({ indices: [12_345], values: [y[12_345]] });
  const [, result] = fixed.solveMany([product(A, x), product(A, y)]);
  expect(result.iterations).toBe(1);
  expect(relativeError(result.x, y)).toBeLessThan(1e-9);
});

describe("factor", () => {
  test.each(["double", "single"] as const)("is exact for a solver in %s precision", (precision) => {
    const [A, x] = [grid(20, 0.1), randomVector(400, 3)];
    const solver = prepare(A, { ...complete, precision });
    expect(relativeError(solver.factor!.apply(product(A, x)), x)).toBeLessThan(1e-12);
    expect(solver.factor).toBe(solver.factor);
  });

  test("is absent where it would not be that of A", () => {
    const A = grid(20, 0.1);
    expect(prepare(A, { preconditioner: "icfm" }).factor).toBeUndefined();
    expect(prepare(A, { ...complete, fixed: [1] }).factor).toBeUndefined();
    expect(prepare(A, { ...complete, ties: [{ indices: [1, 2], coefficients: [1, 1] }] }).factor).toBeUndefined();
    expect(prepare(fromDiagonal([1, 0, 2]), { preconditioner: "ldl" }).factor).toBeUndefined();
  });
});

describe("columns that are solved together", () => {
  const columns = Array.from({ length: 15 }, (_, k) =>
    randomVector(400, k).map((value) => (k === 4 ? 0 : value * 10 ** (9 * k - 60))),
  );
  const summary = ({ status, iterations, solver, attempts, notes, history, nullity, ...rest }: SolveResult) => ({
    ...{ status, iterations, solver, notes, nullity, attempts: attempts.length, history: history.length },
    fields: Object.keys(rest).sort(),
  });

  test.each([
    ["a definite matrix", grid(20, 0.1), complete],
    ["fixed values", grid(20, 0), { ...complete, fixed: { indices: [0, 30], values: [1, 2] } }],
    ["ties", grid(20, 0.1), { ...complete, ties: [{ indices: [5, 9], coefficients: [1, -2], value: 1 }] }],
    ["an indefinite matrix", grid(20, -0.7), { preconditioner: "ldl" }],
    ["a singular matrix", grid(20, 0), {}],
    ["a tolerance below rounding", grid(20, 0.1), { ...complete, rtol: 1e-30 }],
    ["a matrix that is singular to rounding", grid(20, 1e-13), complete],
  ] as const)("get the results that each would alone, with %s", (_, A, options) => {
    const solver = prepare(A, options);
    solver.solveMany(columns).forEach((result, k) => {
      const alone = solver.solve(columns[k]);
      expect(summary(result)).toEqual(summary(alone));
      expect(relativeError(result.x, alone.x)).toBeLessThan(1e-9);
      if (alone.estimatedError)
        expect(Math.abs(Math.log10(result.estimatedError! / alone.estimatedError))).toBeLessThan(2);
    });
  });

  test("components of a known solution come back, and report their step", () => {
    const A = grid(20, 0.1);
    const parts = [1, 2, 3].map((seed) => randomVector(400, seed));
    const interleaved = (of: Float64Array[]) =>
      Float64Array.from({ length: 1200 }, (_, k) => of[k % 3][Math.floor(k / 3)]);
    let steps = 0;
    const options = { components: 3, onIteration: () => void steps++ };
    const { x, iterations } = prepare(A, complete).solve(interleaved(parts.map((x) => product(A, x))), options);
    expect(relativeError(x, interleaved(parts))).toBeLessThan(1e-12);
    expect([iterations, steps]).toEqual([3, 3]);
  });
});
