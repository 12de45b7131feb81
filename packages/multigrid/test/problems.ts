import type { Preconditioner, SymmetricMatrix } from "@ichol/core";
import { seededRandom } from "@ichol/core/internal";
import { fromElements, fromTriplets, graphLaplacian, submatrix } from "@ichol/sparse";
import { product, randomVector } from "@ichol/testing";

export function dot(x: ArrayLike<number>, y: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/** A with each stored entry replaced. */
export function mapEntries(A: SymmetricMatrix, map: (i: number, j: number, value: number) => number): SymmetricMatrix {
  const { n, columnStart, rowIndex } = A;
  const values = A.values.slice();
  for (let j = 0; j < n; j++) {
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) values[k] = map(rowIndex[k], j, values[k]);
  }
  return { n, columnStart, rowIndex, values };
}

/** A without its supports: the diagonal is changed so that each row sums to zero. */
export function floating(A: SymmetricMatrix): SymmetricMatrix {
  const sums = product(A, new Float64Array(A.n).fill(1));
  return mapEntries(A, (i, j, value) => (i === j ? value - sums[i] : value));
}

/** Units from 1e-8 to 1e8. */
export function randomUnits(n: number): Float64Array {
  const random = seededRandom(5);
  return Float64Array.from({ length: n }, () => 1e8 ** (2 * random() - 1));
}

export function inUnits(A: SymmetricMatrix, units: ArrayLike<number>): SymmetricMatrix {
  return mapEntries(A, (i, j, value) => units[i] * value * units[j]);
}

/** The six rigid-body modes of nodes in space. */
export function rigidModes(coordinates: Float64Array): Float64Array[] {
  const translation = (axis: number) => coordinates.map((_, i) => Number(i % 3 === axis));
  const rotation = (axis: number) =>
    coordinates.map((_, i) => {
      const [node, turn] = [i - (i % 3), (i + 3 - axis) % 3];
      return turn === 0 ? 0 : turn === 1 ? -coordinates[node + ((axis + 2) % 3)] : coordinates[node + ((axis + 1) % 3)];
    });
  return [0, 1, 2].flatMap((axis) => [translation(axis), rotation(axis)]);
}

/**
 * Flexible CG, written out here, on a system with a known solution, until rᵀ·M⁻¹·r has fallen by 1e-18. The error is
 * the largest in any unknown, each in its own `units`.
 */
export function converge(A: SymmetricMatrix, M: Preconditioner, units?: ArrayLike<number>) {
  const expected = randomVector(A.n, 3).map((value, i) => (value + Math.sin((5 * i) / A.n)) / (units?.[i] ?? 1));
  const [r, x] = [product(A, expected), new Float64Array(A.n)];
  let [p, q, curvature, first, iterations] = [x, x, 1, 0, 0];
  for (; iterations < 200; iterations++) {
    const z = Float64Array.from(M.apply(r) as Float64Array);
    const rho = dot(r, z);
    first ||= rho;
    if (Math.abs(rho / first) < 1e-18) break;
    const beta = -dot(z, q) / curvature;
    p = z.map((value, i) => value + beta * p[i]);
    q = product(A, p);
    curvature = dot(p, q);
    for (let i = 0; i < A.n; i++) [x[i], r[i]] = [x[i] + (rho / curvature) * p[i], r[i] - (rho / curvature) * q[i]];
  }
  const error = x.reduce((most, value, i) => Math.max(most, Math.abs(value - expected[i]) * (units?.[i] ?? 1)), 0);
  return { iterations, error, largest: x.reduce((most, value) => Math.max(most, Math.abs(value)), 0) };
}

/** A grounded network on a grid of `side` × `side` crossings: a random spanning tree, and some further roads. */
export function roads(side: number, seed: number, further = 0.35): SymmetricMatrix {
  const random = seededRandom(seed);
  const edges: number[] = [];
  for (let i = 1; i < side * side; i++) {
    const steps = [1, side].filter((step) => Math.floor(i / step) % side > 0);
    const chosen = steps[Math.floor(random() * steps.length)];
    for (const step of steps) if (step === chosen || random() < further) edges.push(i, i - step);
  }
  const weights = Array.from({ length: edges.length / 2 }, () => 0.5 + random());
  const A = graphLaplacian({ n: side * side, edges, weights });
  A.values[0] += 1;
  return A;
}

