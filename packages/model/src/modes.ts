// The near-null vectors of a model: those that were given, or else the rigid motions of its nodes.
import type { Address, Workspace } from "@ichol/wasm/internal";
import type { Description } from "./description.js";
import { modesKernels } from "./generated/modes.js";

/** Near-null vectors, as a row of `width` numbers for each unknown. */
export interface Modes {
  readonly width: number;
  /** The first so many are the translations. */
  readonly leading: number;
  readonly rows: Address;
}

/** The dimension of the coordinates if they give rotations, or 0. Frames and shells have angles after the displacements. */
export function rotatingDimension(n: number, { blockSize, coordinates }: Description): number {
  const dimension = coordinates ? (coordinates.length * blockSize) / n : 0;
  return blockSize === dimension || blockSize === (dimension * (dimension + 1)) / 2 ? dimension : 0;
}

export function countModes(n: number, description: Description): number {
  const dimension = rotatingDimension(n, description);
  return description.nearNullSpace?.length ?? (dimension ? (dimension * (dimension + 1)) / 2 : description.blockSize);
}

export function placeModes(workspace: Workspace, n: number, description: Description): Modes {
  const { blockSize: size, coordinates, nearNullSpace } = description;
  const [dimension, width] = [rotatingDimension(n, description), countModes(n, description)];
  const rows = workspace.doubles(width * n);
  if (nearNullSpace) {
    nearNullSpace.forEach((vector, p) => {
      const copy = workspace.put(vector);
      workspace.load(modesKernels).writeMode(n, width, p, copy, rows);
      workspace.free(copy);
    });
  } else {
    const [points, parts] = [workspace.put(coordinates ?? new Float64Array()), workspace.partsFor(n)];
    workspace.parallel(modesKernels, "writeRigidModes", parts, n / size, size, width, dimension, points, rows);
    workspace.free(points);
  }
  return { width, leading: Math.min(width, dimension || size), rows };
}

/** A copy of each vector. */
export function vectorsIn(workspace: Workspace, n: number, { width, rows }: Modes): Float64Array[] {
  const view = workspace.f64(rows, n * width);
  return Array.from({ length: width }, (_, p) => {
    const vector = new Float64Array(n);
    for (let i = 0; i < n; i++) vector[i] = view[width * i + p];
    return vector;
  });
}
