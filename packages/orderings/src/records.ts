// Blocks that kernels read as records.

import type { LoadedGraph } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { graphLayout } from "./generated/compress.js";

/** A graph as the record that assembly/graph.ts describes. */
export function placeGraph(workspace: Workspace, graph: LoadedGraph & { readonly weight?: Address }): Address {
  return workspace.record(graphLayout, { ...graph, weight: graph.weight ?? 0 });
}

/** Room for the priority queue of assembly/queue.ts. */
export function queueBlock(workspace: Workspace, n: number): Address {
  return workspace.allocate(16 * n + 16);
}
