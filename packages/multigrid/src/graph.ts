import { sortingParts } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { graphKernels, graphLayout } from "./generated/graph.js";

/** `Graph` of assembly/records.ts, with its record. */
export interface Graph {
  readonly nodes: number;
  /** Twice the number of couplings. */
  readonly edgeCount: number;
  readonly start: Address;
  readonly edges: Address;
  readonly record: Address;
}

/** `Parts` of assembly/records.ts: where the interior and the border of each part start, and then the number of nodes. */
export type Cuts = Int32Array;

export function partsOf(cuts: Cuts): number {
  return cuts.length >> 1;
}

export function allocateGraph(workspace: Workspace, nodes: number, edgeCount: number): Graph {
  const [start, edges] = [workspace.ints(nodes + 1), workspace.doubles(edgeCount)];
  return { nodes, edgeCount, start, edges, record: workspace.record(graphLayout, { nodes, start, edges }) };
}

export function freeGraph(workspace: Workspace, { start, edges, record }: Graph): void {
  workspace.free(record, edges, start);
}

/** A lower triangle by columns. Each column starts with `skipped` entries that are no couplings. */
interface Triangle {
  readonly nodes: number;
  readonly couplings: number;
  readonly start: Address;
  readonly index: Address;
  readonly skipped: 0 | 1;
}

/** The graph of a triangle. `writeEdges` runs the job that puts each part's edges in their places. */
export function graphOf(
  workspace: Workspace,
  { nodes, couplings, start, index, skipped }: Triangle,
  writeEdges: (parts: number, places: Address, graph: Address) => void,
): Graph {
  const graph = allocateGraph(workspace, nodes, 2 * couplings);
  const parts = sortingParts(workspace, nodes, 2 * couplings);
  const places = workspace.ints(parts * nodes);
  workspace.parallel(graphKernels, "countEdges", parts, nodes, start, index, skipped, places);
  workspace.load(graphKernels).placesFromCounts(parts, nodes, places, graph.start);
  writeEdges(parts, places, graph.record);
  workspace.free(places);
  return graph;
}

/** Aggregates do not cross a cut, so coarsening suffers if cuts part more nodes than this from their strongest neighbour. */
const mostParted = 0.3;

/** Cuts a graph into `parts`, or into fewer if that would part too many nodes, or couple a border to another. */
export function cutGraph(workspace: Workspace, graph: Graph, parts: number): Cuts {
  const [written, reached] = [workspace.ints(2 * parts + 1, graph.nodes), workspace.ints(parts)];
  const parted = workspace.sum(graphKernels, "cutPart", parts, graph.record, written, reached);
  const cuts = workspace.i32(written, 2 * parts + 1).slice();
  if (parts > 1) {
    // The last part needs no border, but one as long as the one before it keeps its thread busy.
    const [border, first, , end] = cuts.subarray(-4);
    cuts[2 * parts - 1] = Math.max(end - (first - border), workspace.i32(reached, parts)[parts - 2] + 1, first);
  }
  const apart = workspace.i32(reached, parts - 1).every((last, part) => last < cuts[2 * part + 3]);
  workspace.free(reached, written);
  return apart && parted <= mostParted * graph.nodes ? cuts : cutGraph(workspace, graph, Math.ceil(parts / 2));
}

/** Replaces so many counts by the sums of those before each, and writes the total after them. Returns that. */
export function accumulate(workspace: Workspace, counts: Address, length: number): number {
  const view = workspace.i32(counts, length + 1);
  let total = 0;
  for (let k = 0; k < length; k++) [view[k], total] = [total, total + view[k]];
  return (view[length] = total);
}
