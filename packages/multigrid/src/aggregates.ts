import { allocateGraph, type Graph } from "@ichol/model/internal";
import { type Address, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { aggregatesLayout, graphKernels } from "./generated/graph.js";
import { accumulate, type Cuts, partsOf } from "./graph.js";

/**
 * The worst aggregates set the rate of convergence, so the finest level's are tight. The threshold stays below the
 * ratios of ½ that regular meshes have. Coarse weights vary more, and a looser threshold keeps those levels shrinking.
 */
export const pullStrength = { finest: 0.42, coarse: 0.3 };

/** The arrays that say how a level is divided, which it keeps. See assembly/records.ts. */
export type Division = Record<"cuts" | "aggregateOf" | "firstOfPart", Address>;

/** A level's aggregates during the set-up. */
export interface Aggregates {
  readonly count: number;
  readonly parts: number;
  readonly division: Division;
  readonly record: Address;
  /** The record and the lists of members, to be freed once the level is made. */
  readonly scratch: readonly Address[];
}

/** The aggregates of an earlier set-up, in the same workspace. */
export interface Earlier extends Division {
  readonly partition: Cuts;
}

function withMembers(
  workspace: Workspace,
  graph: Graph,
  parts: number,
  division: Division,
  fresh: boolean,
): Aggregates {
  const count = workspace.i32(division.firstOfPart, parts + 1)[parts];
  const [memberEnd, members] = [workspace.ints(count), workspace.ints(graph.nodes)];
  const record = workspace.record(aggregatesLayout, { ...division, count, memberEnd, members });
  workspace.parallel(graphKernels, "listMembers", parts, division.cuts, record, Number(fresh));
  return { count, parts, division, record, scratch: [record, members, memberEnd] };
}

/**
 * Earlier aggregates fit if they hang together by couplings of some fraction of each node's largest. None may be torn by
 * the lower fraction, which shows a weak layer or a new support, and few by the higher one, which shows a new anisotropy.
 */
const fit = [
  { strength: 0.005, mostTorn: 0 },
  { strength: 0.08, mostTorn: 0.15 },
];

function stillFit({ nodes, record }: Graph, excess: Address, { aggregateOf }: Division): boolean {
  return withWorkspace((scratch) => {
    const { weighNodes, countTorn } = scratch.load(graphKernels);
    const [largest, status, reached, stack] = [nodes, nodes, nodes, nodes].map((length) => scratch.ints(length));
    return fit.every(({ strength, mostTorn }) => {
      weighNodes(0, nodes, record, excess, 1, largest, status);
      return countTorn(record, aggregateOf, strength, largest, status, reached, stack) <= mostTorn * nodes;
    });
  });
}

/**
 * Groups a graph's nodes. A coupling is strong for a node if it is at least `strength` times the node's largest.
 * `excess` holds the row sums, or is 0. Earlier aggregates are kept if they still fit.
 */
export function aggregate(
  workspace: Workspace,
  graph: Graph,
  partition: Cuts,
  excess: Address,
  strength: number,
  earlier?: Earlier,
): Aggregates {
  const parts = partsOf(partition);
  const [cuts, aggregateOf, firstOfPart] = [
    workspace.put(partition),
    workspace.ints(graph.nodes),
    workspace.ints(parts + 1),
  ];
  const fresh = earlier?.partition.join() !== partition.join() || !stillFit(graph, excess, earlier);
  if (fresh) {
    const largest = workspace.ints(graph.nodes);
    const results = [largest, aggregateOf, firstOfPart] as const;
    workspace.parallel(graphKernels, "aggregate", parts, graph.record, cuts, excess, strength, ...results);
    workspace.free(largest);
    accumulate(workspace, firstOfPart, parts);
  } else if (earlier) {
    workspace.copy(aggregateOf, earlier.aggregateOf, 4 * graph.nodes);
    workspace.copy(firstOfPart, earlier.firstOfPart, 4 * (parts + 1));
  }
  return withMembers(workspace, graph, parts, { cuts, aggregateOf, firstOfPart }, fresh);
}

/** Aggregates of one node each, for the `count` nodes that have a number in `numbers`. They take over that array. */
export function singletons(workspace: Workspace, graph: Graph, numbers: Address, count: number): Aggregates {
  const [cuts, firstOfPart] = [Int32Array.of(0, graph.nodes, graph.nodes), Int32Array.of(0, count)].map((array) =>
    workspace.put(array),
  );
  const aggregates = withMembers(workspace, graph, 1, { cuts, aggregateOf: numbers, firstOfPart }, false);
  return { ...aggregates, scratch: [...aggregates.scratch, firstOfPart, cuts, numbers] };
}

/** The graph of the aggregates. If there are row sums in `excess`, the coarse ones are written to `coarseExcess`. */
export function contract(
  workspace: Workspace,
  graph: Graph,
  { count, parts, division, record }: Aggregates,
  excess: Address = 0,
  coarseExcess: Address = 0,
): Graph {
  const totals = workspace.allocate(16 * parts * (count + 1));
  const coarse = allocateGraph(workspace, count, graph.edgeCount); // Only the pages that are written take memory.
  const fine = [graph.record, division.cuts, record] as const;
  workspace.parallel(graphKernels, "contract", parts, ...fine, excess, totals, coarse.record, coarseExcess);
  const edgeCount = workspace.load(graphKernels).closeGaps(parts, ...fine, coarse.record);
  workspace.resize(coarse.edges, 8 * edgeCount);
  workspace.free(totals);
  return { ...coarse, edgeCount };
}

/** The `Aggregates` record of a level that is built, whose cycle needs no lists of members. */
export function placeDivision(workspace: Workspace, aggregateOf: Address, firstOfPart: Address): Address {
  return workspace.record(aggregatesLayout, { count: 0, aggregateOf, firstOfPart, memberEnd: 0, members: 0 });
}
