export type Vector = readonly [number, number, number];

/** Triangles to draw, with y upwards. */
export interface Surface {
  /** x, y and z of each vertex. */
  readonly positions: Float32Array;
  readonly triangles: Uint32Array;
}

/** The surface of a solid, without the nodes inside it. */
export interface Boundary extends Surface {
  /** The solid's node at each vertex. */
  readonly nodes: Uint32Array;
}

/** The part of a field that belongs to the given nodes. The field has `width` numbers a node. */
export function restrict(field: ArrayLike<number>, nodes: Uint32Array, width = 1): Float32Array {
  return new Float32Array(width * nodes.length).map(
    (_, k) => field[width * nodes[Math.floor(k / width)] + (k % width)],
  );
}

export function boundaryOf(solid: { readonly coordinates: Float64Array; readonly triangles: Uint32Array }): Boundary {
  const nodes = Uint32Array.from(new Set(solid.triangles));
  const vertexOf = new Uint32Array(solid.coordinates.length / 3);
  nodes.forEach((node, vertex) => (vertexOf[node] = vertex));
  const triangles = solid.triangles.map((node) => vertexOf[node]);
  return { nodes, positions: restrict(solid.coordinates, nodes, 3), triangles };
}

/** The lengths of some vectors, which are given as x, y and z of each. */
export function lengthsOf(vectors: Float32Array): Float32Array {
  return new Float32Array(vectors.length / 3).map((_, k) =>
    Math.hypot(vectors[3 * k], vectors[3 * k + 1], vectors[3 * k + 2]),
  );
}

export function largest(values: Float32Array | Float64Array): number {
  let most = -Infinity;
  for (const value of values) most = Math.max(most, value);
  return most;
}

export function longest(vectors: Float32Array): number {
  return largest(lengthsOf(vectors));
}

export function pointAt(positions: ArrayLike<number>, vertex: number): Vector {
  return [positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]];
}

export function nearestVertex(positions: ArrayLike<number>, [x, y, z]: Vector): number {
  let [nearest, least] = [0, Infinity];
  for (let k = 0; k < positions.length; k += 3) {
    const squared = (positions[k] - x) ** 2 + (positions[k + 1] - y) ** 2 + (positions[k + 2] - z) ** 2;
    if (squared < least) [nearest, least] = [k / 3, squared];
  }
  return nearest;
}

/** The stress at which to end a colour scale. A few nodes in a sharp corner lie above it, and would leave the rest dark. */
export function highStress(stress: Float32Array): number {
  return stress.slice().sort()[Math.floor(0.985 * stress.length)];
}
