// Levels with one unknown a node and the constant as their near-null vector. A matrix is its graph and its row sums.
import { freeGraph, type Graph, graphOf } from "@ichol/model/internal";
import type { LoadedMatrix } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { aggregate, type Aggregates, contract, placeDivision, pullStrength } from "./aggregates.js";
import type { Budget } from "./budget.js";
import { eliminate, isWorthEliminating } from "./elimination.js";
import { supportFloatingPieces } from "./floating.js";
import { scalarKernels, scalarLevelLayout } from "./generated/scalar.js";
import { accumulate, cutGraph, type Cuts, partsOf } from "./graph.js";
import { type Arrays, fromListed, type LevelSummary, type SmoothedLevel, type Stage } from "./level.js";

const [chunkBytes, linkBytes] = [32, 12];

/** `ScalarLevel` of assembly/scalar-level.ts. */
function placeLevel(workspace: Workspace, arrays: Arrays, pending: Address): Address {
  const { cuts, aggregateOf, firstOfPart, inverse, heads, rest, linkStart, links } = arrays;
  const aggregates = placeDivision(workspace, aggregateOf, firstOfPart);
  return workspace.record(scalarLevelLayout, { cuts, aggregates, pending, inverse, heads, rest, linkStart, links });
}

function scalarLevel(summary: LevelSummary, partition: Cuts): SmoothedLevel {
  const { n, entries } = summary;
  const parts = partsOf(partition);
  return {
    ...summary,
    partition,
    open(workspace, arrays) {
      const pending = workspace.doubles(n, 0);
      const record = placeLevel(workspace, arrays, pending);
      const { listEntries } = workspace.load(scalarKernels);
      return {
        kernels: scalarKernels,
        record,
        parts,
        pending,
        multiply: (x, y) => workspace.sum(scalarKernels, "multiply", parts, record, x, y),
        toMatrix: () => fromListed(workspace, n, entries, (...triplets) => listEntries(parts, record, ...triplets)),
      };
    },
  };
}

/** The columns of a graph's matrix in chunks, with the arrays of `division`. */
function pack(
  workspace: Workspace,
  budget: Budget,
  graph: Graph,
  excess: Address,
  parts: number,
  division: Arrays,
): Arrays {
  const { nodes, record } = graph;
  const [chunkStart, linkStart] = [workspace.ints(parts + 1), workspace.ints(2 * parts + 1)];
  workspace.parallel(scalarKernels, "countChunks", parts, record, division.cuts, chunkStart, linkStart);
  const [chunks, links] = [accumulate(workspace, chunkStart, parts), accumulate(workspace, linkStart, 2 * parts)];
  budget.take(chunkBytes * (nodes + chunks) + linkBytes * links + 12 * nodes);
  budget.require(8 * graph.edgeCount + 12 * nodes);
  const arrays = {
    ...division,
    inverse: workspace.doubles(nodes),
    heads: workspace.allocate(chunkBytes * nodes),
    rest: workspace.allocate(chunkBytes * chunks),
    linkStart,
    links: workspace.allocate(linkBytes * links),
  };
  workspace.parallel(scalarKernels, "writeChunks", parts, record, excess, chunkStart, placeLevel(workspace, arrays, 0));
  return arrays;
}

function scalarStage(workspace: Workspace, budget: Budget, graph: Graph, excess: Address, finest: boolean): Stage {
  const summary = { n: graph.nodes, blockSize: 1, entries: graph.nodes + graph.edgeCount / 2 };
  const stageOf = (aggregates: Aggregates, isFinest: boolean): Stage => {
    const coarseExcess = workspace.doubles(aggregates.count);
    const coarse = contract(workspace, graph, aggregates, excess, coarseExcess);
    freeGraph(workspace, graph);
    workspace.free(excess, ...aggregates.scratch);
    return scalarStage(workspace, budget, coarse, coarseExcess, isFinest);
  };
  return {
    ...summary,
    coarsen(earlier) {
      if (isWorthEliminating(workspace, graph)) {
        const { level, arrays, kept } = eliminate(workspace, budget, summary, graph, excess);
        return { level, arrays, next: stageOf(kept, finest) };
      }
      const partition = cutGraph(workspace, graph, workspace.partsFor(summary.entries));
      const theta = pullStrength[finest ? "finest" : "coarse"];
      const aggregates = aggregate(workspace, graph, partition, excess, theta, earlier);
      const arrays = pack(workspace, budget, graph, excess, aggregates.parts, aggregates.division);
      return { level: scalarLevel(summary, partition), arrays, next: stageOf(aggregates, false) };
    },
    finish() {
      const partition = cutGraph(workspace, graph, 1);
      const division = { cuts: workspace.put(partition), aggregateOf: 0, firstOfPart: 0 };
      const arrays = pack(workspace, budget, graph, excess, 1, division);
      const A = scalarLevel(summary, partition).open(workspace, arrays).toMatrix();
      // The constant is a near-null vector if the row sums say so, which the finest level has checked.
      return { matrix: supportFloatingPieces(A, [new Float64Array(A.n).fill(1)], false), largestEnergy: 0 };
    },
  };
}

/** The graph of A's entries, whose weights are −aᵢⱼ. */
export function graphOfEntries(
  workspace: Workspace,
  { n, entries, columnStart, rowIndex, values }: LoadedMatrix,
): Graph {
  const triangle = { nodes: n, couplings: entries - n, start: columnStart, index: rowIndex, skipped: 1 } as const;
  return graphOf(workspace, triangle, (parts, places, record) =>
    workspace.parallel(scalarKernels, "writeEdges", parts, columnStart, rowIndex, values, places, record),
  );
}

/** The finest stage. It takes over `rowSums`. */
export function firstScalarStage(workspace: Workspace, budget: Budget, A: LoadedMatrix, rowSums: Address): Stage {
  budget.require(16 * A.entries + 40 * A.n);
  return scalarStage(workspace, budget, graphOfEntries(workspace, A), rowSums, true);
}
