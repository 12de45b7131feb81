import { count, flag, numberThat, optional, positiveCount, readOptions, withDefault } from "@ichol/core/internal";
import { requireRoom } from "../columns.js";
import { beam } from "./beam.js";
import { aboutZ, u, v, w } from "./element.js";
import { type Element, type Structure, structureOf } from "./structure.js";

export interface FrameOptions {
  /** The bays along x and along y. With 0 the frame is a single column. Default: `size`. */
  readonly bays?: number;
  /** The elements of each column and beam. One with hinges is always a single element. Default: 1. */
  readonly divisions?: number;
  /** Whether the beams have a hinge at each end. Default: false. */
  readonly hingedBeams?: boolean;
  /** A storey, from 1 up, whose columns have a hinge at each end, so that it sways freely along x and y. Default: none. */
  readonly hingedStorey?: number;
}

export interface Frame extends Structure {
  /** The elements, for drawing: two nodes a line. */
  readonly lines: Uint32Array;
  /** For `ties`: each floor moves in its own plane as a rigid body. */
  rigidFloors(): { readonly indices: number[]; readonly coefficients: number[] }[];
}

/** The distances in metres between joints along x, y and z. */
const spacing = [6, 5, 3.5];

/** The own axes of a member along x, y and z. A beam bends most easily sideways, and a column along x. */
// prettier-ignore
const memberAxes = [
  [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  [[0, 1, 0], [-1, 0, 0], [0, 0, 1]],
  [[0, 0, 1], [1, 0, 0], [0, 1, 0]],
];

/** The forces in N on each joint above the ground, downwards and along x. */
const [weight, wind] = [100_000, 1000];

/** An element has about this many bytes of the stiffness matrix. */
const bytesPerElement = 57 * 12;

/** Ties each joint above the ground to the first one of its floor. */
function rigidFloorsOf(
  points: readonly number[][],
  perFloor: number,
  joints: number,
): ReturnType<Frame["rigidFloors"]> {
  return points.slice(0, joints).flatMap(([x, y], joint) => {
    if (joint < perFloor || joint % perFloor === 0) return [];
    const [own, first] = [6 * joint, 6 * (joint - (joint % perFloor))];
    return [
      { indices: [own + u, first + u, first + aboutZ], coefficients: [1, -1, y] },
      { indices: [own + v, first + v, first + aboutZ], coefficients: [1, -1, -x] },
      { indices: [own + aboutZ, first + aboutZ], coefficients: [1, -1] },
    ];
  });
}

/**
 * A building of `size` storeys of 3.5 m, with bays of 6 m along x and 5 m along y, clamped at the ground. Its members
 * have an area of 0.01 m², and second moments of 1e-4 and 2e-4 m⁴. The load on each joint above the ground is 100 kN
 * downwards and 1 kN along x. The joints are the first nodes, with x fastest.
 */
export function frame(size: number, options?: FrameOptions): Frame {
  const { bays, divisions, hingedBeams, hingedStorey } = readOptions("frame", options, {
    bays: withDefault(positiveCount(size, "size"), count),
    divisions: withDefault(1, positiveCount),
    hingedBeams: withDefault(false, flag),
    hingedStorey: optional(numberThat(`a storey from 1 to ${size}`, (x) => Number.isInteger(x) && x >= 1 && x <= size)),
  });
  const strides = [1, bays + 1, (bays + 1) ** 2];
  const [perFloor, joints] = [strides[2], strides[2] * (size + 1)];
  requireRoom(`frame of size ${size}`, 3 * joints * divisions * bytesPerElement);
  const placeOf = (joint: number): number[] => [
    joint % strides[1],
    Math.floor((joint % perFloor) / strides[1]),
    Math.floor(joint / perFloor),
  ];
  const points = Array.from({ length: joints }, (_, joint) => placeOf(joint).map((k, axis) => k * spacing[axis]));
  const rigidKinds = memberAxes.map((axes, axis) => beam(axes, spacing[axis] / divisions, false));
  const hingedKinds = memberAxes.map((axes, axis) => beam(axes, spacing[axis], true));
  const elements: Element[] = [];
  const addMember = (from: number, axis: number, hinged: boolean): void => {
    const [parts, kind] = hinged ? [1, hingedKinds[axis]] : [divisions, rigidKinds[axis]];
    for (let part = 1, last = from; part <= parts; part++) {
      const point = points[from].map((at, k) => (k === axis ? at + (spacing[axis] * part) / parts : at));
      const next = part === parts ? from + strides[axis] : points.push(point) - 1;
      elements.push({ nodes: [last, next], kind });
      last = next;
    }
  };
  const load = new Map<number, number>();
  for (let joint = perFloor; joint < joints; joint++) {
    const place = placeOf(joint);
    addMember(joint - perFloor, 2, place[2] === hingedStorey);
    for (const axis of [0, 1]) if (place[axis] > 0) addMember(joint - strides[axis], axis, hingedBeams);
    load.set(6 * joint + u, wind).set(6 * joint + w, -weight);
  }
  return {
    ...structureOf(Float64Array.from(points.flat()), elements),
    lines: Uint32Array.from(elements.flatMap(({ nodes }) => nodes)),
    supports: new Int32Array(6 * perFloor).map((_, i) => i),
    load: new Float64Array(6 * points.length).map((_, i) => load.get(i) ?? 0),
    rigidFloors: () => rigidFloorsOf(points, perFloor, joints),
  };
}
