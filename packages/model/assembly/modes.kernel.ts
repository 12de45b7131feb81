// Near-null vectors, stored as a row of `width` numbers for each unknown.
import { Doubles, partStart } from "@ichol/wasm/assembly";

/**
 * Writes a node's rigid-body modes as `size` rows of `width`: a translation for each component, and then, if there are
 * coordinates, the rotations about the first node. Components past the `dimension` displacements are angles.
 */
export function writeRigidModes(
  part: i32,
  parts: i32,
  nodes: i32,
  size: i32,
  width: i32,
  dimension: i32,
  coordinates: Doubles,
  modes: Doubles,
): void {
  const from = partStart(part, parts, nodes);
  const to = partStart(part + 1, parts, nodes);
  modes.from(size * width * from).clear(size * width * (to - from));
  for (let j = from; j < to; j++) {
    const rows = modes.from(size * width * j);
    for (let c = 0; c < size; c++) rows[c * width + c] = 1;
    for (let axis = 0, turns = dimension === 3 ? 3 : dimension >> 1; axis < turns; axis++) {
      const a = dimension === 3 ? (axis + 1) % 3 : 0;
      const b = dimension === 3 ? (axis + 2) % 3 : 1;
      rows[a * width + dimension + axis] = coordinates[b] - coordinates[dimension * j + b];
      rows[b * width + dimension + axis] = coordinates[dimension * j + a] - coordinates[a];
    }
  }
}

/** Writes vector p of `width`. */
export function writeMode(n: i32, width: i32, p: i32, vector: Doubles, modes: Doubles): void {
  for (let i = 0; i < n; i++) modes[width * i + p] = vector[i];
}
