import { eigenpairs } from "@ichol/eigen";
import { network, poisson2d, poisson3d } from "@ichol/gallery";
import { icfm } from "@ichol/icfm";
import { fromDense, fromDiagonal, generalFromDense, graphLaplacian, multiply } from "@ichol/sparse";
import { norm, ones } from "@ichol/testing";
import { describe, expect, it } from "vitest";
import { dot, draws, range, seeds, spectrumOf } from "./dense.js";
import { expectEigenpairs, nearest, poissonSpectrum } from "./problems.js";

const operatorOf = (A) => ({ n: A.n, multiply: (x, y) => multiply(A, x, y) });
const [plane, planeSpectrum] = [poisson2d(30), poissonSpectrum(30, 2)];

function expectValues(result, expected, size = Math.max(...expected.map(Math.abs))) {
  expect(result.status).toBe("converged");
  expect(result.values).toHaveLength(expected.length);
  expect(norm(expected.map((value, k) => value - result.values[k]))).toBeLessThanOrEqual(1e-9 * size);
}

describe("the largest eigenvalues", () => {
  it("come with all their copies, from products alone", () => {
    const options = { which: "largest", maxMemory: 0 };
    expect(expectEigenpairs(poisson3d(9), options, poissonSpectrum(9, 3).slice(-12)).preconditioner).toBe("none");
    const edges = range(0, 256).flatMap((i) => range(0, 8).flatMap((bit) => ((i >> bit) & 1 ? [] : [i, i + 2 ** bit])));
    expectEigenpairs(graphLaplacian({ n: 256, edges }), options, [12, 12, ...Array(8).fill(14), 16]);
  });

  it("get a factor where they are crowded", () => {
    const line = graphLaplacian({ n: 4000, edges: range(0, 3999).map((i) => [i, i + 1]) });
    const expected = range(3995, 4000).map((k) => 4 * Math.sin((k * Math.PI) / 8000) ** 2);
    const { confirmed, iterations } = expectEigenpairs(line, { which: "largest" }, expected, 1e-13);
    expect(confirmed).toBe(true);
    expect(iterations).toBeLessThan(1000);
  });

  it("of a network with hubs are those that a factor confirms", () => {
    const A = network(2000);
    const { values } = expectEigenpairs(A, {
      count: 10,
      which: "largest",
      method: "lanczos",
      preconditioner: "cholesky",
    });
    expectEigenpairs(A, { which: "largest" }, [...values]);
  });

  it("cannot also be near a value", () => {
    expect(() => eigenpairs(plane, { count: 1, which: "largest", near: 1 })).toThrow(/only one of them/);
  });
});

it("matches a dense oracle at both ends, for matrices and operators, with any mass, scale and guess", () => {
  for (const seed of seeds(80)) {
    const { integer, mirrored, gram, general, choice } = draws(seed);
    const n = integer(1, 30);
    const [count, which, scale] = [integer(1, n), choice("lowest", "largest"), choice(1, 1, 1e-150, 1e200)];
    const K = choice(mirrored(n, 1), gram(n, integer(1, n), 0), gram(n, integer(1, n), -1));
    const diagonal = range(0, n).map(() => integer(1, 9));
    const M = choice(
      undefined,
      gram(n, n, 0.5),
      diagonal.map((d, i) => diagonal.map((_, j) => (i === j ? d : 0))),
    );
    const A = fromDense(K.map((row) => row.map((entry) => scale * entry)));
    const spectrum = spectrumOf(K, M);
    const options = { count, which, mass: M && fromDense(M), x0: choice(undefined, general(integer(1, 4), n)) };
    const result = eigenpairs(choice(A, operatorOf(A)), options);
    const expected = which === "lowest" ? spectrum.slice(0, count) : spectrum.slice(-count);
    expect(result.status, `seed ${seed}`).toBe("converged");
    expectValues({ ...result, values: result.values.map((value) => value / scale) }, expected, norm(spectrum));
  }
});

describe("an operator", () => {
  it("gives its lowest eigenvalues, also with a preconditioner or fixed unknowns", () => {
    expectValues(eigenpairs(operatorOf(plane), { count: 6 }), planeSpectrum.slice(0, 6));
    expectValues(eigenpairs(operatorOf(plane), { count: 6, preconditioner: icfm(plane) }), planeSpectrum.slice(0, 6));
    const fixed = range(0, 900).filter((i) => i < 30 || i % 30 === 0);
    expectValues(eigenpairs(operatorOf(plane), { count: 4, fixed }), poissonSpectrum(29, 2).slice(0, 4));
  });

  it("is refused if it is not symmetric, or if its entries are needed", () => {
    const shift = { n: 9, multiply: (x, y) => x.forEach((value, i) => (y[i] = value + (x[i + 1] ?? 0))) };
    expect(() => eigenpairs(shift, { count: 1 })).toThrow(/not symmetric/);
    expect(() => eigenpairs(operatorOf(plane), { count: 1, near: 1 })).toThrow(/"near" needs a factor/);
    expect(() => eigenpairs(operatorOf(plane), { count: 1, preconditioner: "icfm" })).toThrow(/no entries/);
  });
});

