// What a sample of the couplings tells of the equation and of the cells. Each is taken over the diagonal of its two nodes.
import type { SymmetricMatrix } from "@ichol/core";
import { sampleOf } from "./sample.js";

export interface Stencil {
  /**
   * A row's sum of squared couplings, which is the variance of the scaled matrix's eigenvalues. It is below 0.3 for
   * diffusion and 0.5 for a solid. Flat cells, bending and incompressible material raise it, since they let many motions
   * of a few nodes cost next to nothing.
   */
  readonly variance: number;
  /** The part of that sum which the couplings with the sign of the diagonal have. */
  readonly contraryShare: number;
  /** A row's sum of couplings in like components. It is about −1 for a stiffness matrix, and far more for a mass matrix. */
  readonly couplingSum: number;
  /** Whether many nodes push a neighbour away strongly in all components, as those of flat or long cells do. */
  readonly hasFlatCells: boolean;
}

const sampledNodes = 150;

/** Sampling reads no further into a column, so that a hub costs little. */
const longestColumn = 400;

/** A flat trilinear brick pushes its neighbours with 0.25 of the diagonal, and well-shaped elements with far less. */
const flatCoupling = 0.17;
const leastFlatShare = 0.05;

function traceOf({ columnStart, values }: SymmetricMatrix, size: number, node: number): number {
  let trace = 0;
  for (let j = size * node; j < size * (node + 1); j++) trace += values[columnStart[j]];
  return trace;
}

/** For a matrix that is numbered node by node, from all its nodes or from those `among`. Decoupled ones do not count. */
export function measureStencil(A: SymmetricMatrix, size: number, among?: Int32Array): Stencil {
  const { columnStart, rowIndex, values } = A;
  /** The sum of a node's couplings to each neighbour in like components. It is zero between nodes. */
  const traces = new Float32Array(A.n / size);
  let [squares, contrary, total, flat, nodes] = [0, 0, 0, 0, 0];
  for (const place of sampleOf(among?.length ?? A.n / size, sampledNodes)) {
    const node = among?.[place] ?? place;
    const own = traceOf(A, size, node);
    const neighbors: number[] = [];
    for (let j = size * node; j < size * (node + 1); j++) {
      const end = Math.min(columnStart[j + 1], columnStart[j] + longestColumn);
      for (let k = columnStart[j] + 1; k < end; k++) {
        const other = (rowIndex[k] / size) | 0;
        const coupling = values[k] / own / Math.sqrt(traceOf(A, size, other) / own);
        if (other === node || coupling === 0 || !Number.isFinite(coupling)) continue;
        squares += coupling * coupling;
        if (coupling > 0) contrary += coupling * coupling;
        if (rowIndex[k] - size * other !== j - size * node) continue;
        total += coupling;
        traces[other] += coupling;
        neighbors.push(other);
      }
    }
    if (neighbors.length > 0) nodes++;
    if (neighbors.some((other) => traces[other] > flatCoupling)) flat++;
    for (const other of neighbors) traces[other] = 0;
  }
  return {
    variance: (2 * size * squares) / Math.max(nodes, 1),
    contraryShare: contrary / squares || 0,
    couplingSum: (2 * total) / Math.max(nodes, 1),
    hasFlatCells: flat > leastFlatShare * nodes,
  };
}
