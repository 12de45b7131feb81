import { analyzeCholesky, cholesky } from "@ichol/cholesky";
import { loadFactor } from "@ichol/factor";
import { kkt, poisson2d, poisson3d, wathen } from "@ichol/gallery";
import { amd, factorEntries } from "@ichol/orderings";
import { fromDense, fromTriplets, graphLaplacian } from "@ichol/sparse";
import { isScattered } from "@ichol/sparse/internal";
import { definiteMatrices, norm, product, randomVector, relativeError } from "@ichol/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";

const withValues = (A, map) => ({ ...A, values: A.values.map(map) });

/** A with a multiple of the identity added. */
const shifted = (A, shift) => withValues(A, (value, k) => (A.columnStart[A.rowIndex[k]] === k ? value + shift : value));

/** The error of the factor's answer to a system whose solution is known, after some steps of refinement. */
function errorAfter(steps, A, factor) {
  const solution = randomVector(A.n, 1);
  const b = product(A, solution);
  let x = new Float64Array(A.n);
  for (let step = 0; step < steps; step++) {
    const correction = factor.apply(product(A, x).map((value, i) => b[i] - value));
    x = x.map((value, i) => value + correction[i]);
  }
  return relativeError(x, solution);
}

function thrownBy(task) {
  try {
    task();
  } catch (error) {
    return error;
  }
}

describe("the default ordering", () => {
  it("counts the entries that its permutation gives, with supernodes or without", () => {
    fc.assert(
      fc.property(definiteMatrices(60), (A) => {
        const factor = cholesky(A);
        expect(factor.entries).toBe(factorEntries(A, factor.parts().permutation));
        expect(errorAfter(1, A, factor)).toBeLessThan(1e-8);
      }),
    );
  });

  it("gives a scattered mesh less fill than minimum degree in that numbering does", () => {
    const A = wathen(100);
    const keys = randomVector(A.n, 5);
    const place = Int32Array.from(keys.keys()).sort((i, j) => keys[i] - keys[j]);
    const columns = A.rowIndex.slice();
    for (let j = 0; j < A.n; j++) columns.fill(place[j], A.columnStart[j], A.columnStart[j + 1]);
    const rows = A.rowIndex.map((i) => place[i]);
    const lower = {
      rows: rows.map((i, k) => Math.max(i, columns[k])),
      columns: columns.map((j, k) => Math.min(j, rows[k])),
    };
    const scattered = fromTriplets({ n: A.n, ...lower, values: A.values, stored: "lower" });
    const factor = cholesky(scattered);
    expect(isScattered(scattered)).toBe(true);
    expect(factor.entries).toBeLessThan(analyzeCholesky(scattered, { ordering: amd({ score: "fill" }) }).entries);
    expect(errorAfter(1, scattered, factor)).toBeLessThan(1e-12);
  });

  it("is nested dissection only where the factor takes much work", () => {
    const A = poisson3d(44);
    expect(analyzeCholesky(A).flops).toBeLessThan(0.8 * analyzeCholesky(A, { ordering: "amd" }).flops);
    expect(cholesky(poisson3d(12)).ordering).toBe("amd");
  });
});

describe("threads", () => {
  it.each([
    ["a cube", poisson3d(17), {}],
    ["a plane mesh", wathen(45), {}],
    ["a saddle-point matrix", kkt(70), {}],
    ["single precision", poisson3d(17), { precision: "single" }],
  ])("give the bits of one thread, for %s", (_, A, options) => {
    const alone = cholesky(A, options).save();
    for (const threads of [2, 2, 5]) expect(Buffer.compare(cholesky(A, { ...options, threads }).save(), alone)).toBe(0);
  });

  it("break down at the pivot that one thread does", () => {
    for (const shift of [-0.15, -1, -3]) {
      const A = shifted(poisson3d(17), shift);
      const { message } = thrownBy(() => cholesky(A));
      expect(() => cholesky(A, { threads: 2 })).toThrow(message);
    }
  });
});