describe.each([
  ["Lanczos", plane, {}],
  ["LOBPCG", plane, { preconditioner: "icfm" }],
  ["products", operatorOf(plane), {}],
])("a starting guess for %s", (_, A, options) => {
  const cold = eigenpairs(A, { ...options, count: 8 });

  it("saves iterations", () => {
    const warm = eigenpairs(A, { ...options, count: 8, x0: cold.vectors });
    expectValues(warm, planeSpectrum.slice(0, 8));
    expect(warm.iterations).toBeLessThan(0.7 * cold.iterations);
  });

  it("does no harm if it is made of other eigenvectors, or of zeros", () => {
    for (const x0 of [cold.vectors.slice(4), cold.vectors[5], [ones(900), ones(900), new Float64Array(900)]])
      expectValues(eigenpairs(A, { ...options, count: 3, x0 }), planeSpectrum.slice(0, 3));
    expect(() => eigenpairs(A, { ...options, count: 3, x0: [ones(900), [1]] })).toThrow(/x0\[1\]/);
  });
});

describe("a Hermitian matrix", () => {
  const embedded = (re, im) => [
    ...re.map((row, i) => [...row, ...im[i].map((b) => -b)]),
    ...re.map((row, i) => [...im[i], ...row]),
  ];
  const complex = (re, im) => ({ real: generalFromDense(re), imaginary: generalFromDense(im) });

  it("matches a dense oracle, with orthonormal vectors", () => {
    for (const seed of seeds(60)) {
      const { integer, mirrored, gram, choice, random } = draws(seed);
      const n = integer(1, 14);
      const [count, near] = [integer(1, n), 4 * random() - 2];
      const zeros = range(0, n).map(() => Array(n).fill(0));
      const identity = zeros.map((row, i) => row.map((_, j) => Number(i === j)));
      const K = choice([mirrored(n, 1), mirrored(n, -1)], [gram(n, 1, 2), zeros]);
      const M = choice(undefined, [gram(n, n, 2 * n), mirrored(n, -1)]);
      const [k, m] = [embedded(...K), embedded(...(M ?? [identity, zeros]))];
      const spectrum = spectrumOf(k, m).filter((_, j) => j % 2);
      const [options, expected] = choice(
        [{}, spectrum.slice(0, count)],
        [{ which: "largest" }, spectrum.slice(-count)],
        [{ near }, nearest(spectrum, near, count)],
      );
      const result = eigenpairs(complex(...K), { count, mass: M && complex(...M), ...options });
      expect(result.status, `seed ${seed}`).toBe("converged");
      expectValues(result, expected, norm(spectrum));
      const vectors = result.vectors.map(({ real, imaginary }) => [...real, ...imaginary]);
      const turned = result.vectors.map(({ real, imaginary }) => [...imaginary.map((y) => -y), ...real]);
      vectors.forEach((v, j) => {
        const Mv = m.map((row) => dot(row, v));
        expect(norm(k.map((row, i) => dot(row, v) - expected[j] * Mv[i]))).toBeLessThanOrEqual(1e-7 * norm(k.flat()));
        expect(norm([...vectors, ...turned].map((w, i) => dot(w, Mv) - Number(i === j)))).toBeLessThan(1e-10);
      });
    }
  });

  it("of a ring around a magnetic flux has its known levels", () => {
    const [n, phase] = [200, 0.004];
    const hop = (forward, back) =>
      range(0, n).map((i) => range(0, n).map((j) => ((i + 1) % n === j ? forward : (j + 1) % n === i ? back : 0)));
    const H = complex(hop(-Math.cos(phase), -Math.cos(phase)), hop(-Math.sin(phase), Math.sin(phase)));
    const levels = range(0, n)
      .map((k) => -2 * Math.cos((2 * Math.PI * k) / n + phase))
      .sort((a, b) => a - b);
    expectValues(eigenpairs(H, { count: 5 }), levels.slice(0, 5));
    expectValues(eigenpairs(H, { count: 5, which: "largest", mass: fromDiagonal(ones(n)) }), levels.slice(-5));
    expectValues(
      eigenpairs(H, { count: 2, fixed: [7] }),
      [1, 2].map((k) => -2 * Math.cos((Math.PI * k) / n)),
    );
    expect(() => eigenpairs(H, { count: 201 })).toThrow(/"count" is 201, but a matrix of order 200/);
  });

  it("must not be complex symmetric", () => {
    expect(() => eigenpairs(complex([[1]], [[1]]), { count: 1 })).toThrow(/must be Hermitian/);
  });
});
