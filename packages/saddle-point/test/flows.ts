// Saddle-point problems: flows on a staggered grid in a box, whose lid is open unless it is `closed`, and a solid.
import { elasticity3d } from "@ichol/gallery";
import { fromDiagonal, fromTriplets, generalFromTriplets, saddlePointMatrix, submatrix } from "ichol";

const triplets = () => ({ rows: [], columns: [], values: [] });
const put = (list, i, j, value) => (list.rows.push(i), list.columns.push(j), list.values.push(value));

/**
 * For "stokes" A is the Laplacian, and for "darcy" a mass matrix. `weight` is the viscosity or the resistance at a place
 * in the unit box, `mass` is added to the diagonal of A, and C is `compressibility` times the identity.
 */
export function flow(
  kind,
  size,
  { dimension = 2, closed = false, mass = 0, compressibility = 0, weight = () => 1 } = {},
) {
  const cells = size ** dimension;
  const axes = [...Array(dimension).keys()];
  const at = (cell, axis) => Math.floor(cell / size ** axis) % size;
  // The face of a cell in the direction of an axis has an unknown unless it is a wall.
  const faces = new Int32Array(dimension * cells).fill(-1);
  let n = 0;
  for (const axis of axes) {
    const isOpen = !closed && axis === dimension - 1;
    for (let cell = 0; cell < cells; cell++) if (isOpen || at(cell, axis) < size - 1) faces[axis * cells + cell] = n++;
  }
  const [A, B] = [triplets(), triplets()];
  faces.forEach((u, place) => {
    if (u < 0) return;
    const [axis, cell] = [Math.floor(place / cells), place % cells];
    const w = weight(...axes.map((a) => at(cell, a) / size));
    put(A, u, u, mass);
    put(B, cell, u, 1);
    if (at(cell, axis) < size - 1) put(B, cell + size ** axis, u, -1);
    for (const along of kind === "stokes" ? axes : [axis]) {
      const next = at(cell, along) < size - 1 ? faces[place + size ** along] : -1;
      const [own, between] = kind === "stokes" ? [w, -w] : [w / 3, w / 6];
      put(A, u, u, at(cell, along) === 0 ? 2 * own : own);
      if (next < 0) continue;
      put(A, next, next, own);
      put(A, next, u, between);
    }
  });
  return saddlePointMatrix(
    fromTriplets({ n, ...A, stored: "lower" }),
    generalFromTriplets({ shape: [cells, n], ...B }),
    fromDiagonal(new Float64Array(cells).fill(compressibility)),
  );
}

/** A steel cube of size³ bricks, with a pressure for each eight that keeps their volume, up to `compressibility`. */
export function mixedSolid(size, compressibility) {
  const A = elasticity3d(size);
  const [B, half] = [triplets(), size / 2];
  for (let first = 0; first < A.n; first += 3) {
    const node = Array.from(A.coordinates.subarray(first, first + 3), (x) => Math.round(size * x));
    for (let corner = 0; corner < 8; corner++) {
      const brick = node.map((k, axis) => k - ((corner >> axis) & 1));
      if (brick.some((k) => k < 0 || k >= size)) continue;
      const cell = brick.reduce((cell, k) => half * cell + (k >> 1), 0);
      for (const axis of [0, 1, 2]) put(B, cell, first + axis, (node[axis] > brick[axis] ? 1 : -1) / (4 * size ** 2));
    }
  }
  const C = fromDiagonal(new Float64Array(half ** 3).fill(compressibility / half ** 3));
  return { K: saddlePointMatrix(A, generalFromTriplets({ shape: [C.n, A.n], ...B }), C), coordinates: A.coordinates };
}

/** sign·U·K·U for the diagonal U of `units`. */
export function inUnits(K, units, sign = 1) {
  const values = K.values.slice();
  for (let j = 0; j < K.n; j++) {
    for (let k = K.columnStart[j]; k < K.columnStart[j + 1]; k++) values[k] *= sign * units[j] * units[K.rowIndex[k]];
  }
  return { ...K, values };
}

/** K with its last m rows spread evenly among the others, and the old number of each row. */
export function interleaved(K, m) {
  const position = (i) => (i < K.n - m ? i / (K.n - m) : (i - K.n + m) / m);
  const order = [...Array(K.n).keys()].sort((i, j) => position(i) - position(j));
  return { K: submatrix(K, order), order };
}