describe("single precision", () => {
  const precision = "single";

  it.each([
    ["a cube", poisson3d(13)],
    ["finite elements", wathen(12)],
    ["entries beyond the range of floats", withValues(poisson3d(9), (value) => 1e60 * value)],
    ["a negative definite matrix", withValues(poisson3d(9), (value) => -1e-60 * value)],
    ["a saddle-point matrix", kkt(20)],
  ])("has some digits, and refinement gives the rest, for %s", (_, A) => {
    const factor = cholesky(A, { precision });
    expect(errorAfter(1, A, factor)).toBeGreaterThan(1e-10);
    expect(errorAfter(1, A, factor)).toBeLessThan(1e-3);
    expect(errorAfter(5, A, factor)).toBeLessThan(1e-11);
  });

  it("holds little more than half the memory, and saves, loads, exports and refactors", () => {
    const A = poisson3d(13);
    const [single, double] = [cholesky(A, { precision }), cholesky(A, { scaling: "diagonal" })];
    const b = randomVector(A.n, 2);
    expect(single.bytes).toBeLessThan(0.6 * double.bytes);
    expect(loadFactor(single.save()).apply(b)).toEqual(single.apply(b));
    expect(single.refactor(A).apply(b)).toEqual(single.apply(b));
    expect(relativeError(single.parts().d, double.parts().d)).toBeLessThan(1e-6);
    expect(single.logDeterminant() / double.logDeterminant()).toBeCloseTo(1, 6);
  });

  it("breaks down where it has too few digits, and the analysis can go on in double", () => {
    const edges = Array.from({ length: 40 * 40 }, (_, k) => [k % 40, Math.floor(k / 40)]).filter(([i, j]) => i < j);
    const A = shifted(graphLaplacian({ n: 40, edges: edges.flat() }), 1e-8);
    const analysis = analyzeCholesky(A, { precision });
    const error = thrownBy(() => analysis.factor());
    expect(error).toMatchObject({ code: "breakdown", message: expect.stringMatching(/"precision" to "double"/) });
    expect(error.cause.message).toMatch(/too few digits for this matrix\.$/);
    expect(errorAfter(1, A, analysis.factor({ precision: "double" }))).toBeLessThan(1e-5);
  });
});

describe("many right-hand sides", () => {
  it.each([
    ["wide supernodes", poisson3d(12), {}],
    ["single precision", poisson3d(8), { precision: "single" }],
    ["no supernodes", poisson2d(7), {}],
    ["a saddle-point matrix", kkt(9), { scaling: "l2" }],
  ])("are solved as each is alone, with %s", (_, A, options) => {
    const factor = cholesky(A, options);
    for (const count of [1, 2, 5, 65]) {
      const columns = Array.from({ length: count }, (_, seed) => randomVector(A.n, seed));
      factor
        .applyMany(columns)
        .forEach((x, k) => expect(relativeError(x, factor.apply(columns[k]))).toBeLessThan(1e-12));
    }
  });
});

describe("what the pivots show", () => {
  it("gives a null vector for each floating part", () => {
    const A = graphLaplacian({
      n: 7,
      edges: [0, 1, 1, 2, 2, 0, 3, 4, 4, 5, 5, 6],
      weights: [0.1, 0.7, 0.3, 3, 0.9, 7],
    });
    const factor = cholesky(A, { repair: true });
    expect(factor.inertia.zero).toBe(2);
    for (const vector of factor.nullVectors()) expect(norm(product(A, vector))).toBeLessThan(1e-13);
  });

  it("tells a pivot of the wrong sign from a negligible one", () => {
    // prettier-ignore
    const factor = cholesky(fromDense([[1, 2], [2, 1]]), { repair: true });
    expect(factor).toMatchObject({ repairedPivots: 1, exact: false, inertia: { zero: 0 } });
  });

  it("counts the eigenvalues below a shift", () => {
    const line = Array.from({ length: 12 }, (_, k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / 13));
    const below = line.flatMap((x) => line.filter((y) => x + y < 1.234)).length;
    const analysis = analyzeCholesky(poisson2d(12), { indefinite: true });
    expect(analysis.factor({}, shifted(poisson2d(12), -1.234)).inertia.negative).toBe(below);
  });
});
