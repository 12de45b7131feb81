import type { Graph, SymmetricMatrix } from "@ichol/core";
import { type Address, inSlices, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { symmetricKernels } from "./generated/symmetric.js";
import { type LoadedMatrix, loadMatrix } from "./loaded.js";

/** A `Graph` in WebAssembly memory. */
export interface LoadedGraph {
  readonly n: number;
  /** The length of `neighbors`: twice the number of edges. */
  readonly entries: number;
  readonly start: Address;
  readonly neighbors: Address;
}

/** A graph whose node i stands for `weight[i]` unknowns. */
export interface WeightedGraph extends LoadedGraph {
  readonly weight: Address;
}

/** The graph of a loaded matrix, in new blocks. Neighbours ascend. */
export function buildGraph(workspace: Workspace, A: Omit<LoadedMatrix, "values">): LoadedGraph {
  const { n, columnStart, rowIndex } = A;
  const { countNeighbors, startsFromCounts, listNeighbors } = workspace.load(symmetricKernels);
  const entries = 2 * (A.entries - n);
  const [start, neighbors, next] = [workspace.ints(n + 1), workspace.ints(entries), workspace.ints(n, 0)];
  inSlices(n, (from, to) => countNeighbors(from, to, columnStart, rowIndex, next));
  startsFromCounts(n, next, start);
  inSlices(n, (from, to) => listNeighbors(from, to, columnStart, rowIndex, neighbors, next));
  workspace.free(next);
  return { n, entries, start, neighbors };
}

/** Merging twins does not repay its pass if more than this share of the nodes would be left. */
const mostRuns = 0.85;

/**
 * The graph in which each run of consecutive twins, such as the unknowns of a mesh point, is one node. Its nodes are in
 * the order of the unknowns. With runs of three it is a ninth the size of the matrix's own graph, which is never built.
 */
export function buildNodeGraph(workspace: Workspace, A: LoadedMatrix): WeightedGraph {
  const { n, columnStart, rowIndex } = A;
  const { compareColumns, numberRuns, linkRuns } = workspace.load(symmetricKernels);
  const runOf = workspace.ints(n + 1);
  let runs = 0;
  inSlices(n, (from, to) => (runs += compareColumns(from, to, columnStart, rowIndex, runOf)));
  if (runs >= mostRuns * n) {
    workspace.i32(runOf, n).fill(1);
    return { ...buildGraph(workspace, A), weight: runOf };
  }
  const first = workspace.ints(n + 1);
  runs = 0;
  inSlices(n, (from, to) => (runs = numberRuns(from, to, runs, columnStart, rowIndex, runOf, first)));
  workspace.i32(first, runs + 1)[runs] = n;
  const [weight, start, rows] = [workspace.ints(runs), workspace.ints(runs + 1, 0), workspace.ints(A.entries)];
  inSlices(runs, (from, to) => linkRuns(from, to, columnStart, rowIndex, runOf, first, start, rows, weight));
  const entries = workspace.i32(start, runs + 1)[runs];
  workspace.resize(rows, 4 * entries);
  const graph = buildGraph(workspace, { n: runs, entries, columnStart: start, rowIndex: rows });
  workspace.free(rows, start, first, runOf);
  return { ...graph, weight };
}

/** The adjacency graph of a matrix, which is what orderings take. Stored zeros count as edges. */
export function toGraph(A: SymmetricMatrix): Graph {
  return withWorkspace((workspace) => {
    const { n, entries, start, neighbors } = buildGraph(workspace, loadMatrix(workspace, A));
    return { n, start: workspace.i32(start, n + 1).slice(), neighbors: workspace.i32(neighbors, entries).slice() };
  });
}
