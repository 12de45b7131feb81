import { solve } from "@ichol/auto";
import { buckling } from "@ichol/eigen";
import { frame, shell } from "@ichol/gallery";
import { fromDense, linearCombination, multiply } from "@ichol/sparse";
import { norm } from "@ichol/testing";
import { expect, it } from "vitest";
import { dot, draws, seeds, spectrumOf } from "./dense.js";

const E = 210e9;

function loaded(model, load = model.load) {
  const K = model.stiffness();
  return [K, model.geometricStiffness(solve(K, load, { fixed: { indices: model.supports }, rtol: 1e-12 }).x)];
}

function expectFactors({ status, confirmed, values }, expected, tolerance) {
  expect({ status, confirmed }).toEqual({ status: "converged", confirmed: true });
  expect(norm(expected.map((value, k) => values[k] / value - 1))).toBeLessThan(tolerance);
}

it.each([20, 300])("finds Euler's loads of a column of %d elements", (divisions) => {
  const column = frame(1, { bays: 0, divisions });
  const euler = (Math.PI ** 2 * E * 1e-4) / (4 * 3.5 ** 2) / 1e5;
  expectFactors(
    buckling(...loaded(column), { count: 4, fixed: column.supports }),
    [1, 2, 9, 18].map((k) => k * euler),
    2e-5,
  );
});

it("finds the loads of a simply supported plate", () => {
  const plate = shell(40, { angle: 0, thickness: 0.002 });
  const unit = (Math.PI ** 2 * E * 0.002 ** 3) / (12 * 0.91) / 1e5;
  expectFactors(
    buckling(...loaded(plate), { count: 3, fixed: plate.supports }),
    [1, 2, 3].map((m) => (m + 1 / m) ** 2 * unit),
    0.015,
  );
});

it("finds the load of a storey in compression, beside storeys in far greater tension", () => {
  const column = frame(6, { bays: 0, divisions: 20 });
  const load = new Float64Array(column.n);
  [load[6 * 6 + 2], load[6 * 5 + 2]] = [-1, 1e7];
  // The tension clamps the foot of the top storey, but for a boundary layer.
  const euler = (Math.PI ** 2 * E * 1e-4) / (4 * 3.5 ** 2);
  expectFactors(buckling(...loaded(column, load), { count: 2, fixed: column.supports }), [euler, 2 * euler], 0.01);
});

it("says that tension buckles nothing", () => {
  const column = frame(2, { bays: 0, divisions: 30 });
  const [K, Kg] = loaded(column);
  for (const sign of [-1, 0]) {
    const result = buckling(K, linearCombination(sign, Kg, 0, Kg), { count: 2, fixed: column.supports });
    expect(result).toMatchObject({
      status: "breakdown",
      vectors: [],
      advice: expect.stringMatching(/no positive load factor/),
    });
  }
});

it("matches a dense oracle for a geometric matrix of any sign and rank", () => {
  for (const seed of seeds(200)) {
    const { integer, mirrored, gram, choice } = draws(seed);
    const n = integer(1, 30);
    const [K, count, scale] = [gram(n, n, 0.1), integer(1, n), choice(1, 1e-9, 1e150)];
    const [pull, push, weight] = [gram(n, integer(1, n), 0), gram(n, integer(1, n), 0), choice(0, 1, 1000)];
    const G = choice(
      mirrored(n, 1),
      pull.map((row, i) => row.map((entry, j) => weight * entry - push[i][j])),
    );
    const inverses = spectrumOf(G, K);
    const expected = inverses
      .filter((value) => value < -1e-11 * norm(inverses))
      .map((value) => -1 / value)
      .slice(0, count);
    if (expected.some((value) => value * norm(inverses) > 1e7)) continue;
    const A = fromDense(K);
    const { status, confirmed, values, vectors } = buckling(
      A,
      fromDense(G.map((row) => row.map((entry) => entry / scale))),
      { count },
    );
    expect([status, confirmed, values.length], `seed ${seed}`).toEqual([
      expected.length === count ? "converged" : "breakdown",
      true,
      expected.length,
    ]);
    vectors.forEach((v, k) => {
      const Kv = multiply(A, v);
      expect(values[k] / scale / expected[k]).toBeCloseTo(1, 6);
      expect(norm(G.map((row, i) => Kv[i] + (values[k] / scale) * dot(row, v)))).toBeLessThan(1e-6 * norm(Kv));
      expect(norm(vectors.map((w, j) => dot(w, Kv) - Number(j === k)))).toBeLessThan(1e-9);
    });
  }
});

it("names what is wrong with its arguments", () => {
  const [one, two] = [
    fromDense([[1]]),
    fromDense([
      [1, 0],
      [0, -1],
    ]),
  ];
  expect(() => buckling(one, two, { count: 1 })).toThrow(/"Kg" must have the order/);
  expect(() => buckling(one, one, { count: 1, near: 1 })).toThrow(/buckling has no option "near"/);
  expect(buckling(two, two, { count: 1 }).advice).toMatch(/unstable with no load/);
});
