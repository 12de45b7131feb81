import type { WeightedGraph } from "@ichol/sparse/internal";
import { type Address, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { orderCompressed, totalWeight } from "./compress.js";
import { amdKernels, leavesLayout } from "./generated/amd.js";
import { dissectionKernels, dissectionLayout, domainLayout, levelLayout } from "./generated/dissection.js";
import { kernelOrdering } from "./kernel-ordering.js";
import type { BuiltInOrdering } from "./pivots.js";
import { placeGraph } from "./records.js";

/** The separators are first found on a graph that is this many times smaller, but has at least so many nodes. */
const shrinkage = 16;
const leastCoarseNodes = 1500;

/** A domain with no more nodes is a leaf, which minimum degree orders. In a larger graph the leaves matter less. */
function leafNodes(n: number): number {
  return Math.min(Math.max(n / 100, 150), 500);
}

/** A domain with no more coarse nodes would show its thin places poorly, and waits for a finer level. */
const leafCoarseNodes = 100;

/** A thread is worth its scratch from about so many nodes on, and the first depths have few domains to share. */
const nodesPerThread = 4000;
const mostThreads = 8;

/** The domains of a dissected graph, and its nodes in their order. */
interface Tree {
  readonly domains: Address;
  readonly nodes: Address;
}

/** The `Level` records of a hierarchy, the finest first. */
function coarsenGraph(workspace: Workspace, graph: WeightedGraph, finest: Address): Address[] {
  const { coarseningBytes, coarsenInto } = workspace.load(dissectionKernels);
  const target = Math.max(graph.n / shrinkage, leastCoarseNodes);
  const heaviest = Math.ceil((3 * totalWeight(workspace, graph)) / target);
  const levels = [finest];
  for (;;) {
    const level = levels[levels.length - 1];
    const { n, start } = workspace.read(levelLayout, level);
    if (n <= 1.4 * target) return levels;
    const bytes = coarseningBytes(n, workspace.i32(start, n + 1)[n]) + 64;
    const coarse = coarsenInto(level, heaviest, levels.length, workspace.allocate(bytes), bytes) >>> 0;
    if (coarse === level) return levels;
    levels.push(coarse);
  }
}

/** Dissects the coarsest level, and then each finer one after the one before. `byLevels`, the graph is the only level. */
function dissect(
  workspace: Workspace,
  graph: WeightedGraph,
  { domains, nodes }: Tree,
  parts: number,
  byLevels: boolean,
): number {
  const { bisectionBytes, startBisection, coarseningBytes, listRoot, listChildren } = workspace.load(dissectionKernels);
  const finest = workspace.record(levelLayout, { ...graph, strength: 0, finer: 0, nodeOf: 0 });
  const levels = byLevels ? [finest] : coarsenGraph(workspace, graph, finest).reverse();
  const coarsest = workspace.read(levelLayout, levels[0]);
  const cutBytes = bisectionBytes(graph.n);
  // A domain's own hierarchy is a few times its size. It just ends sooner if the arena is full.
  const coarsestBytes = coarseningBytes(coarsest.n, workspace.i32(coarsest.start, coarsest.n + 1)[coarsest.n]);
  const arenaBytes = 64 * Math.ceil(((byLevels ? 2.1 : 5) * coarsestBytes + 4096) / 64);
  const scratch = workspace.allocate(parts * (cutBytes + arenaBytes));
  for (let part = 0; part < parts; part++) startBisection(scratch + part * (cutBytes + arenaBytes), graph.n);
  const shared = { domains, nodes, side: workspace.ints(graph.n), scratch, cutBytes, arenaBytes, byLevels };

  let [count, coarseLabel, coarseNode] = [0, 0, 0];
  for (const level of levels) {
    const { n, nodeOf } = workspace.read(levelLayout, level);
    const leaf = Math.max(leafCoarseNodes, (leafNodes(graph.n) * n) / graph.n);
    const label = workspace.ints(n);
    const work = workspace.record(dissectionLayout, {
      ...shared,
      level,
      label,
      coarseLabel,
      coarseNode,
      leafNodes: leaf,
    });
    listRoot(domains, n, nodes);
    count = 1;
    for (let first = 0; first < count; [first, count] = [count, listChildren(domains, first, count)]) {
      workspace.parallel(dissectionKernels, "cutDomains", Math.min(parts, count - first), work, first, count);
    }
    [coarseLabel, coarseNode] = [label, nodeOf];
  }
  return count;
}

/** Whether a graph has next to no triangles, as a five-point or seven-point grid has none. */
export function isLattice(workspace: Workspace, graph: WeightedGraph): boolean {
  return Boolean(workspace.load(dissectionKernels).isLattice(placeGraph(workspace, graph)));
}

/** The multilevel dissection, or for a lattice that by levels if its separators are smaller. */
function bestTree(workspace: Workspace, graph: WeightedGraph, parts: number): Tree & { readonly count: number } {
  const { sumCubes } = workspace.load(dissectionKernels);
  const trees = (isLattice(workspace, graph) ? [false, true] : [false]).map((byLevels) => {
    const tree = {
      domains: workspace.allocate((2 * graph.n + 1) * domainLayout.bytes),
      nodes: workspace.ints(graph.n),
    };
    const count = withWorkspace((scratch) => dissect(scratch, graph, tree, parts, byLevels));
    return { ...tree, count, work: sumCubes(tree.domains, count, tree.nodes, graph.weight) };
  });
  return trees.reduce((best, tree) => (tree.work < best.work ? tree : best));
}

/** Ranks the nodes so that each separator follows the domains that it separates. Threads do not change the result. */
export function rankByDissection(workspace: Workspace, graph: WeightedGraph): Address {
  const { n } = graph;
  const parts = Math.max(1, Math.min(workspace.threads, mostThreads, Math.floor(n / nodesPerThread)));
  const rank = workspace.ints(n, 2 ** 31 - 1);
  withWorkspace((scratch) => {
    const tree = bestTree(scratch, graph, parts);
    const { leafBytes, rankSeparators } = scratch.load(amdKernels);
    const fields = { graph: placeGraph(scratch, graph), rank, local: scratch.ints(parts * n, -1) };
    const leaves = scratch.record(leavesLayout, { ...tree, ...fields, scratch: 0, scratchBytes: 0 });
    const scratchBytes = leafBytes(leaves, totalWeight(scratch, graph));
    scratch.write(leavesLayout, leaves, { scratch: scratch.allocate(parts * scratchBytes), scratchBytes });
    scratch.parallel(amdKernels, "rankLeaves", parts, leaves);
    rankSeparators(leaves);
  });
  return rank;
}

/**
 * Multilevel nested dissection, with minimum degree in the small parts. It takes a few times as long as `amd`, and gives
 * a smaller complete factor on large meshes, above all in three dimensions.
 */
export function dissection(): BuiltInOrdering {
  return kernelOrdering("dissection", (workspace, graph) => orderCompressed(workspace, graph, rankByDissection));
}
