// Predicts the size of the complete factor from the widths of the graph's breadth-first levels, before any ordering.
import type { SymmetricMatrix } from "@ichol/core";
import { isLattice } from "@ichol/orderings/internal";
import { buildNodeGraph, loadMatrix, type WeightedGraph } from "@ichol/sparse/internal";
import { inSlices, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { searchLayout, widthKernels } from "./generated/width.js";

/** What a well-ordered complete factor is likely to be. */
export interface FactorPrediction {
  /** The entries of L. They are typically within a factor of 1.6. */
  readonly entries: number;
  /** Its floating-point operations. They are typically within a factor of 3, and closer on meshes without holes. */
  readonly flops: number;
  /** No ordering is expected to leave fewer entries, so a factor may be refused if these do not fit. */
  readonly leastEntries: number;
}

/** A node is a hub if it has this many times the mean number of neighbours. It would join levels that lie far apart. */
const hubRatio = 12;
const leastHubDegree = 50;

/** In a graph with more list entries, a second search would cost too much. The last node is usually far out anyway. */
const mostToSearchTwice = 1e6;

/** Past this dimension a graph is no mesh, and its levels may be far wider than its separators. */
const highestDimension = 3.6;

/** The most by which the entries of a large mesh's factor have been seen to be overestimated. */
const greatestExcess = { mesh: 2.5, grid: 1.6 };

/** In a grid without holes, the mean number of neighbours is at least this share of the greatest. */
const fullShare = 0.9;

/** Whether it is a five-point or seven-point grid without holes. That has no thin places, and its levels are its best separators. */
function isFullGrid(workspace: Workspace, graph: WeightedGraph, degree: number, mostNeighbors: number): boolean {
  return mostNeighbors >= 4 && degree >= fullShare * mostNeighbors && isLattice(workspace, graph);
}

/**
 * The ratio of a good separator to a level. Levels follow the distances and not the thin places, and that matters more
 * in a higher dimension and with fewer neighbours. This and the two factors in `predictFactor` are fitted to the factors
 * of fifty matrices: public ones, meshes, structures and networks.
 */
function separatorRatio(dimension: number, degree: number): number {
  return 0.5 * degree ** 0.19 * Math.exp(-0.6 * (Math.min(dimension, 4) - 2));
}

/** What the breadth-first levels of a graph show. */
interface Fronts {
  /** The weighted sums of the powers of their widths. */
  readonly squares: number;
  readonly cubes: number;
  /** The unknowns of the hubs, and the nodes that have no neighbour. */
  readonly hubs: number;
  readonly isolated: number;
  /** The power of the number of levels that gives the number of nodes, in the largest piece. */
  readonly dimension: number;
  /** The mean and the greatest number of neighbours of the nodes that have any. */
  readonly degree: number;
  readonly mostNeighbors: number;
}

function sumFronts(workspace: Workspace, graph: WeightedGraph): Fronts {
  const { n } = graph;
  const { markHubs, measurePieces } = workspace.load(widthKernels);
  const [level, queue, parent, front] = [workspace.ints(n), workspace.ints(n), workspace.ints(n), workspace.ints(n, 0)];
  const totals = { squares: 0, cubes: 0, coupled: 0, mostNeighbors: 0, largest: 0, depth: 0 };
  const search = workspace.record(searchLayout, { ...graph, level, queue, parent, front, ...totals });
  const hubs = markHubs(search, hubRatio, leastHubDegree);
  inSlices(n, (from, to) => measurePieces(n - to, n - from, search, graph.entries > mostToSearchTwice));
  const { squares, cubes, coupled, mostNeighbors, largest, depth } = workspace.read(searchLayout, search);
  const dimension = Math.log(largest + 1) / Math.log(depth + 2);
  const degree = Math.max(graph.entries / Math.max(coupled, 1), 1);
  return { squares, cubes, hubs, isolated: n - coupled, dimension, degree, mostNeighbors };
}

export function predictFactor(A: SymmetricMatrix): FactorPrediction {
  return withWorkspace((workspace) => {
    const loaded = loadMatrix(workspace, A);
    const { n, entries: stored } = loaded;
    const graph = buildNodeGraph(workspace, loaded);
    const { squares, cubes, hubs, isolated, dimension, degree, mostNeighbors } = sumFronts(workspace, graph);
    const isGrid = isFullGrid(workspace, graph, degree, mostNeighbors);
    const ratio = separatorRatio(dimension, degree) * (isGrid ? 0.85 * degree ** 0.4 : 1);
    // An isolated node has added 1 to each sum. The hubs come last, and fill their own block.
    const likelyEntries =
      isolated + 0.6 * (stored - isolated) + 0.95 * ratio ** 2 * (squares - isolated) + hubs ** 2 / 2;
    const likelyFlops = 0.9 * ratio ** 3 * (cubes - isolated) + hubs ** 3 / 3;
    const entries = Math.min(Math.max(stored, likelyEntries), (n * (n + 1)) / 2);
    // Columns of equal length would take the least work.
    const leastFlops = isolated + (entries - isolated) ** 2 / Math.max(n - isolated, 1);
    const flops = Math.max(leastFlops, Math.min(likelyFlops, n ** 3 / 3));
    const isMesh = dimension <= highestDimension && hubs ** 2 < entries / 10;
    const excess = isGrid ? greatestExcess.grid : greatestExcess.mesh;
    return { entries, flops, leastEntries: isMesh ? Math.max(stored, entries / excess) : stored };
  });
}
