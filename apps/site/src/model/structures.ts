// The structures on offer. Points and forces are in m and N, along the picture's axes, with y upwards.
import type { Vector } from "../drawing/surface.js";

/** A force, spread over the surface around a point. The arrow of a push ends there, and that of a pull starts there. */
export interface Load {
  readonly kind: "push" | "pull";
  readonly point: Vector;
  readonly force: Vector;
}

/** One of a structure's own supports, or with a `point`, a pin that the visitor added. */
export interface Support {
  readonly name: string;
  readonly point?: Vector;
}

export interface Structure {
  readonly description: string;
  /** The size of each mesh, from coarse to very fine. */
  readonly sizes: readonly number[];
  /** Its longest side, to which all that is drawn beside it is scaled. */
  readonly extent: number;
  /** The direction from which it is first seen. */
  readonly viewpoint: Vector;
  /** The names of its own supports. */
  readonly supports: readonly string[];
  /** The loads that the buttons of these ids apply. */
  readonly loads: Readonly<Record<"bend" | "twist" | "lift", Load>>;
  /** How many times as large its movement under a load is drawn. */
  readonly magnification: number;
  /** What its colours show, and the value in Pa or m at which their scale ends. */
  readonly colors: { readonly of: "stress" | "movement"; readonly end: number };
  /** The size of the gallery's load on it, and where that acts, if it is slender enough to buckle. */
  readonly compression?: { readonly kilonewtons: number; readonly where: string };
}

export type StructureName = "bracket" | "frame" | "shell";

export const structures: Readonly<Record<StructureName, Structure>> = {
  bracket: {
    description: "An L-shaped steel bracket",
    sizes: [4, 8, 12, 20],
    extent: 0.1,
    viewpoint: [0.75, 0.42, 1],
    supports: ["Top face"],
    loads: {
      bend: { kind: "push", point: [0.095, 0.02, 0.02], force: [0, -1000, 0] },
      twist: { kind: "push", point: [0.095, 0.01, 0.04], force: [0, 0, -1000] },
      lift: { kind: "pull", point: [0.1, 0.02, 0.04], force: [600, 900, 0] },
    },
    magnification: 80,
    colors: { of: "stress", end: 40e6 },
  },
  frame: {
    description: "A steel frame of three storeys",
    sizes: [2, 4, 8, 16],
    extent: 10.5,
    viewpoint: [0.55, 0.35, 1],
    supports: ["Foot 1", "Foot 2", "Foot 3", "Foot 4"],
    loads: {
      bend: { kind: "push", point: [0, 10.5, 3], force: [1000, 0, 0] },
      twist: { kind: "push", point: [5, 10.5, 6], force: [0, 0, -1000] },
      lift: { kind: "pull", point: [2.5, 10.5, 6], force: [0, 2000, 0] },
    },
    magnification: 2500,
    colors: { of: "movement", end: 4e-4 },
    compression: { kilonewtons: 100, where: "on each joint" },
  },
  shell: {
    description: "A curved steel panel, 5 mm thick",
    sizes: [10, 20, 40, 80],
    extent: 1,
    viewpoint: [0.6, 0.75, 1],
    supports: ["Back edge", "Left edge", "Front edge", "Right edge"],
    loads: {
      bend: { kind: "push", point: [0.48, 0.12, 0.5], force: [0, -1000, 0] },
      twist: { kind: "push", point: [0.76, 0.08, 0.8], force: [0, -1000, 0] },
      lift: { kind: "pull", point: [0.28, 0.1, 0.7], force: [-400, 1000, 0] },
    },
    magnification: 300,
    colors: { of: "movement", end: 2.5e-4 },
    compression: { kilonewtons: 100, where: "along its axis" },
  },
};

/** All that decides a stiffness matrix and its fixed unknowns. */
export interface Model {
  readonly structure: StructureName;
  readonly size: number;
  readonly supports: readonly Support[];
}

export function ownSupports(structure: StructureName): Support[] {
  return structures[structure].supports.map((name) => ({ name }));
}
