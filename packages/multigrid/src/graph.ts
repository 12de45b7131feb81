import type { Graph } from "@ichol/model/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { graphKernels } from "./generated/graph.js";

/** `Parts` of assembly/records.ts: where the interior and the border of each part start, and then the number of nodes. */
export type Cuts = Int32Array;

export function partsOf(cuts: Cuts): number {
  return cuts.length >> 1;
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
