import { weldVertices } from "ichol";
import { Box3, Mesh, Triangle, Vector3 } from "three";
import { OBJLoader } from "three/addons/loaders/OBJLoader.js";
import type { TriangleMesh } from "./torus.js";

/** A mesh that was moved and scaled to fit the picture. */
export interface FittedMesh extends TriangleMesh {
  /** The length in the file of a length of 1 here. */
  readonly unit: number;
}

const largestFile = 100 * 2 ** 20;
const radiusInView = 1.05;
/** A thinner triangle, beside its longest side, has no area in single precision. */
const leastHeight = 1e-6;

/** The corners of the file's faces, three a triangle. */
function cornersOf(text: string): Vector3[] {
  const meshes = new OBJLoader().parse(text).children.filter((child) => child instanceof Mesh);
  return meshes.flatMap(({ geometry: { attributes } }) =>
    Array.from({ length: attributes.position.count }, (_, k) =>
      new Vector3().fromBufferAttribute(attributes.position, k),
    ),
  );
}

function hasArea(a: Vector3, b: Vector3, c: Vector3): boolean {
  const longestSquared = Math.max(a.distanceToSquared(b), b.distanceToSquared(c), c.distanceToSquared(a));
  return new Triangle(a, b, c).getArea() > leastHeight * longestSquared;
}

/** The surface of a Wavefront OBJ file, turned from y upwards to z upwards. Triangles without area are left out. */
export async function readObj(file: File): Promise<FittedMesh> {
  if (file.size > largestFile) throw new Error(`${file.name} is larger than ${largestFile / 2 ** 20} MiB.`);
  const all = cornersOf(await file.text());
  if (!all.every(({ x, y, z }) => Number.isFinite(x + y + z)))
    throw new Error(`${file.name} has a face with a vertex that is missing, or that is not three numbers.`);
  const corners = all.filter((_, k) => hasArea(all[k - (k % 3)], all[k - (k % 3) + 1], all[k - (k % 3) + 2]));
  if (corners.length === 0)
    throw new Error(`${file.name} has no faces. An OBJ file lists them in lines such as "f 1 2 3".`);
  const center = new Box3().setFromPoints(corners).getCenter(new Vector3());
  const unit = corners.reduce((most, corner) => Math.max(most, corner.distanceTo(center)), 0) / radiusInView;
  const fitted = corners.map((corner) => corner.sub(center).divideScalar(unit)).flatMap(({ x, y, z }) => [x, -z, y]);
  return { ...weldVertices({ positions: fitted }), unit };
}
