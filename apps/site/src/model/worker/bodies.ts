// The gallery's models, each with a surface to draw.
import { bracket, type Bracket, frame, shell, type Structure } from "ichol/gallery";
import { Vector3 } from "three";
import { type Boundary, boundaryOf, pointAt, restrict, type Vector } from "../../drawing/surface.js";
import type { StructureName } from "../structures.js";

export interface Body {
  readonly model: Bracket | Structure;
  /** The unknowns of a node. The first three are its displacements. */
  readonly blockSize: number;
  /** The model's axis along each axis of the picture. */
  readonly axes: Vector;
  readonly boundary: Boundary;
  /** Whether the triangles pair up into the faces of elements. */
  readonly hasFaces: boolean;
  /** Which of the structure's named supports a supported node belongs to. */
  supportOf(node: number): number;
}

const [storeys, memberWidth] = [3, 0.26];
const zUpwards: Vector = [1, 2, 0];

function turned(coordinates: Float64Array): Float64Array {
  return coordinates.map((_, k) => coordinates[k - (k % 3) + zUpwards[k % 3]]);
}

/** Each line as a square tube, whose ends move with the line's nodes. */
function tubesOf(coordinates: Float64Array, lines: Uint32Array): Boundary {
  const nodes = new Uint32Array(4 * lines.length).map((_, vertex) => lines[vertex >> 2]);
  const positions = restrict(coordinates, nodes, 3);
  const triangles: number[] = [];
  for (let first = 0; first < nodes.length; first += 8) {
    const along = new Vector3(...pointAt(positions, first + 4))
      .sub(new Vector3(...pointAt(positions, first)))
      .normalize();
    const corner = new Vector3().addScalar(memberWidth / 2).projectOnPlane(along);
    for (let k = 0; k < 4; k++, corner.applyAxisAngle(along, Math.PI / 2)) {
      const [a, b] = [first + k, first + ((k + 1) % 4)];
      for (const vertex of [a, a + 4])
        new Vector3(...pointAt(positions, vertex)).add(corner).toArray(positions, 3 * vertex);
      triangles.push(a, b, b + 4, a, b + 4, a + 4);
    }
  }
  return { nodes, positions, triangles: Uint32Array.from(triangles) };
}

export const bodies: Readonly<Record<StructureName, (size: number) => Body>> = {
  bracket(size) {
    const model = bracket(size);
    return { model, blockSize: 3, axes: [0, 1, 2], boundary: boundaryOf(model), hasFaces: true, supportOf: () => 0 };
  },

  frame(size) {
    const model = frame(storeys, { bays: 1, divisions: size });
    const boundary = tubesOf(turned(model.coordinates), model.lines);
    return { model, blockSize: 6, axes: zUpwards, boundary, hasFaces: false, supportOf: (node) => node };
  },

  shell(size) {
    const model = shell(size);
    const boundary = boundaryOf({ coordinates: turned(model.coordinates), triangles: model.triangles });
    const supportOf = (node: number): number => {
      const [i, j] = [node % (size + 1), Math.floor(node / (size + 1))];
      return [i === 0, j === 0, i === size, j === size].indexOf(true);
    };
    return { model, blockSize: 6, axes: zUpwards, boundary, hasFaces: true, supportOf };
  },
};
