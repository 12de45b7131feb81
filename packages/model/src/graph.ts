import { sortingParts } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { edgesKernels, graphLayout } from "./generated/edges.js";

/** `Graph` of assembly/graph.ts, with its record. */
export interface Graph {
  readonly nodes: number;
  /** Twice the number of couplings. */
  readonly edgeCount: number;
  readonly start: Address;
  readonly edges: Address;
  readonly record: Address;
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
  workspace.parallel(edgesKernels, "countEdges", parts, nodes, start, index, skipped, places);
  workspace.load(edgesKernels).placeEdges(parts, places, graph.record);
  writeEdges(parts, places, graph.record);
  workspace.free(places);
  return graph;
}
