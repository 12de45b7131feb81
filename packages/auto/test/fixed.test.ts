import { stokes } from "@ichol/gallery";
import { definiteMatrices, ones, product, randomVector } from "@ichol/testing";
import fc from "fast-check";
import { fromDense, prepare, solve } from "ichol";
import { describe, expect, test } from "vitest";
import { grid, maxError } from "./models.js";

const model = grid([12, 12]);
const A = model.matrix();
const indices = [0, 11].flatMap(model.nodesOfColumn);
const ramp = (left, right) => model.each((c) => left + ((right - left) * c) / 11);
const at = (x) => indices.map((i) => x[i]);

describe("fixed", () => {
  test("gives the known solution and its reactions, for any matrix and any unknowns", () => {
    fc.assert(
      fc.property(definiteMatrices(30), fc.array(fc.nat()), (A, picks) => {
        const indices = A.n > 0 ? picks.map((pick) => pick % A.n) : [];
        const exact = randomVector(A.n, 1);
        const b = product(A, exact).map((value, i) => (indices.includes(i) ? value - i : value));
        const { x, status, reactions } = solve(A, b, { fixed: { indices, values: indices.map((i) => exact[i]) } });
        expect(status).toBe("converged");
        x.forEach((value, i) => expect(value).toBeCloseTo(exact[i], 6));
        indices.forEach((i, k) =>
          expect([x[i], reactions[k]]).toEqual([exact[i], expect.closeTo(indices.indexOf(i) === k ? i : 0, 5)]),
        );
      }),
    );
  });

  test("holds a constraint row, whose diagonal is zero", () => {
    const K = stokes(6);
    const exact = randomVector(K.n, 2);
    const { x, notes } = solve(K, product(K, exact), { fixed: { indices: [K.n - 1], values: exact.at(-1) } });
    expect(maxError(x, exact)).toBeLessThan(1e-6);
    expect(notes.join()).not.toContain("unique");
  });

  test("takes new values in a prepared solver without factoring again, and new entries in place", () => {
    let factored = 0;
    const B = structuredClone(A);
    const scaling = { name: "counted", scale: ({ n }) => (factored++, ones(n)) };
    const solver = prepare(B, { preconditioner: "cholesky", scaling, fixed: { indices, values: at(ramp(1, 2)) } });
    const zero = new Float64Array(A.n);
    expect(maxError(solver.solve(zero).x, ramp(1, 2))).toBeLessThan(1e-12);
    expect(maxError(solver.solve(zero, { fixed: { values: at(ramp(5, -6)) } }).x, ramp(5, -6))).toBeLessThan(1e-12);
    expect(factored).toBe(1);
    const load = product(
      A,
      ramp(1, 2).map((u) => u * (u - 1) * (u - 2)),
    );
    const once = solver.solve(load, { fixed: { values: 0 } }).x;
    B.values.forEach((value, k) => (B.values[k] = 2 * value));
    for (const each of [solver, solver.refactor(B)]) {
      expect(
        maxError(
          each.solve(load, { fixed: { values: 0 } }).x,
          once.map((u) => u / 2),
        ),
      ).toBeLessThan(1e-8);
    }
    expect(() => solver.solve(zero, { fixed: { indices: [1] } })).toThrow("only for the indices");
    expect(() => prepare(A).solve(zero, { fixed: { values: 0 } })).toThrow('prepared without "fixed"');
  });

  test.each([
    [{ indices: [0, 144] }, "fixed.indices[1] is 144"],
    [{ indices: [0.5] }, "fixed.indices[0] is 0.5"],
    [
      { indices: [3, 4, 3], values: [1, 1, 2] },
      "Index 3 is fixed twice: fixed.values[0] is 1, but fixed.values[2] is 2",
    ],
    [{ indices: [3], values: [1, 2] }, '"fixed.values" must have length 1'],
    [{ indices: [3], values: [NaN] }, "fixed.values[0] is NaN"],
    [{ values: [1] }, '"fixed.indices" must be an array'],
    [{ indexes: [1] }, 'Did you mean "indices"'],
    [[1, 200], "fixed.indices[1] is 200"],
    ["left", "a list of indices, or an object with indices and values"],
  ])("refuses %j", (fixed, words) => {
    expect(() => solve(A, ones(A.n), { fixed })).toThrow(words);
  });
});

describe("components and out", () => {
  test("interleaved right-hand sides and fixed values are solved in one call", () => {
    const columns = [ramp(0, 1), ramp(2, -3), ramp(7, 7)];
    const exact = Float64Array.from({ length: 3 * A.n }, (_, k) => columns[k % 3][Math.floor(k / 3)]);
    const fixed = { indices, values: indices.flatMap((i) => columns.map((column) => column[i])) };
    const out = new Float32Array(3 * A.n);
    for (const result of [
      solve(A, out, { fixed, components: 3 }),
      prepare(A, { fixed, components: 3 }).solve(out, { out }),
    ]) {
      expect(maxError(result.x, exact)).toBeLessThan(1e-7);
      expect(maxError(result.reactions.subarray(0, 3), [-1 / 11, 5 / 11, 0])).toBeLessThan(1e-6);
    }
    expect(maxError(out, exact)).toBeLessThan(1e-6);
  });

  test("x may replace b, and one component's failure is the result's", () => {
    const b = Float64Array.of(6, 7);
    expect(
      solve(
        fromDense([
          [4, 1],
          [1, 3],
        ]),
        b,
        { out: b },
      ).x,
    ).toBe(b);
    expect(maxError(b, [1, 2])).toBeLessThan(1e-14);
    expect(
      solve(
        fromDense([
          [1, -1],
          [-1, 1],
        ]),
        [1, 1, 1, -1],
        { components: 2 },
      ).status,
    ).toBe("inconsistent");
    expect(() => solve(A, ones(A.n), { out: new Int32Array(A.n) })).toThrow('"out" must be');
    expect(() => solve(A, ones(A.n), { out: [1] })).toThrow('"out" must have length 144');
  });
});
