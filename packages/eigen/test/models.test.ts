import { solve } from "@ichol/auto";
import { buckling, eigenpairs } from "@ichol/eigen";
import { elasticity3d, frame, poisson2d, poisson3d, shell } from "@ichol/gallery";
import {
  fromDense,
  generalFromDense,
  graphLaplacian,
  linearCombination,
  saddlePointMatrix,
  toDense,
} from "@ichol/sparse";
import { norm, ones } from "@ichol/testing";
import { describe, expect, it } from "vitest";
import { dot, draws, range, seeds, spectrumOf } from "./dense.js";
import { expectEigenpairs, nearest, poissonSpectrum, shifted } from "./problems.js";

const rowsOf = (ties, n) =>
  ties.map(({ indices, coefficients }) => range(0, n).map((i) => coefficients[indices.indexOf(i)] ?? 0));
const bordered = (A, C) => saddlePointMatrix(A, generalFromDense(C));
const padded = (A, C) =>
  bordered(
    A,
    C.map((row) => row.map(() => 0)),
  );

/** The dense matrices on an orthonormal basis of the vectors with C·v = 0. */
function constrained(C, ...matrices) {
  const n = matrices[0].length;
  const basis = [];
  const add = (given) => {
    const v = [...basis, ...basis].reduce(
      (w, q) => ((part) => w.map((entry, i) => entry - part * q[i]))(dot(q, w)),
      given,
    );
    if (norm(v) > 1e-9 * norm(given)) basis.push(v.map((entry) => entry / norm(v)));
  };
  C.forEach(add);
  const rank = basis.length;
  range(0, n).forEach((j) => add(range(0, n).map((i) => Number(i === j))));
  const Z = basis.slice(rank);
  return matrices.map((A) => Z.map((z) => A.map((row) => dot(row, z))).map((image) => Z.map((z) => dot(image, z))));
}

function expectValues({ status, values }, expected, label = "") {
  expect(status, label).toBe("converged");
  expect(norm(expected.map((value, k) => values[k] - value)), label).toBeLessThanOrEqual(1e-7 * norm(expected));
}

describe("a frame with rigid floors", () => {
  const model = frame(2, { bays: 1 });
  const [K, mass, fixed, ties] = [model.stiffness(), model.mass(), [...model.supports], model.rigidFloors()];
  const Kg = model.geometricStiffness(solve(K, model.load, { fixed, ties }).x);
  const repeated = [...ties, ...ties.slice(3, 8)];
  const C = rowsOf(repeated, K.n);
  const supports = rowsOf(
    fixed.map((i) => ({ indices: [i], coefficients: [1] })),
    K.n,
  );
  const [k, m, g] = constrained([...C, ...supports], ...[K, mass, Kg].map(toDense));

  it("has the same modes by ties, by multipliers and by a dense oracle, though some ties are repeated", () => {
    const expected = spectrumOf(k, m).slice(0, 6);
    for (const method of ["lanczos", "lobpcg"]) {
      const result = eigenpairs(K, { count: 6, mass, fixed, ties: repeated, method });
      expectValues(result, expected);
      for (const v of result.vectors) expect(norm(C.map((row) => dot(row, v)))).toBeLessThan(1e-12 * norm(v));
    }
    const result = eigenpairs(bordered(K, C), { count: 6, mass: padded(mass, C), fixed });
    expectValues(result, expected);
    expect(result.notes).toEqual([]);
  });

  it("has the same load factors", () => {
    const expected = spectrumOf(g, k)
      .slice(0, 4)
      .map((value) => -1 / value);
    expectValues(buckling(K, Kg, { count: 4, fixed, ties: repeated }), expected);
    expectValues(buckling(bordered(K, C), padded(Kg, C), { count: 4, fixed }), expected);
  });
});

