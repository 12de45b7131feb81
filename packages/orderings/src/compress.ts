import type { LoadedGraph, WeightedGraph } from "@ichol/sparse/internal";
import { type Address, inSlices, type Workspace } from "@ichol/wasm/internal";
import { compressKernels } from "./generated/compress.js";
import { placeGraph } from "./records.js";
import { sortByKey } from "./sort.js";

export function totalWeight(workspace: Workspace, { n, weight }: WeightedGraph): number {
  return workspace.load(compressKernels).totalWeight(n, weight);
}

/** Returns a block with a rank from 0 to n − 1 for each node. Nodes of lower rank are eliminated first. */
export type Ranking = (workspace: Workspace, graph: WeightedGraph) => Address;

/** A row longer than this would be scanned at most pivots, and ends up among the last anyway. */
function usualDenseDegree(n: number): number {
  return Math.max(16, Math.floor(10 * Math.sqrt(n)));
}

/** The subgraph whose node k is `member[k]`, in new blocks. `local` is the inverse, or −1 for a node that is left out. */
function subgraph(workspace: Workspace, graph: LoadedGraph, n: number, member: Address, local: Address): LoadedGraph {
  const { induceSubgraph } = workspace.load(compressKernels);
  const [start, room] = [workspace.ints(n + 1), workspace.ints(graph.entries)];
  workspace.i32(start, 1)[0] = 0;
  inSlices(n, (from, to) => induceSubgraph(from, to, graph.start, graph.neighbors, member, local, start, room));
  const entries = workspace.i32(start, n + 1)[n];
  return { n, entries, start, neighbors: workspace.resize(room, 4 * entries) };
}

/** A graph in which nodes with the same neighbours are one node, and dense ones are absent. */
export interface Compression {
  readonly compressed: WeightedGraph;
  /** The new node of each old one, or −1. */
  readonly group: Address;
}

export function compress(
  workspace: Workspace,
  graph: LoadedGraph & { readonly weight?: Address },
  denseDegree = usualDenseDegree(graph.n),
): Compression {
  const { n } = graph;
  const { groupTwins } = workspace.load(compressKernels);
  const group = workspace.ints(5 * n);
  const weight = group + 4 * n;
  const leader = weight + 4 * n;
  const local = leader + 4 * n;
  let groups = 0;
  inSlices(n, (from, to) => {
    groups = groupTwins(
      from,
      to,
      groups,
      denseDegree,
      graph.start,
      graph.neighbors,
      graph.weight ?? 0,
      group,
      weight,
      leader,
      local,
      local + 4 * n,
    );
  });
  const { entries, start, neighbors } = groups === n ? graph : subgraph(workspace, graph, groups, leader, local);
  return { compressed: { n: groups, entries, start, neighbors, weight }, group };
}

/** A graph numbered breadth first, so that neighbours lie close in memory, with each node's new number and the inverse. */
export function renumber(
  workspace: Workspace,
  graph: WeightedGraph,
): { renumbered: WeightedGraph; local: Address; old: Address } {
  const { n, entries } = graph;
  const [start, neighbors, weight, old] = [n + 1, entries, n, n].map((length) => workspace.ints(length));
  const [renumbered, local] = [{ n, entries, start, neighbors, weight }, workspace.ints(n, -1)];
  workspace
    .load(compressKernels)
    .renumberByLevels(placeGraph(workspace, graph), placeGraph(workspace, renumbered), local, old);
  return { renumbered, local, old };
}

/** The compression of a graph of n nodes, with its own nodes numbered by `renumber`. */
export function localize(workspace: Workspace, n: number, { compressed, group }: Compression): Compression {
  const { renumbered, local, old } = renumber(workspace, compressed);
  workspace.load(compressKernels).renameGroups(n, local, group);
  workspace.free(old, local);
  return { compressed: renumbered, group };
}

/** The permutation of the n old nodes that follows the ranks of the new ones. Dense nodes come last. */
export function expand(workspace: Workspace, n: number, { compressed, group }: Compression, rank: Address): Address {
  const key = workspace.ints(n);
  workspace.load(compressKernels).rankByGroup(n, group, rank, compressed.n, key);
  return sortByKey(workspace, n, key, compressed.n + 1);
}

/** Orders a graph by ranking its compression, which lacks the nodes with more than `denseDegree` neighbours. */
export function orderCompressed(
  workspace: Workspace,
  graph: LoadedGraph,
  rank: Ranking,
  denseDegree?: number,
): Address {
  const compression = compress(workspace, graph, denseDegree);
  return expand(workspace, graph.n, compression, rank(workspace, compression.compressed));
}
