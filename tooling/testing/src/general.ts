// Seeded matrices that are not symmetric.
import type { SparseMatrix } from "@ichol/core";
import { seededRandom } from "@ichol/core/internal";
import { generalFromTriplets } from "@ichol/sparse";

export type Triplet = readonly [row: number, column: number, value: number];

/** The square matrix of some entries. Those in one place are added. */
export function matrixOf(n: number, entries: readonly Triplet[]): SparseMatrix {
  const [rows, columns, values] = [0, 1, 2].map((part) => entries.map((entry) => entry[part]));
  return generalFromTriplets({ shape: [n, n], rows, columns, values });
}

export function entriesIn({ columns, columnStart, rowIndex, values }: SparseMatrix): Triplet[] {
  const entries: Triplet[] = [];
  for (let j = 0; j < columns; j++)
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) entries.push([rowIndex[k], j, values[k]]);
  return entries;
}

export function shuffled(n: number, random: () => number): number[] {
  const order = Array.from({ length: n }, (_, i) => i);
  for (let i = n - 1; i > 0; i--) {
    const other = Math.floor(random() * (i + 1));
    [order[i], order[other]] = [order[other], order[i]];
  }
  return order;
}

/** About `perColumn` entries in each column, and one more in the places of a random permutation. */
export function randomGeneral(n: number, perColumn: number, seed: number): SparseMatrix {
  const random = seededRandom(seed);
  const index = (): number => Math.floor(n * random());
  const entries = shuffled(n, random).map((i, j): Triplet => [i, j, (random() < 0.5 ? -1 : 1) * (0.5 + random())]);
  for (let k = 0; k < perColumn * n; k++) entries.push([index(), index(), 2 * random() - 1]);
  return matrixOf(n, entries);
}

/**
 * −Δu + wind·∇u by central differences on a grid of unit cells. With `isClosed` nothing leaves, so each row sums to zero.
 */
export function convection(shape: readonly number[], wind: number, isClosed = false): SparseMatrix {
  const n = shape.reduce((product, count) => product * count, 1);
  const entries: Triplet[] = [];
  for (let i = 0; i < n; i++) {
    for (let axis = 0, step = 1; axis < shape.length; step *= shape[axis++]) {
      for (const side of [-1, 1]) {
        const place = (Math.floor(i / step) % shape[axis]) + side;
        const isInside = place >= 0 && place < shape[axis];
        const weight = 1 - (side * wind) / (2 + axis);
        if (isInside) entries.push([i, i + side * step, -weight]);
        if (isInside || !isClosed) entries.push([i, i, weight]);
      }
    }
  }
  return matrixOf(n, entries);
}

/**
 * Modified nodal analysis of a circuit whose parts mostly join nearby nodes: resistors over four decades, transistors'
 * transconductances, and a voltage source for every 50 nodes. Another `time` changes the values, and not the pattern.
 */
export function circuit(nodes: number, seed: number, time = 0): SparseMatrix {
  const random = seededRandom(seed);
  const entries: Triplet[] = [];
  const conductance = (): number => 10 ** (-5 + 4 * random() + 0.5 * Math.sin(time + 7 * random()));
  const earlier = (i: number): number => Math.max(0, i - Math.ceil(random() ** -1.2));
  const join = (a: number, b: number, g: number): unknown => entries.push([a, a, g], [b, b, g], [a, b, -g], [b, a, -g]);
  for (let i = 0; i < nodes; i++) {
    entries.push([i, i, conductance() / 100]);
    if (i === 0) continue;
    join(i, earlier(i), conductance());
    if (random() < 0.5) join(i, earlier(i), conductance());
    if (random() > 0.3) continue;
    const [gate, source, g] = [earlier(i), earlier(i), conductance()];
    entries.push([i, gate, g], [i, source, -g], [source, gate, -g], [source, source, g]);
  }
  const sources = Math.ceil(nodes / 50);
  for (let k = 0; k < sources; k++) entries.push([nodes + k, 50 * k, 1], [50 * k, nodes + k, 1]);
  return matrixOf(nodes + sources, entries);
}
