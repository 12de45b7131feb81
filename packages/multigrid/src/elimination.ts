// A level that needs no smoother, since the nodes that the next one lacks are eliminated exactly.
import type { Graph } from "@ichol/model/internal";
import { type Address, inSlices, type Workspace } from "@ichol/wasm/internal";
import { type Aggregates, singletons } from "./aggregates.js";
import type { Budget } from "./budget.js";
import { eliminationKernels, eliminationLayout, stepLayout } from "./generated/elimination.js";
import type { Arrays, ExactLevel, LevelSummary } from "./level.js";

/** With fewer nodes of at most two neighbours, a level of its own costs more than it saves. */
const leastShare = 0.25;

export function isWorthEliminating(workspace: Workspace, { nodes, record }: Graph): boolean {
  return workspace.load(eliminationKernels).countEliminable(record) > leastShare * nodes;
}

function exactLevel(summary: LevelSummary, count: number, keptCount: number): ExactLevel {
  return {
    ...summary,
    isExact: true,
    bind(workspace, { steps, kept }, solveBelow) {
      const { reduce, expand } = workspace.load(eliminationKernels);
      const record = workspace.record(eliminationLayout, { count, steps, keptCount, kept });
      const [t, coarseR, coarseX] = [summary.n, keptCount, keptCount].map((length) => workspace.doubles(length));
      return (r, x) => {
        workspace.copy(t, r, 8 * summary.n);
        reduce(record, t, coarseR);
        solveBelow(coarseR, coarseX);
        return expand(record, t, coarseX, x);
      };
    },
  };
}

/** Eliminates trees and chains. It rewrites the graph and its row sums, so that contracting `kept` gives what is left. */
export function eliminate(
  workspace: Workspace,
  budget: Budget,
  summary: LevelSummary,
  graph: Graph,
  excess: Address,
): { level: ExactLevel; arrays: Arrays; kept: Aggregates } {
  const { nodes, record } = graph;
  const { countNeighbors, peelTrees, bypassChains, numberKept } = workspace.load(eliminationKernels);
  budget.require((stepLayout.bytes + 24) * nodes + 8 * graph.edgeCount);
  const arrays = { steps: workspace.allocate(stepLayout.bytes * nodes), kept: workspace.ints(nodes) };
  const [degree, ends] = [workspace.ints(nodes), workspace.doubles(nodes)];
  const done = workspace.record(eliminationLayout, { ...arrays, count: 0, keptCount: 0 });
  countNeighbors(record, degree);
  inSlices(nodes, (from, to) => peelTrees(from, to, record, degree, excess, done));
  for (const least of [3, 2])
    inSlices(nodes, (from, to) => bypassChains(from, to, least, record, degree, ends, excess, done));
  numberKept(nodes, degree, done);

  const { count, keptCount } = workspace.read(eliminationLayout, done);
  workspace.free(done, ends);
  workspace.resize(arrays.steps, stepLayout.bytes * count);
  workspace.resize(arrays.kept, 4 * keptCount);
  budget.take(stepLayout.bytes * count + 4 * keptCount + 8 * nodes);
  return {
    level: exactLevel(summary, count, keptCount),
    arrays,
    kept: singletons(workspace, graph, degree, keptCount),
  };
}
