import type { ComplexMatrix, ComplexVector, SparseMatrix } from "@ichol/core";
import { seededRandom } from "@ichol/core/internal";
import { lu } from "@ichol/lu";
import { fromDense, generalFromDense, toDense, transpose } from "@ichol/sparse";
import {
  backwardError,
  circuit,
  convection,
  denseSolve,
  entriesIn,
  matrixOf,
  norm,
  product,
  randomGeneral,
  randomVector,
  relativeError,
  shuffled,
  type Triplet,
} from "@ichol/testing";
import { describe, expect, it } from "vitest";
import { denseFacts } from "./oracle.js";

/** Small integers, so that the rank is beyond doubt. Some rows are sums of others, and sparse ones leave some empty. */
function integerMatrix(seed: number): SparseMatrix {
  const random = seededRandom(seed);
  const whole = (below: number) => Math.floor(below * random());
  const [n, density] = [1 + whole(seed % 5 ? 12 : 45), random() ** 2];
  const rows = Array.from({ length: n }, () =>
    Array.from({ length: n }, () => (random() < density ? whole(7) - 3 : 0)),
  );
  if (seed % 2) shuffled(n, random).forEach((i, j) => (rows[i][j] = 1 + whole(3)));
  for (let k = whole(3); k > 0; k--) {
    const [a, b] = [rows[whole(n)], rows[whole(n)]];
    rows[whole(n)] = a.map((value, j) => value + 2 * b[j]);
  }
  return generalFromDense(rows);
}

function complexProduct(A: ComplexMatrix, x: ComplexVector): ComplexVector {
  const [a, b] = [product(A.imaginary, x.imaginary), product(A.imaginary, x.real)];
  return {
    real: product(A.real, x.real).map((value, i) => value - a[i]),
    imaginary: product(A.real, x.imaginary).map((value, i) => value + b[i]),
  };
}

const joined = ({ real, imaginary }: ComplexVector) => [...real, ...imaginary];

describe("lu against a dense oracle", () => {
  it("solves with random matrices and their transposes, and has their determinants", () => {
    for (let seed = 1; seed <= 150; seed++) {
      const A = randomGeneral(1 + ((7 * seed) % 60), [0.5, 1.5, 4, 40][seed % 4], seed);
      const [F, b, facts] = [lu(A), randomVector(A.rows, seed), denseFacts(toDense(A))];
      expect(relativeError(F.apply(b), denseSolve(toDense(A), b))).toBeLessThan(1e-8);
      expect(backwardError(A, F.apply(b), b)).toBeLessThan(1e-12);
      expect(backwardError(transpose(A), F.applyTransposed(b), b)).toBeLessThan(1e-12);
      expect(F.logDeterminant()).toBeCloseTo(facts.logarithm, 8);
      expect([F.exact, F.determinantSign()]).toEqual([true, Math.sign(facts.sign[0])]);
    }
  });

  it("finds the rank and the null space, and solves what has a solution", () => {
    let singular = 0;
    for (let seed = 1; seed <= 600; seed++) {
      const A = integerMatrix(seed);
      const [F, nullity] = [lu(A), A.rows - denseFacts(toDense(A)).rank];
      expect([seed, F.nullVectors().length, F.exact]).toEqual([seed, nullity, nullity === 0]);
      for (const v of F.nullVectors()) expect(norm(product(A, v))).toBeLessThan(1e-10);
      const b = product(A, randomVector(A.rows, seed));
      expect(relativeError(product(A, F.apply(b)), b)).toBeLessThan(1e-9);
      if (nullity > 0) singular++;
    }
    expect(singular).toBeGreaterThan(200);
  });

  it("does the same for complex matrices", () => {
    for (let seed = 1; seed <= 40; seed++) {
      const [n, density] = [1 + ((11 * seed) % 50), [0.5, 2, 30][seed % 3]];
      const A = { real: randomGeneral(n, density, seed), imaginary: randomGeneral(n, density, -seed) };
      const x = { real: randomVector(n, seed), imaginary: randomVector(n, -seed) };
      const F = lu({ real: A.imaginary, imaginary: A.real }).refactor(A);
      const transposed = { real: transpose(A.real), imaginary: transpose(A.imaginary) };
      expect(relativeError(joined(F.apply(complexProduct(A, x))), joined(x))).toBeLessThan(1e-9);
      expect(relativeError(joined(F.applyTransposed(complexProduct(transposed, x))), joined(x))).toBeLessThan(1e-9);
      const facts = denseFacts(toDense(A.real), toDense(A.imaginary));
      expect(F.logDeterminant()).toBeCloseTo(facts.logarithm, 8);
      expect(relativeError(Object.values(F.determinantSign()), facts.sign)).toBeLessThan(1e-8);
    }
  });
});

