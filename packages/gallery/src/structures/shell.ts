import { numberThat, positive, positiveCount, readOptions, withDefault } from "@ichol/core/internal";
import { requireRoom } from "../columns.js";
import { u, v, w } from "./element.js";
import { facet } from "./facet.js";
import { type Element, type Structure, structureOf } from "./structure.js";

export interface ShellOptions {
  /** The angle of the arc in radians, from 0 for a flat plate to π. Default: 1. */
  readonly angle?: number;
  /** In metres. Default: 0.005. */
  readonly thickness?: number;
}

export interface Shell extends Structure {
  /** The surface, for drawing: three nodes a triangle, counterclockwise from above. */
  readonly triangles: Uint32Array;
}

const shellChecks = {
  angle: withDefault(
    1,
    numberThat("an angle from 0 to π", (x) => x >= 0 && x <= Math.PI),
  ),
  thickness: withDefault(0.005, positive),
};

/** The force in N that compresses the shell along x, and its weight in N. */
const [thrust, weight] = [100_000, 1000];

/** A node has this many bytes of the stiffness matrix. */
const bytesPerNode = 165 * 12;

/** Adds the share of the load that belongs to each corner of each of the size² facets. */
function loadOf(elements: readonly Element[], size: number): Float64Array {
  const load = new Float64Array(6 * (size + 1) ** 2);
  for (const node of elements.flatMap(({ nodes }) => nodes)) {
    load[6 * node + w] -= weight / (4 * size ** 2);
    if (node % (size + 1) === size) load[6 * node + u] -= thrust / (2 * size);
  }
  return load;
}

/**
 * A cylindrical panel of size² flat elements, 1 m along its axis x and 1 m along its arc. All four edges are supported
 * along z, the edge x = 0 also along x, and the edge y = 0 also along y. The load is 100 kN along −x on the edge x = 1,
 * and a weight of 1 kN.
 */
export function shell(size: number, options?: ShellOptions): Shell {
  const side = positiveCount(size, "size") + 1;
  const { angle, thickness } = readOptions("shell", options, shellChecks);
  requireRoom(`shell of size ${size}`, side ** 2 * bytesPerNode);
  const h = 1 / size;
  const coordinates = new Float64Array(3 * side ** 2);
  const elements: Element[] = [];
  const supports: number[] = [];
  for (let j = 0, y = 0, z = 0; j <= size; j++) {
    const slope = angle * (0.5 - (j + 0.5) * h);
    const [cos, sin] = [Math.cos(slope), Math.sin(slope)];
    const kind = facet(
      [
        [1, 0, 0],
        [0, cos, sin],
        [0, -sin, cos],
      ],
      h,
      h,
      thickness,
    );
    for (let i = 0, node = j * side; i <= size; i++, node++) {
      coordinates.set([i * h, y, z], 3 * node);
      if (i < size && j < size) elements.push({ nodes: [node, node + 1, node + side, node + side + 1], kind });
      if (i === 0) supports.push(6 * node + u);
      if (j === 0) supports.push(6 * node + v);
      if (i % size === 0 || j % size === 0) supports.push(6 * node + w);
    }
    [y, z] = [y + h * cos, z + h * sin];
  }
  return {
    ...structureOf(coordinates, elements),
    triangles: Uint32Array.from(elements.flatMap(({ nodes: [a, b, c, d] }) => [a, b, d, a, d, c])),
    supports: Int32Array.from(supports),
    load: loadOf(elements, size),
  };
}
