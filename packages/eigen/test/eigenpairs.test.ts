import { eigenpairs } from "@ichol/eigen";
import { elasticity3d, elasticity3dMass, poisson2d, poisson3d } from "@ichol/gallery";
import { icfm } from "@ichol/icfm";
import {
  cotangentLaplacian,
  fromDense,
  fromDiagonal,
  graphLaplacian,
  linearCombination,
  massMatrix,
  multiply,
  submatrix,
  weldVertices,
} from "@ichol/sparse";
import { ones, randomDefiniteRows, randomVector } from "@ichol/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range, spectrumOf } from "./dense.js";
import { expectEigenpairs, nearest, poissonSpectrum, shifted, sphereTriangles } from "./problems.js";

const [plane, planeSpectrum] = [poisson2d(30), poissonSpectrum(30, 2)];
const [K, mass] = [elasticity3d(5, { clamped: false }), elasticity3dMass(5, { clamped: false })];
const face = range(0, 3 * 36);

describe.each([
  ["Lanczos", { method: "lanczos" }],
  ["LOBPCG with multigrid", { preconditioner: "multigrid" }],
])("%s", (_, method) => {
  it("finds the 20 lowest eigenvalues of the Poisson matrices, with their multiplicity", () => {
    const { confirmed } = expectEigenpairs(plane, method, planeSpectrum.slice(0, 20));
    expect(confirmed).toBe(method.method === "lanczos");
    expectEigenpairs(poisson3d(10), method, poissonSpectrum(10, 3).slice(0, 20));
  });

  it("finds the spherical harmonics", () => {
    const mesh = weldVertices(sphereTriangles(16));
    const expected = [0, 1, 2, 3].flatMap((l) => Array(2 * l + 1).fill(l * (l + 1)));
    expectEigenpairs(cotangentLaplacian(mesh), { ...method, mass: massMatrix(mesh) }, expected, 0.03);
  });

  it("finds six zeros of a free block, also with a lumped mass that has zeros", () => {
    const lumped = multiply(mass, ones(K.n)).map((value, i) => (Math.floor(i / 3) % 5 ? 0 : value));
    for (const M of [mass, lumped]) {
      const { values } = expectEigenpairs(K, { ...method, count: 9, mass: M, coordinates: K.coordinates });
      expect(values.filter((value) => Math.abs(value) < 1e-10 * values[6])).toHaveLength(6);
    }
    expect(eigenpairs(K, { ...method, count: 3, mass, near: 0 }).status).toBe("converged");
  });

  it("gives the same modes for supports that are removed, fixed, or imposed by a penalty", () => {
    const free = range(face.length, K.n);
    const { values } = expectEigenpairs(submatrix(K, free), { count: 5, mass: submatrix(mass, free) });
    expectEigenpairs(K, { ...method, mass, fixed: { indices: face, values: 1 }, coordinates: K.coordinates }, [
      ...values,
    ]);
    const supports = fromDiagonal(ones(K.n).fill(0, face.length));
    for (const penalty of [1e22, 1e40])
      expectEigenpairs(linearCombination(1, K, penalty, supports), { ...method, mass }, [...values]);
  });

  it("finds a zero for each of many separate parts", () => {
    const edges = range(0, 400).flatMap((i) => (i % 20 < 19 ? [i, i + 1] : []));
    const expected = [...Array(20).fill(0), ...Array(3).fill(4 * Math.sin(Math.PI / 40) ** 2)];
    expectEigenpairs(graphLaplacian({ n: 400, edges }), method, expected);
  });

  it.each([
    [-1, 0],
    [1, -4],
    [1, -0.05],
    [1, 1000],
    [1e-20, 0],
  ])("finds the lowest of %d·A + %d·I", (a, b) => {
    const spectrum = planeSpectrum.map((value) => a * value + b).sort((x, y) => x - y);
    expectEigenpairs(shifted(a, plane, b), method, spectrum.slice(0, 4));
  });

  it("matches a dense oracle on small random pencils", () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 14 }),
      fc.nat(),
      fc.nat(),
      fc.constantFrom(0, 0, 1),
      (n, seed, choice, shift) => {
        const stiffness = randomDefiniteRows(n, seed).map((row, i) =>
          row.map((value, j) => value - shift * Number(i === j)),
        );
        const inertia = randomDefiniteRows(n, seed + 1);
        const [A, M] = [stiffness, inertia].map((rows) => fromDense(rows, { stored: "lower" }));
        const [spectrum, count] = [spectrumOf(stiffness, inertia), 1 + (choice % n)];
        expectEigenpairs(A, { ...method, mass: M }, spectrum.slice(0, count), 1e-7);
        const near = 3 * randomVector(1, seed)[0];
        if (method.method) expectEigenpairs(A, { mass: M, near }, nearest(spectrum, near, count), 1e-7);
      },
    );
    fc.assert(property, { numRuns: 40 });
  });

  it("ends early when it is told to, and does not call that converged", () => {
    const options = { ...method, count: 6 };
    expect(eigenpairs(plane, { ...options, maxIterations: 3 })).toMatchObject({
      status: "max-iterations",
      confirmed: false,
    });
    expect(eigenpairs(plane, { ...options, onIteration: ({ iteration }) => iteration < 2 })).toMatchObject({
      status: "aborted",
      iterations: 2,
    });
  });

  it("does not trust eigenvalues that the rounding of a stiff link has spoilt", () => {
    const linked = linearCombination(1, plane, 1e17, graphLaplacian({ n: plane.n, edges: [464, 465] }));
    expect(eigenpairs(linked, { ...method, count: 3, maxIterations: 100 }).status).not.toBe("converged");
  });
});