it("matches a dense oracle with random ties, as an option and as multipliers in any unit", () => {
  for (const seed of seeds(60)) {
    const { integer, general, gram, mirrored, choice, random } = draws(seed);
    const n = integer(3, 16);
    const rows = general(integer(1, n - 2), n).filter((row) => row.some(Boolean));
    const C = [...rows, ...rows.slice(0, integer(0, 2)).map((row) => row.map((entry) => -2 * entry))];
    if (C.length === 0) continue;
    const [K, M] = [choice(mirrored(n, 1), gram(n, n, 0.1)), gram(n, choice(1, n), 1)];
    const spectrum = spectrumOf(...constrained(C, K, M));
    const [count, near, unit] = [integer(1, spectrum.length), random(), choice(1, 1e-8, 1e8)];
    const [options, expected] = choice(
      [{ count }, spectrum.slice(0, count)],
      [{ count, which: "largest" }, spectrum.slice(-count)],
      [{ count, near }, nearest(spectrum, near, count)],
    );
    const ties = C.map((coefficients) => ({ indices: range(0, n), coefficients }));
    expectValues(eigenpairs(fromDense(K), { ...options, mass: fromDense(M), ties }), expected, `ties, seed ${seed}`);
    const B = C.map((row) => row.map((entry) => unit * entry));
    expectValues(
      eigenpairs(bordered(fromDense(K), B), { ...options, mass: padded(fromDense(M), B) }),
      expected,
      `seed ${seed}`,
    );
  }
});

it("takes a mean of zero as a tie", () => {
  const n = 500;
  const line = graphLaplacian({ n, edges: range(1, n).map((i) => [i - 1, i]) });
  const result = eigenpairs(line, { count: 3, ties: [{ indices: range(0, n), coefficients: ones(n) }] });
  expectValues(
    result,
    [1, 2, 3].map((k) => 4 * Math.sin((k * Math.PI) / (2 * n)) ** 2),
  );
  expect(result.vectors[0]).toHaveLength(n);
});

describe("a motion with neither stiffness nor mass", () => {
  it("may be shared by two Laplacians", () => {
    const n = 25;
    const path = graphLaplacian({ n, edges: range(1, n).map((i) => [i - 1, i]) });
    const mass = graphLaplacian({ n, edges: range(0, n).flatMap((i) => range(0, i).map((j) => [i, j])) });
    const spectrum = range(1, n).map((k) => (4 * Math.sin((k * Math.PI) / (2 * n)) ** 2) / n);
    expectValues(eigenpairs(path, { count: 4, mass }), spectrum.slice(0, 4));
    expectValues(eigenpairs(path, { count: 4, mass, which: "largest" }), spectrum.slice(-4));
  });

  it("changes no value, and is named", () => {
    // Unknown 0 hangs on the difference of unknowns 2 and 3, whose sum is free.
    const spring = [1, 0, 0.3, -0.3];
    const K = fromDense(
      [
        [2, -1, 0, 0],
        [-1, 2, 0, 0],
        [0, 0, 0, 0],
        [0, 0, 0, 0],
      ].map((row, i) => row.map((entry, j) => entry + 7 * spring[i] * spring[j])),
    );
    const { notes } = expectEigenpairs(K, { mass: [1, 1, 0, 0] }, [1, 3]);
    expect(notes.join()).toMatch(/neither stiffness nor mass.*index [23]\), row . \(index [23]/);
  });
});

it.each([3, 12, 25])("finds values near the zero diagonal of a grid of side %d", (side) => {
  const spectrum = poissonSpectrum(side, 2).map((value) => value - 4);
  for (const near of [0, 0.003]) {
    const { status, values } = eigenpairs(shifted(1, poisson2d(side), -4), { count: side, near });
    expect(status).toBe("converged");
    expect(norm(nearest(spectrum, near, side).map((value, k) => values[k] - value))).toBeLessThan(1e-12);
  }
});

