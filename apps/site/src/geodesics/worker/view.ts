import { nearestVertex, pointAt } from "../../drawing/surface.js";
import type { Place } from "../../page/cursor.js";
import type { TriangleMesh } from "./torus.js";

export const [width, height] = [1080, 760];
const pixelsPerUnit = 345;
const light = [-0.36, -0.48, 0.8];

/** In radians: the turn about the z axis, and the tilt from looking down that axis. */
export type Angles = readonly [turn: number, tilt: number];

/** Each vertex as a pixel's column and row, and a depth that grows towards the viewer. */
function project(positions: Float64Array, [turn, tilt]: Angles): Float64Array {
  const screen = new Float64Array(positions.length);
  for (let k = 0; k < positions.length; k += 3) {
    const x = positions[k] * Math.cos(turn) - positions[k + 1] * Math.sin(turn);
    const y = positions[k] * Math.sin(turn) + positions[k + 1] * Math.cos(turn);
    screen[k] = width / 2 + pixelsPerUnit * x;
    screen[k + 1] = height / 2 - pixelsPerUnit * (y * Math.cos(tilt) + positions[k + 2] * Math.sin(tilt));
    screen[k + 2] = pixelsPerUnit * (positions[k + 2] * Math.cos(tilt) - y * Math.sin(tilt));
  }
  return screen;
}

/** How brightly each vertex is lit, from 0 to 1, alike on both sides of the surface. */
function lighting(screen: Float64Array, indices: Int32Array): Float64Array {
  const normals = new Float64Array(screen.length);
  for (let t = 0; t < indices.length; t += 3) {
    const edge = (corner: number, axis: number): number =>
      screen[3 * indices[t + corner] + (axis % 3)] - screen[3 * indices[t] + (axis % 3)];
    for (let axis = 0; axis < 3; axis++) {
      const normal = edge(2, axis + 1) * edge(1, axis + 2) - edge(2, axis + 2) * edge(1, axis + 1);
      for (let corner = 0; corner < 3; corner++) normals[3 * indices[t + corner] + axis] += normal;
    }
  }
  return new Float64Array(screen.length / 3).map((_, vertex) => {
    const [x, y, z] = [normals[3 * vertex], normals[3 * vertex + 1], normals[3 * vertex + 2]];
    return Math.abs(x * light[0] + y * light[1] + z * light[2]) / (Math.hypot(x, y, z) || 1);
  });
}

/** A mesh from one side: the point of the surface that each pixel shows. */
export class View {
  readonly angles: Angles;
  readonly brightness: Float64Array;
  private readonly indices: Int32Array;
  private readonly screen: Float64Array;
  private readonly depths = new Float32Array(width * height).fill(-Infinity);
  /** Where each pixel's triangle starts in `indices`, or −1. */
  private readonly triangles = new Int32Array(width * height).fill(-1);
  /** The barycentric weights of its second and third corner. */
  private readonly weights = new Float32Array(2 * width * height);

  constructor({ positions, indices }: TriangleMesh, angles: Angles) {
    this.angles = angles;
    this.indices = indices;
    this.screen = project(positions, angles);
    this.brightness = lighting(this.screen, indices);
    for (let t = 0; t < indices.length; t += 3) this.scan(t);
  }

  covers(pixel: number): boolean {
    return this.triangles[pixel] >= 0;
  }

  /** A function on the vertices, at a pixel that the surface covers. */
  sample(values: Float64Array, pixel: number): number {
    const { indices, weights } = this;
    const t = this.triangles[pixel];
    const first = values[indices[t]];
    const towardsSecond = weights[2 * pixel] * (values[indices[t + 1]] - first);
    return first + towardsSecond + weights[2 * pixel + 1] * (values[indices[t + 2]] - first);
  }

  /** The vertex under a place, if the surface is there. */
  vertexAt([x, y]: Place): number | undefined {
    const pixel = Math.floor(y * height) * width + Math.floor(x * width);
    if (!this.covers(pixel)) return undefined;
    const [second, third] = this.weights.subarray(2 * pixel);
    const shares = [1 - second - third, second, third];
    return this.indices[this.triangles[pixel] + shares.indexOf(Math.max(...shares))];
  }

  /** The vertex under a place, or else one near it on the front of the surface. */
  vertexNear([x, y]: Place): number {
    const inFront = 10 * pixelsPerUnit;
    return this.vertexAt([x, y]) ?? nearestVertex(this.screen, [x * width, y * height, inFront]);
  }

  pixelOf(vertex: number): { column: number; row: number; isHidden: boolean } {
    const [column, row, depth] = pointAt(this.screen, vertex).map(Math.round);
    return { column, row, isHidden: this.depths[row * width + column] > depth + 0.05 * pixelsPerUnit };
  }

  /** Gives a triangle the pixels at which it is the nearest so far. */
  private scan(t: number): void {
    const { screen, depths } = this;
    const [a, b, c] = [3 * this.indices[t], 3 * this.indices[t + 1], 3 * this.indices[t + 2]];
    const [ex, ey] = [screen[b] - screen[a], screen[b + 1] - screen[a + 1]];
    const [fx, fy] = [screen[c] - screen[a], screen[c + 1] - screen[a + 1]];
    const determinant = ex * fy - ey * fx;
    if (determinant === 0) return; // It is seen edge on.
    const [left, right] = [screen[a] + Math.min(0, ex, fx), screen[a] + Math.max(0, ex, fx)];
    const [top, bottom] = [screen[a + 1] + Math.min(0, ey, fy), screen[a + 1] + Math.max(0, ey, fy)];
    for (let row = Math.max(Math.ceil(top), 0); row <= Math.min(bottom, height - 1); row++) {
      for (let column = Math.ceil(left); column <= right; column++) {
        const second = ((column - screen[a]) * fy - (row - screen[a + 1]) * fx) / determinant;
        const third = ((row - screen[a + 1]) * ex - (column - screen[a]) * ey) / determinant;
        const first = 1 - second - third;
        const depth = first * screen[a + 2] + second * screen[b + 2] + third * screen[c + 2];
        const pixel = row * width + column;
        if (Math.min(first, second, third) < -1e-9 || !(depth > depths[pixel])) continue;
        depths[pixel] = depth;
        this.triangles[pixel] = t;
        this.weights[2 * pixel] = second;
        this.weights[2 * pixel + 1] = third;
      }
    }
  }
}