describe("the eigenvalues near a value", () => {
  it.each([1, 3.97, 7.9, 100, -5, planeSpectrum[40]])("are found for %d", (near) => {
    expect(expectEigenpairs(plane, { near }, nearest(planeSpectrum, near, 6)).confirmed).toBe(true);
  });

  it("are found where the diagonal vanishes, and the eigenvalue occurs 30 times", () => {
    expectEigenpairs(plane, { near: 4 }, Array(30).fill(4));
  });

  it("need the complete factor", () => {
    expect(() => eigenpairs(plane, { count: 2, near: 1, preconditioner: "icfm" })).toThrow(/LOBPCG cannot be used/);
    expect(() => eigenpairs(plane, { count: 2, near: 1, maxMemory: 2e5 })).toThrow(/need the complete factor/);
  });
});

describe("eigenpairs", () => {
  it("turns to LOBPCG where the complete factor does not fit", () => {
    const result = expectEigenpairs(
      poisson3d(16),
      { near: 0, maxMemory: 2e6, threads: 2 },
      poissonSpectrum(16, 3).slice(0, 4),
    );
    expect(result.method).toBe("lobpcg");
  });

  it.each(["none", "jacobi", "cholesky", icfm(plane)])("takes the preconditioner %s", (preconditioner) => {
    expectEigenpairs(plane, { preconditioner }, planeSpectrum.slice(0, 3));
  });

  it("finds a whole spectrum, and that of a multiple of the identity", () => {
    expectEigenpairs(poisson2d(9), {}, poissonSpectrum(9, 2));
    expectEigenpairs(fromDiagonal(ones(100)), {}, Array(30).fill(1));
    expectEigenpairs(shifted(0, plane, 0), {}, [0, 0]);
  });

  it("leaves out an unused vertex, and takes Lagrange multipliers", () => {
    expectEigenpairs(
      fromDense([
        [2, 0, -1],
        [0, 0, 0],
        [-1, 0, 2],
      ]),
      { mass: [1, 0, 1] },
      [1, 3],
    );
    const constrained = fromDense([
      [2e11, -1e11, 0, 1],
      [-1e11, 2e11, -1e11, 0],
      [0, -1e11, 2e11, 0],
      [1, 0, 0, 0],
    ]);
    expect(expectEigenpairs(constrained, { mass: [1, 1, 1, 0] }, [1e11, 3e11]).notes).toEqual([]);
  });

  it("gives the same bits each time", () => {
    expect(eigenpairs(K, { count: 8, mass })).toEqual(eigenpairs(K, { count: 8, mass }));
  });

  it.each([
    [{ count: 901 }, /"count" is 901, but a matrix of order 900/],
    [{ count: 3, mass: ones(900).fill(0, 2) }, /at most 2 finite eigenvalues/],
    [{ mass: poisson2d(3) }, /"mass" must have the order of the stiffness matrix, 900, but it has order 9/],
    [{ mass: ones(900).fill(-1, 7, 8) }, /indefinite: M\[8,8\] = -1 is negative/],
    [{ mass: shifted(1, plane, -3.5) }, /indefinite: M\[2,1\] = -1 is too large/],
    [{ mass: shifted(1, plane, -0.021) }, /indefinite: vᵀMv is negative/],
    [{ fixed: [900] }, /fixed\[0\] is 900/],
    [{ count: undefined }, /"count" must be a whole number/],
  ])("names what is wrong with its options (%#)", (options, message) => {
    expect(() => eigenpairs(plane, { count: 1, ...options })).toThrow(message);
  });
});