it.each([1e-300, 1e-150, 1e150, 1e300])("takes matrices of the scale %d", (scale) => {
  const [K, expected] = [shifted(scale, poisson2d(12), 0), poissonSpectrum(12, 2).slice(0, 3)];
  const { status, values } = eigenpairs(K, { count: 3 });
  expectValues({ status, values: values.map((value) => value / scale) }, expected);
  const result = eigenpairs(K, { count: 3, mass: ones(144).fill(scale) });
  expectValues(result, expected);
  expect(norm(result.vectors[0].map((entry) => entry * Math.sqrt(scale)))).toBeCloseTo(1, 12);
});

it.each([{ method: "lanczos" }, { preconditioner: "multigrid" }])(
  "finds the six rigid motions of a free shell from its coordinates, with %o",
  (method) => {
    const model = shell(12, { thickness: 0.02 });
    const options = { ...method, mass: model.mass(), coordinates: model.coordinates };
    const { values } = expectEigenpairs(model.stiffness(), { ...options, count: 8 });
    expect(values.filter((value) => Math.abs(value) < 1e-8 * values[6])).toHaveLength(6);
    if (method.method)
      expect(eigenpairs(model.stiffness(), { ...options, count: 6 })).toMatchObject({
        status: "converged",
        iterations: 0,
      });
  },
);

it("converges as far as rounding allows in a column of very short elements", () => {
  const column = frame(1, { bays: 0, divisions: 400 });
  const [K, fixed] = [column.stiffness(), column.supports];
  const Kg = column.geometricStiffness(solve(K, column.load, { fixed }).x);
  const euler = (Math.PI ** 2 * 210e9 * 1e-4) / (4 * 3.5 ** 2) / 1e5;
  const swapped = eigenpairs(Kg, { count: 2, mass: K, fixed });
  expect([swapped.status, -1 / swapped.values[0] / euler]).toEqual(["converged", expect.closeTo(1, 3)]);
  expect(eigenpairs(K, { count: 3, mass: column.mass(), fixed, rtol: 0 }).status).toBe("converged");
});

describe("the advice", () => {
  it("names the rows of a link that rounding has made too stiff", () => {
    const linked = linearCombination(1, poisson2d(20), 1e17, graphLaplacian({ n: 400, edges: [210, 211] }));
    expect(eigenpairs(linked, { count: 3 }).advice).toMatch(/Rounding .* \(index 21[01]\)/);
  });

  it("names a storey that sways freely, which has no load factor", () => {
    const [model, stiff] = [frame(3, { bays: 1, hingedStorey: 3 }), frame(3, { bays: 1 })];
    const Kg = model.geometricStiffness(solve(stiff.stiffness(), stiff.load, { fixed: stiff.supports }).x);
    const { status, advice } = buckling(model.stiffness(), Kg, { count: 1, fixed: model.supports });
    expect(status).toBe("breakdown");
    expect(Number(/move with no force.*?index (\d+)/.exec(advice)[1])).toBeGreaterThanOrEqual(6 * 12);
  });

  it("says that the iterations ran out", () => {
    expect(eigenpairs(poisson2d(20), { count: 3, maxIterations: 4 }).advice).toMatch(
      /index \d+.*Raise "maxIterations"/,
    );
  });
});

it.each([{ method: "lanczos" }, { preconditioner: "multigrid" }])(
  "takes the coordinates of nodes whose supported components were removed, with %o",
  (method) => {
    const K = elasticity3d(5);
    const isKept = (i) => i >= 30 || i % 3 !== 2;
    const rest = toDense(K)
      .filter((_, i) => isKept(i))
      .map((row) => row.filter((_, j) => isKept(j)));
    expectEigenpairs(fromDense(rest), { ...method, count: 5, coordinates: K.coordinates });
  },
);

it("chooses LOBPCG for a solid grid, and Lanczos for a flat one of the same size", () => {
  expect(eigenpairs(poisson3d(30), { count: 8, rtol: 1e-3 }).method).toBe("lobpcg");
  expect(eigenpairs(poisson2d(164), { count: 8, rtol: 1e-3 }).method).toBe("lanczos");
});