describe("lu on larger matrices", () => {
  it.each([
    ["a circuit", circuit(3000, 1)],
    ["strong convection in a plane", convection([60, 50], 40)],
    ["convection in space", convection([14, 12, 10], 3)],
    ["a random matrix, whose pivots are delayed", randomGeneral(700, 5, 3)],
  ])("recovers a known solution of %s", (_, A) => {
    const [F, x] = [lu(A), randomVector(A.rows, 1)];
    expect(relativeError(F.apply(product(A, x)), x)).toBeLessThan(1e-7);
    expect(relativeError(F.applyTransposed(product(transpose(A), x)), x)).toBeLessThan(1e-7);
  });

  it("recovers a complex solution through large fronts", () => {
    const A = { real: randomGeneral(500, 6, 1), imaginary: convection([25, 20], 1) };
    const x = { real: randomVector(500, 1), imaginary: randomVector(500, 2) };
    expect(relativeError(joined(lu(A).apply(complexProduct(A, x))), joined(x))).toBeLessThan(1e-9);
  });

  it("does not depend on the units of the rows or the unknowns", () => {
    for (const A of [circuit(200, 2), randomGeneral(150, 8, 2)]) {
      const [ofRows, ofColumns] = [3, 4].map((seed) => randomVector(A.rows, seed).map((u) => 10 ** (20 * u)));
      const scaled = matrixOf(
        A.rows,
        entriesIn(A).map(([i, j, a]) => [i, j, ofRows[i] * a * ofColumns[j]]),
      );
      const x = randomVector(A.rows, 5);
      const y = lu(scaled).apply(product(A, x).map((b, i) => b * ofRows[i]));
      expect(
        relativeError(
          y.map((value, j) => value * ofColumns[j]),
          x,
        ),
      ).toBeLessThan(1e-7);
    }
  });

  it("adds no fill to a permuted triangle", () => {
    const [random, n] = [seededRandom(1), 2000];
    const [rows, columns] = [shuffled(n, random), shuffled(n, random)];
    const A = matrixOf(
      n,
      rows.flatMap((row, i): Triplet[] => [
        [row, columns[i], 4],
        ...[0, 1, 2].map((): Triplet => [row, columns[Math.floor(i * random())], random()]),
      ]),
    );
    expect(lu(A).entries).toBe(A.values.length);
  });

  it("sees that a closed flow is singular, though rounding leaves its last pivot above zero", () => {
    for (const shape of [[900], [40, 30], [10, 9, 8]]) {
      const F = lu(convection(shape, 0.003, true));
      const [constant, ...others] = F.nullVectors();
      expect([F.exact, F.logDeterminant(), F.determinantSign(), others]).toEqual([false, -Infinity, 0, []]);
      expect(
        relativeError(
          constant,
          constant.map(() => constant[0]),
        ),
      ).toBeLessThan(1e-8);
    }
  });

  it("keeps a small pivot that means something", () => {
    const F = lu(
      generalFromDense([
        [1, -1],
        [-2, 2 + 2 ** -40],
      ]),
    );
    expect([F.exact, ...F.apply([0, 1])]).toEqual([true, 2 ** 40, 2 ** 40]);
  });
});

describe("refactor", () => {
  it("follows changing values, and leaves the earlier factors as they were", () => {
    for (const at of [(t: number) => circuit(300, 4, t), (t: number) => convection([12, 10, 8], t)]) {
      const factors = [lu(at(0))];
      for (let t = 1; t <= 6; t++) factors.push(factors[t - 1].refactor(at(t)));
      const x = randomVector(factors[0].n, 1);
      factors.forEach((F, t) => expect(relativeError(F.apply(product(at(t), x)), x)).toBeLessThan(1e-8));
    }
  });

  it("chooses new pivots when the old ones fail", () => {
    for (const density of [1.5, 30]) {
      const A = randomGeneral(80, density, 1);
      for (let seed = 1, F = lu(A); seed <= 40; seed++) {
        const sizes = randomVector(A.values.length, seed);
        const B = { ...A, values: A.values.map((a, k) => a * 10 ** (2 * sizes[k])) };
        const b = product(B, randomVector(80, seed));
        F = F.refactor(B);
        expect(backwardError(B, F.apply(b), b)).toBeLessThan(1e-11);
      }
    }
  });

  it("passes through a singular matrix, and through another pattern", () => {
    const F = lu(
      generalFromDense([
        [2, 1],
        [4, 3],
      ]),
    ).refactor(
      generalFromDense([
        [2, 1],
        [4, 2],
      ]),
    );
    expect(F.notes).toEqual([expect.stringMatching(/singular: row \d \(index \d\) is a combination/)]);
    expect([
      ...F.refactor(
        generalFromDense([
          [0, 1],
          [4, 0],
        ]),
      ).apply([3, 8]),
    ]).toEqual([2, 3]);
  });
});

describe("the arguments of lu", () => {
  const A = convection([20, 20], 1);

  it("may be empty, symmetric, or come with an ordering", () => {
    expect(lu(matrixOf(0, [])).apply([])).toHaveLength(0);
    expect([
      ...lu(
        fromDense([
          [0, 2],
          [2, 0],
        ]),
      ).apply([2, 4]),
    ]).toEqual([2, 1]);
    expect(lu(A, { ordering: "natural" }).entries).toBeGreaterThan(1.5 * lu(A).entries);
  });

  it("are checked", () => {
    expect(() => lu(generalFromDense([[1, 2, 3]]))).toThrow(/1 × 3.*leastSquares/);
    expect(() => lu(A, { maxMemory: 1000 })).toThrow(/"maxMemory" is 1000 bytes/);
    expect(() => lu(A).refactor({ ...A, values: A.values.map((a, k) => (k === 1 ? NaN : a)) })).toThrow(
      /A\[2,1\] is NaN/,
    );
    expect(() => lu(A).refactor(convection([5], 1))).toThrow(/order 5/);
    expect(() => lu(A).apply([1])).toThrow(/length 400/);
    expect(() => lu(generalFromDense([[1e-300]])).apply([1e300])).toThrow(/overflows/);
  });
});
