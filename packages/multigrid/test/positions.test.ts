import { bracket, elasticity3d, poisson3d } from "@ichol/gallery";
import { fromTriplets, submatrix } from "@ichol/sparse";
import { expect, it } from "vitest";
import { multigrid } from "../src/index.js";
import { converge, rigidModes } from "./problems.js";
import { quadraticBar } from "./tetrahedra.js";

it("finds the rotations of a slender solid without its coordinates", () => {
  const model = bracket(5);
  const held = new Set(model.supports);
  const free = Array.from({ length: model.n }, (_, i) => i).filter((i) => !held.has(i));
  const K = submatrix(model.stiffness(), free);
  const coordinates = Float64Array.from(free, (i) => model.coordinates[i]);
  const translations = rigidModes(coordinates).filter((_, k) => k % 2 === 0);
  const [given, estimated, without] = [{ coordinates }, {}, { nearNullSpace: translations }].map((options) =>
    converge(K, multigrid(K, { cycle: "k", ...options })),
  );
  expect(estimated.error).toBeLessThan(1e-5);
  expect(estimated.iterations).toBeLessThan(1.3 * given.iterations);
  expect(estimated.iterations).toBeLessThan(0.6 * without.iterations);
});

it.each([
  [0.2, 3],
  [0.25, 3],
  [0.3, 3],
  [0.3, 4],
])("mirrors no part of a quadratic mesh with a distortion of %f (seed %i)", (distortion, seed) => {
  const { K, coordinates } = quadraticBar([20, 4, 4], distortion, seed);
  const [given, estimated] = [{ coordinates }, {}].map((options) =>
    converge(K, multigrid(K, { cycle: "k", ...options })),
  );
  expect(estimated.error).toBeLessThan(1e-5);
  expect(estimated.iterations).toBeLessThan(1.8 * given.iterations);
});

it("finds the rotation of a plane truss", () => {
  const [length, height] = [150, 6];
  const entries = Array.from({ length: 2 * height }, (_, i) => [i, i, 1e20]);
  const coordinates = Array.from({ length: length * height }, (_, node) => {
    const column = Math.floor(node / height);
    return [0.87 * column, (node % height) + (column % 2) / 2];
  });
  coordinates.forEach((p, a) =>
    coordinates.slice(a + 1, a + 2 * height).forEach((q, k) => {
      const d = [p[0] - q[0], p[1] - q[1]];
      if (Math.hypot(...d) > 1.1) return;
      const bar = [0, 1].flatMap((c) => [
        [2 * a + c, d[c]],
        [2 * (a + 1 + k) + c, -d[c]],
      ]);
      for (const [i, u] of bar) for (const [j, v] of bar) entries.push([i, j, u * v]);
    }),
  );
  const [rows, columns, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  const K = fromTriplets({ n: 2 * coordinates.length, rows, columns, values });
  const units = Array.from({ length: K.n }, (_, i) => (i < 2 * height ? 1e10 : 1));
  const [given, estimated] = [{ coordinates }, {}].map((options) =>
    converge(K, multigrid(K, { blockSize: 2, ...options }), units),
  );
  expect(estimated.iterations).toBeLessThanOrEqual(given.iterations + 3);
});

/** A box of multilinear elements with the given sides, with λ = 1.5·μ, and held by a penalty at x = 0. */
function box(cells, sides) {
  const d = cells.length;
  const axes = cells.map((_, a) => a);
  const strides = axes.map((a) => cells.slice(0, a).reduce((stride, count) => stride * (count + 1), 1));
  const points = Array.from({ length: strides[d - 1] * (cells[d - 1] + 1) }, (_, node) =>
    axes.map((a) => Math.floor(node / strides[a]) % (cells[a] + 1)),
  );
  const slope = (corner, a) => ((corner >> a) & 1 ? 1 : -1) / sides[a];
  /** The mean of ∂ₚ of corner u's shape function times ∂q of corner v's. */
  const mean = (u, p, v, q) =>
    axes.reduce(
      (value, a) => value * (a === p && a === q ? 1 : a === p || a === q ? 1 / 2 : ((u ^ v) >> a) & 1 ? 1 / 6 : 1 / 3),
      slope(u, p) * slope(v, q),
    );
  const unknowns = Array.from({ length: d * 2 ** d }, (_, k) => [Math.floor(k / d), k % d]);
  const offset = ([corner, p]) => axes.reduce((sum, a) => sum + ((corner >> a) & 1) * d * strides[a], p);
  const element = unknowns.flatMap(([u, p]) =>
    unknowns.map(([v, q]) => {
      const gradients = p === q ? axes.reduce((sum, a) => sum + mean(u, a, v, a), 0) : 0;
      return [offset([u, p]), offset([v, q]), 1.5 * mean(u, p, v, q) + mean(u, q, v, p) + gradients];
    }),
  );
  const lower = element.filter(([i, j]) => i >= j);
  const entries = points.flatMap((point, node) => [
    ...(point[0] === 0 ? axes.map((p) => [d * node + p, d * node + p, 1e20]) : []),
    ...(axes.every((a) => point[a] < cells[a]) ? lower.map(([i, j, k]) => [d * node + i, d * node + j, k]) : []),
  ]);
  const [rows, columns, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return {
    K: fromTriplets({ n: d * points.length, rows, columns, values, stored: "lower" }),
    coordinates: points.flatMap((point) => point.map((x, a) => x * sides[a])),
    units: points.flatMap((point) => axes.map(() => (point[0] === 0 ? 1e10 : 1))),
  };
}

it.each([
  ["long cells in the plane", [100, 16], [2.5, 1]],
  ["long cells in space", [30, 8, 8], [2.5, 1, 1]],
])("finds the rotations of a solid of %s", (_, cells, sides) => {
  const { K, coordinates, units } = box(cells, sides);
  const [given, estimated] = [{ coordinates }, {}].map((options) =>
    converge(K, multigrid(K, { cycle: "k", ...options }), units),
  );
  expect(estimated.error).toBeLessThan(1e-5);
  expect(estimated.iterations).toBeLessThan(1.8 * given.iterations);
});

it("keeps to the translations if the blocks are not a solid's", () => {
  expect(multigrid(elasticity3d(6)).levels[1].blockSize).toBe(6);
  expect(multigrid(poisson3d(12), { blockSize: 3 }).levels[1].blockSize).toBe(3);
});
