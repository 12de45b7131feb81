import { cholesky } from "@ichol/cholesky";
import { loadFactor } from "@ichol/factor";
import { sparseNullVectors } from "@ichol/factor/internal";
import { frame, kkt, poisson2d, poisson3d, shell } from "@ichol/gallery";
import { minres } from "@ichol/krylov";
import { analyzeLdl, ldl } from "@ichol/ldl";
import { givenOrdering } from "@ichol/orderings";
import { givenScaling } from "@ichol/scalings";
import {
  fromDense,
  fromDiagonal,
  fromTriplets,
  generalFromTriplets,
  graphLaplacian,
  saddlePointMatrix,
  toDense,
} from "@ichol/sparse";
import {
  backwardError,
  factoredRows,
  norm,
  ones,
  product,
  productRows,
  randomVector,
  relativeError,
} from "@ichol/testing";
import { describe, expect, it } from "vitest";
import { Draw, eigenvalues, kinds, refined } from "./draws.js";

const withValues = (A, map) => ({ ...A, values: A.values.map(map) });
const shifted = (A, shift) => withValues(A, (value, k) => (A.columnStart[A.rowIndex[k]] === k ? value - shift : value));

/** The eigenvalues of the Poisson matrix of an m × m grid that lie below a shift. */
function countBelow(m, shift) {
  const line = Array.from({ length: m }, (_, i) => 2 - 2 * Math.cos(((i + 1) * Math.PI) / (m + 1)));
  return line.reduce((count, a) => count + line.filter((b) => a + b < shift).length, 0);
}

function gridLaplacian(m) {
  const edges = [];
  for (let i = 0; i < m * m; i++) for (const j of [i % m ? i - 1 : -1, i - m]) if (j >= 0) edges.push([i, j]);
  return graphLaplacian({ n: m * m, edges });
}

/** Rows of [column, value] pairs as a matrix. */
function constraintRows(list, columns) {
  const entries = list.flatMap((row, i) => row.map(([j, value]) => [i, j, value]));
  const part = (k) => entries.map((entry) => entry[k]);
  return generalFromTriplets({ shape: [list.length, columns], rows: part(0), columns: part(1), values: part(2) });
}

function expectSolves(A, factor, tolerance = 1e-8) {
  const solution = randomVector(A.n, 2);
  expect(relativeError(factor.apply(product(A, solution)), solution)).toBeLessThan(tolerance);
}

const drawn = Object.values(kinds).flatMap((kind, k) => [10, 40].map((n) => kind(new Draw(100 + k + n), n)));

describe("the parts of an ldl factor", () => {
  it.each(drawn.map((rows, index) => [index, fromDense(rows)]))("multiply to drawn matrix %i", (_, A) => {
    const factor = ldl(A);
    const parts = factor.parts();
    const B = factoredRows(A, parts, () => 0);
    expect(relativeError(productRows(parts).flat(), B.flat())).toBeLessThan(1e-12);
    expect(Math.max(...parts.L.values.map(Math.abs))).toBeLessThanOrEqual(100);
    expect(parts.L.values).toHaveLength(factor.entries);
    expect(parts.e.every((entry, k) => entry === 0 || parts.e[k + 1] === 0)).toBe(true);
    expect(loadFactor(factor.save()).parts()).toEqual(parts);
  });

  it("have a 2 × 2 pivot where no diagonal entry will do", () => {
    const factor = ldl(fromTriplets({ n: 2, rows: [1], columns: [0], values: [3], stored: "lower" }), {
      scaling: "none",
    });
    expect(factor.parts()).toMatchObject({ d: new Float64Array(2), e: Float64Array.of(3, 0) });
    expect([...factor.apply([3, 6])]).toEqual([2, 1]);
    expect([...factor.definite().apply([3, 6])]).toEqual([1, 2]);
    expect(factor).toMatchObject({ exact: true, inertia: { positive: 1, negative: 1, zero: 0 }, notes: [] });
  });
});

