import { eigenpairs } from "@ichol/eigen";
import { fromDiagonal, linearCombination } from "@ichol/sparse";
import { norm, ones, product } from "@ichol/testing";
import { expect } from "vitest";
import { dot } from "./dense.js";

/** a·K + b·I. */
export const shifted = (a, K, b) => linearCombination(a, K, b, fromDiagonal(ones(K.n)));

/** The eigenvalues of the Poisson matrix on a grid with this side, in ascending order. */
export function poissonSpectrum(side, dimensions) {
  const line = Array.from({ length: side }, (_, k) => 4 * Math.sin(((k + 1) * Math.PI) / (2 * side + 2)) ** 2);
  const sums =
    dimensions === 1 ? line : poissonSpectrum(side, dimensions - 1).flatMap((sum) => line.map((value) => sum + value));
  return sums.sort((a, b) => a - b);
}

export function nearest(values, target, count) {
  return [...values]
    .sort((a, b) => Math.abs(a - target) - Math.abs(b - target))
    .slice(0, count)
    .sort((a, b) => a - b);
}

/** An octahedron whose faces are cut into side² triangles each, on the unit sphere. Its vertices are not yet shared. */
export function sphereTriangles(side) {
  const positions = [];
  for (let octant = 0; octant < 8; octant++) {
    const add = (i, j) =>
      [i, j, side - i - j].forEach((x, axis, all) =>
        positions.push(((octant >> axis) & 1 ? -x : x) / Math.hypot(...all)),
      );
    for (let i = 0; i < side; i++) {
      for (let j = 0; i + j < side; j++) {
        const corners = [
          [i, j],
          [i + 1, j],
          [i, j + 1],
          ...(i + j + 1 < side
            ? [
                [i + 1, j],
                [i + 1, j + 1],
                [i, j + 1],
              ]
            : []),
        ];
        for (const corner of corners) add(...corner);
      }
    }
  }
  return { positions, indices: Array.from({ length: positions.length / 3 }, (_, k) => k) };
}

/** Finds eigenpairs, and checks their values, and by the definitions their residuals and their orthonormality. */
export function expectEigenpairs(K, options, expected, tolerance = 1e-8) {
  const result = eigenpairs(K, { count: expected?.length, ...options });
  const { status, values, vectors } = result;
  expect(status).toBe("converged");
  expect(values).toHaveLength(options.count ?? expected.length);
  const size = Math.max(...[...values, ...(expected ?? [])].map(Math.abs));
  expected?.forEach((value, k) =>
    expect(Math.abs(values[k] - value)).toBeLessThanOrEqual(tolerance * (Math.abs(value) || size || 1)),
  );

  const M = options.mass?.n ? options.mass : fromDiagonal(options.mass ?? ones(K.n));
  const isFixed = new Set(options.fixed?.indices ?? options.fixed ?? []);
  vectors.forEach((v, k) => {
    const Mv = product(M, v);
    const r = product(K, v).map((value, i) => (isFixed.has(i) ? v[i] : value - values[k] * Mv[i]));
    // The rows of a penalty magnify rounding errors.
    const free = r.filter((_, i) => K.values[K.columnStart[i]] < 1e19);
    expect(norm(free)).toBeLessThanOrEqual(1e-6 * (size || 1) * norm(Mv));
    expect(norm(vectors.map((w, j) => dot(w, Mv) - Number(j === k)))).toBeLessThan(1e-10);
  });
  return result;
}
