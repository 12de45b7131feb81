// What is drawn beside the part itself. `extent` is the part's longest side.
import {
  Box3,
  BoxGeometry,
  BufferGeometry,
  ConeGeometry,
  CylinderGeometry,
  EdgesGeometry,
  Group,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshLambertMaterial,
  SphereGeometry,
  Vector3,
} from "three";
import { nearestVertex, pointAt, type Surface } from "../drawing/surface.js";
import type { Support } from "./structures.js";
import type { MeshView } from "./worker/main.js";

const grey = 0x8a94a3;
const supportMaterial = new MeshLambertMaterial({ color: grey, transparent: true, opacity: 0.7 });
const outlineMaterial = new LineBasicMaterial({ color: grey });
const edgeMaterial = new LineBasicMaterial({ color: 0x000000, transparent: true, opacity: 0.12 });

export function verticesOf({ name, point }: Support, { positions, supported }: MeshView): readonly number[] {
  return point ? [nearestVertex(positions, point)] : supported[name];
}

/** A ball for a pin, and a block around the vertices of any other support. */
export function markOf(support: Support, mesh: MeshView, extent: number): Mesh {
  const points = verticesOf(support, mesh).map((vertex) => new Vector3(...pointAt(mesh.positions, vertex)));
  const box = new Box3().setFromPoints(points).expandByVector(new Vector3(0.02, 0.012, 0.02).multiplyScalar(extent));
  const geometry = support.point ? new SphereGeometry(0.03 * extent) : new BoxGeometry(...box.getSize(new Vector3()));
  const mark = new Mesh(geometry, supportMaterial);
  box.getCenter(mark.position);
  return mark;
}

/** The edges of the elements. They share the vertices of the surface, and so move with it. */
export function meshLines({ triangles }: Surface, body: BufferGeometry): LineSegments {
  // A face is the triangles a b c and a c d. Neighbouring faces list the other two edges.
  const ends: number[] = [];
  for (let k = 0; k < triangles.length; k += 6) {
    const [a, b, c, , , d] = triangles.subarray(k, k + 6);
    for (const [from, to] of [
      [a, b],
      [b, c],
      [c, d],
      [d, a],
    ])
      if (from < to) ends.push(from, to);
  }
  const geometry = new BufferGeometry().setIndex(ends).setAttribute("position", body.attributes.position);
  return new LineSegments(geometry, edgeMaterial);
}

/** The sharp edges of the part as it now stands. */
export function outlineOf(body: BufferGeometry): LineSegments {
  return new LineSegments(new EdgesGeometry(body, 30), outlineMaterial);
}

/** A group that frees the geometry of what it held before. */
export class Layer extends Group {
  replace(...parts: (Mesh | LineSegments)[]): void {
    for (const child of this.children) (child as Mesh).geometry.dispose();
    this.clear();
    for (const part of parts) this.add(part);
  }
}

const headLength = 0.08;

/** An arrow that is drawn over everything else. */
export class Arrow extends Group {
  private readonly shaft: Mesh;
  private readonly head: Mesh;

  constructor() {
    super();
    const material = new MeshLambertMaterial({ color: 0x19b37a, transparent: true, depthTest: false });
    this.shaft = new Mesh(new CylinderGeometry(0.01, 0.01, 1).translate(0, 0.5, 0), material);
    this.head = new Mesh(new ConeGeometry(0.03, headLength).translate(0, -headLength / 2, 0), material);
    this.add(this.shaft, this.head);
    this.renderOrder = 1;
  }

  place(tail: Vector3, span: Vector3, extent: number): void {
    const length = span.length() / extent;
    this.position.copy(tail);
    this.scale.setScalar(extent);
    this.quaternion.setFromUnitVectors(new Vector3(0, 1, 0), span.clone().normalize());
    this.shaft.scale.y = Math.max(length - headLength, 1e-6);
    this.head.position.y = length;
  }
}