describe("an ldl factor", () => {
  const A = shifted(poisson2d(40), 3.97);
  const factor = ldl(A);
  const columns = Array.from({ length: 7 }, (_, k) => randomVector(A.n, k));

  it("solves for many vectors as for each, and in two halves", () => {
    expect(factor.parts().e.some(Boolean)).toBe(true);
    factor.applyMany(columns).forEach((x, k) => expect(backwardError(A, x, columns[k])).toBeLessThan(1e-13));
    expect(factor.solveUpper(factor.solveLower(columns[0]))).toEqual(factor.apply(columns[0]));
  });

  it("has a definite counterpart, with which MINRES takes two steps", () => {
    expect(minres(A, columns[0], { preconditioner: factor })).toMatchObject({ status: "converged", iterations: 2 });
  });

  it("loads to the same bits", () => {
    const loaded = loadFactor(factor.save());
    expect(loaded.apply(columns[1])).toEqual(factor.apply(columns[1]));
    expect(loaded).toMatchObject({ name: "ldl", exact: true, inertia: factor.inertia });
    expect(loaded.save()).toEqual(factor.save());
  });

  it("has the logarithm of the determinant", () => {
    const rows = toDense(shifted(poisson2d(6), 3.999));
    const expected = eigenvalues(rows).reduce((sum, value) => sum + Math.log(Math.abs(value)), 0);
    expect(ldl(fromDense(rows)).logDeterminant()).toBeCloseTo(expected, 8);
  });

  it("follows a sweep from definite to indefinite and back, on one analysis", () => {
    let current = ldl(poisson2d(33));
    for (const shift of [0.05, 1.03, 3.01, 4.001, 6.5, 9, -1]) {
      const B = shifted(poisson2d(33), shift);
      current = current.refactor(B);
      expect(current.inertia.negative).toBe(countBelow(33, shift));
      expectSolves(B, current);
    }
  });

  it("has the same bits on two threads, with delayed pivots", () => {
    const [cube, B] = [poisson3d(20), shifted(poisson3d(20), 5.9995)];
    const [one, two] = [1, 2].map((threads) => analyzeLdl(cube).factor({ threads }, B));
    expect(one.entries).toBeGreaterThan(analyzeLdl(cube).entries);
    expect(Buffer.compare(two.save(), one.save())).toBe(0);
    expectSolves(B, two, 1e-6);
  });

  it("follows a given ordering and scaling", () => {
    const K = kkt(8);
    const units = randomVector(K.n, 3).map((value) => 10 ** (3 * value));
    const ordering = givenOrdering(Array.from({ length: K.n }, (_, i) => K.n - 1 - i));
    const given = ldl(K, { ordering, scaling: givenScaling(units) });
    expect(given.parts().scaling).toEqual(units);
    expect(given).toMatchObject({ ordering: "given", inertia: ldl(K).inertia });
    expectSolves(K, given, 1e-5);
  });

  it("takes an empty matrix, a zero matrix and entries at the ends of the range", () => {
    expect(ldl(fromDense([])).apply([])).toHaveLength(0);
    expect(ldl(withValues(poisson2d(3), () => 0)).inertia).toEqual({ positive: 0, negative: 0, zero: 9 });
    for (const size of [1e-300, 1e300]) {
      const B = withValues(kkt(4), (value) => size * value);
      expectSolves(B, ldl(B));
    }
  });
});