const corners = [0, 1, 2, 3, 4, 5, 6, 7];
const axes = [0, 1, 2];
const bit = (corner: number, axis: number) => (corner >> axis) & 1;

/** ∫ ∂ₚφₐ·∂_qφ_b over a trilinear brick with the given sides, per unit of volume. */
function gradientProduct(sides: number[], a: number, p: number, b: number, q: number): number {
  const slope = (corner: number, axis: number) => (2 * bit(corner, axis) - 1) / sides[axis];
  return axes.reduce((product, axis) => {
    if (axis === p && axis === q) return product * slope(a, axis) * slope(b, axis);
    if (axis === p || axis === q) return (product * slope(axis === p ? a : b, axis)) / 2;
    return product / (bit(a, axis) === bit(b, axis) ? 3 : 6);
  }, 1);
}

/** `cells`³ bricks with `size` unknowns a node, fixed on the face x = 0. */
function assembleBricks(cells: number, size: number, matrixOf: () => number[][]): SymmetricMatrix {
  const side = cells + 1;
  const elements = Array.from({ length: cells ** 3 }, (_, cell) => {
    const place = axes.map((axis) => Math.floor(cell / cells ** (2 - axis)) % cells);
    const nodes = corners.map((corner) =>
      axes.reduce((node, axis) => node * side + place[axis] + bit(corner, axis), 0),
    );
    return { indices: nodes.flatMap((node) => axes.slice(0, size).map((c) => size * node + c)), matrix: matrixOf() };
  });
  const free = Array.from({ length: size * cells * side * side }, (_, k) => size * side * side + k);
  return submatrix(fromElements({ n: size * side ** 3, elements }), free);
}

/** Diffusion on trilinear bricks. */
export function bricks(cells: number, sides: number[]): SymmetricMatrix {
  const matrix = corners.map((a) =>
    corners.map((b) => axes.reduce((sum, p) => sum + gradientProduct(sides, a, p, b, p), 0)),
  );
  return assembleBricks(cells, 1, () => matrix);
}

/** A solid of trilinear bricks, each with the shear modulus that `modulus` gives next, and `lambda` times that. */
export function solidBricks(cells: number, sides: number[], modulus = () => 1, lambda = 1.5) {
  const unknowns = corners.flatMap((corner) => axes.map((axis) => [corner, axis]));
  const unit = unknowns.map(([a, p]) =>
    unknowns.map(([b, q]) => {
      const trace = p === q ? axes.reduce((sum, r) => sum + gradientProduct(sides, a, r, b, r), 0) : 0;
      return lambda * gradientProduct(sides, a, p, b, q) + gradientProduct(sides, a, q, b, p) + trace;
    }),
  );
  const K = assembleBricks(cells, 3, () => {
    const factor = modulus();
    return unit.map((row) => row.map((value) => factor * value));
  });
  const side = cells + 1;
  const coordinates = new Float64Array(K.n).map(
    (_, i) => sides[i % 3] * (Math.floor(i / 3 / side ** (2 - (i % 3))) % side),
  );
  return { ...K, coordinates };
}

/** A with a penalty, `weight` times its first entry, on the combination `coefficients` of each list of unknowns. */
export function withTies(
  A: SymmetricMatrix,
  ties: number[][],
  coefficients: number[],
  weight: number,
): SymmetricMatrix {
  const [rows, columns, values]: number[][] = [[], [], []];
  const put = (i: number, j: number, value: number) => (rows.push(i), columns.push(j), values.push(value));
  mapEntries(A, put);
  for (const tie of ties) {
    tie.forEach((i, a) =>
      tie.forEach((j, b) => i >= j && put(i, j, weight * A.values[0] * coefficients[a] * coefficients[b])),
    );
  }
  return fromTriplets({ n: A.n, rows, columns, values, stored: "lower" });
}
