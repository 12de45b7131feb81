import type { SymmetricMatrix } from "@ichol/core";
import { multiply } from "@ichol/sparse";

/**
 * The mean relative force that it takes to move all nodes alike in their first unknown. Like a row sum it is near 0 for a
 * structure with few supports, but it is so also where the other unknowns are angles.
 */
export function translationForce(A: SymmetricMatrix, size: number): number {
  const { n, columnStart, values } = A;
  const translation = new Float64Array(n);
  for (let i = 0; i < n; i += size) translation[i] = 1;
  const force = multiply(A, translation);
  let [sum, nodes] = [0, 0];
  for (let i = 0; i < n; i += size) {
    const diagonal = values[columnStart[i]];
    if (force[i] === diagonal) continue; // The unknown is fixed.
    sum += Math.min(Math.abs(force[i] / (2 * diagonal)), 1);
    nodes++;
  }
  return nodes > 0 ? sum / nodes : 1;
}