describe("the rank", () => {
  it("is full for a floating grid whose mean is constrained", () => {
    for (const m of [20, 47, 70]) {
      const A = saddlePointMatrix(gridLaplacian(m), constraintRows([Array.from(ones(m * m), (v, j) => [j, v])], m * m));
      const factor = ldl(A);
      expect(factor.inertia).toEqual({ positive: m * m, negative: 1, zero: 0 });
      expectSolves(A, factor);
    }
  });

  it.each([
    ["a floating grid", withValues(gridLaplacian(150), (value) => value / 3), 1],
    ["a free frame", frame(12, { bays: 3 }).stiffness(), 6],
    ["a free shell", shell(24).stiffness(), 6],
    ["a grid at resonance", shifted(poisson2d(31), 4), 31],
    ["a grid at a rounded resonance", shifted(poisson2d(13), 4 - 2 * Number.EPSILON), 13],
  ])("is short by the free motions of %s", (_, A, nullity) => {
    const factor = ldl(A);
    expect(factor.inertia.zero).toBe(nullity);
    expect(factor.notes.join()).toContain("singular");
    expect(factor.logDeterminant()).toBe(-Infinity);
    const vectors = factor.nullVectors();
    const gram = vectors.map((u) => vectors.map((v) => u.reduce((sum, value, i) => sum + value * v[i], 0)));
    expect(eigenvalues(gram)[0]).toBeGreaterThan(1e-10);
    for (const v of vectors) expect(backwardError(A, v, new Float64Array(A.n))).toBeLessThan(1e-12);
    const b = product(A, randomVector(A.n, 1));
    expect(backwardError(A, factor.apply(b), b)).toBeLessThan(1e-12);
    expect(loadFactor(factor.save()).nullVectors({ count: 1 })).toEqual(vectors.slice(0, 1));
  });

  it("is not lowered by a stiff spring or a weak support", () => {
    const stiff = withValues(gridLaplacian(12), (value, k) => value + (k === 0 ? 1e-7 : 0));
    expect(ldl(stiff).inertia.zero).toBe(0);
    const spring = [
      [1e12 + 1, -1e12],
      [-1e12, 1e12],
    ];
    expect(ldl(fromDense(spring)).inertia.zero).toBe(0);
  });

  it.each([1e-6, 1e-9, -1e-12])("is full for a grid whose diagonal is only %f", (diagonal) => {
    const A = withValues(poisson2d(15), (value) => (value > 0 ? diagonal : value));
    const factor = ldl(A);
    expect(factor.inertia).toMatchObject({ negative: diagonal > 0 ? 105 : 120, zero: 0 });
    const b = randomVector(A.n, 4);
    expect(backwardError(A, refined(A, factor, b), b)).toBeLessThan(1e-13);
  });

  it("shows redundant constraints, which add little fill and have short null vectors", () => {
    const K = poisson2d(60);
    const ties = Array.from({ length: 500 }, (_, k) => [7 * k, 7 * k + 1].map((j, t) => [j, t ? -0.3 : 0.7]));
    const again = ties.map((row) => row.map(([j, value]) => [j, 1e6 * value]));
    const [once, twice] = [ties, [...ties, ...again]].map((rows) =>
      ldl(saddlePointMatrix(K, constraintRows(rows, K.n))),
    );
    expect(twice.inertia).toEqual({ positive: K.n, negative: 500, zero: 500 });
    expect(twice.entries).toBeLessThan(1.3 * once.entries);
    const vectors = sparseNullVectors(twice);
    expect(vectors.map(({ indices }) => indices[1] - indices[0])).toEqual(vectors.map(() => 500));
    expect(vectors.every(({ values }) => values.length === 2 && Math.abs(norm(values) - 1) < 1e-14)).toBe(true);
  });
});

describe("analyzeLdl", () => {
  it("tells the size of the factor of a definite matrix, which is that of cholesky", () => {
    const A = poisson3d(9);
    expect([analyzeLdl(A).entries, ldl(A).entries]).toEqual([cholesky(A).entries, cholesky(A).entries]);
  });

  it("finds a factor that grows in proportion to a rigid link", () => {
    const links = Array.from({ length: 4000 }, (_, k) => [0, k + 1].map((j) => [j, j ? -1 : 1]));
    const A = saddlePointMatrix(fromDiagonal(ones(4001)), constraintRows(links, 4001));
    const factor = analyzeLdl(A).factor();
    expect(factor.entries).toBeLessThan(3 * A.n);
    expectSolves(A, factor);
  });

  it("holds delayed pivots to maxMemory, and can go on afterwards", () => {
    const [analysis, B] = [analyzeLdl(poisson3d(14)), shifted(poisson3d(14), 6)];
    const maxMemory = analysis.bytes;
    expect(() => analysis.factor({ maxMemory: maxMemory - 1 })).toThrow(/needs at least .*"maxMemory"/);
    expect(() => analysis.factor({ maxMemory }, B)).toThrow(
      expect.objectContaining({ code: "limit-exceeded", message: expect.stringContaining("delayed pivots") }),
    );
    expect(analysis.factor({ maxMemory }).inertia.positive).toBe(B.n);
    expect(analysis.factor({ maxMemory: 10 * maxMemory }, B).inertia.negative).toBeGreaterThan(1000);
  });

  it("refuses another pattern and unknown options", () => {
    expect(() => analyzeLdl(kkt(3)).factor({}, poisson2d(5))).toThrow(/pattern/);
    expect(() => ldl(poisson2d(2), { repair: true })).toThrow(/no option "repair"/);
  });
});
