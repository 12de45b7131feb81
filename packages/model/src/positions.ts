// Without coordinates the coarse levels lack the rotations, and a slender solid takes up to ten times the iterations.
// But each block of a stiffness matrix shows the line between its two nodes, triangles show which way the lines point,
// and positions that are right to a tenth of an edge, up to scale, serve as well as the true ones.
import { type BlockMatrix, type BlockShape, placeBlocks } from "@ichol/sparse/internal";
import { inSlices, withWorkspace } from "@ichol/wasm/internal";
import { positionsKernels, walkLayout } from "./generated/positions.js";
import { graphOf } from "./graph.js";
import { restoreStretch } from "./stretch.js";

const relaxations = { between: 3, last: 8 };
const [mostRounds, slightStretch] = [4, 0.15];

/** If more of the nodes than this are reached through no triangle, the matrix is not that of a solid. */
const mostRoots = 0.1;

/** The bytes that `estimatePositions` has in use. */
export function bytesToEstimatePositions({ nodes, count }: BlockShape): number {
  return 32 * count + 156 * nodes;
}

/** Coordinates for a matrix with 2 or 3 unknowns a node, or none if it does not look like a stiffness matrix. */
export function estimatePositions(A: BlockMatrix): Float64Array | undefined {
  const { nodes, size, count, start, index } = A;
  return withWorkspace((workspace) => {
    const { walkOn, sumCouplings, relaxPositions } = workspace.load(positionsKernels);
    const matrix = placeBlocks(workspace, A);
    const graph = graphOf(workspace, { nodes, couplings: count, start, index, skipped: 0 }, (parts, places, target) =>
      workspace.parallel(positionsKernels, "writeEdges", parts, matrix, places, target),
    ).record;
    const [directions, positions] = [workspace.allocate(16 * count), workspace.doubles(3 * nodes, 0)];
    workspace.parallel(positionsKernels, "findDirections", workspace.partsFor(count), matrix, graph, directions);

    const [known, open, state, queue] = Array.from({ length: 4 }, () => workspace.ints(nodes, 0));
    const lists = { known, open, state, queue, weights: workspace.doubles(nodes, 0) };
    const walk = workspace.record(walkLayout, {
      graph,
      directions,
      positions,
      ...lists,
      reached: 0,
      root: 0,
      roots: 0,
    });
    let roots = 0;
    inSlices(nodes, (from, to) => (roots = walkOn(from, to, walk)));
    if (roots > mostRoots * nodes) return undefined;
    const [sums, forces] = [workspace.doubles(size * size * nodes, 0), workspace.doubles(3 * nodes, 0)];
    inSlices(nodes, (from, to) => sumCouplings(from, to, matrix, sums));
    const relax = (sweeps: number): void => {
      for (let sweep = 0; sweep < sweeps; sweep++)
        inSlices(nodes, (from, to) => relaxPositions(from, to, matrix, sums, forces, positions));
    };
    // The errors of rough positions hide a part of the stretch, so a large one is measured again after some sweeps.
    for (let round = 0; round < mostRounds && restoreStretch(workspace, A, positions) > slightStretch; round++)
      relax(relaxations.between);
    relax(relaxations.last);
    const found = workspace.f64(positions, 3 * nodes);
    const coordinates = new Float64Array(size * nodes);
    for (let node = 0; node < nodes; node++) {
      for (let axis = 0; axis < size; axis++) coordinates[size * node + axis] = found[3 * node + axis];
    }
    return coordinates;
  });
}
