import { oneOf, readOptions, withDefault } from "@ichol/core/internal";
import type { WeightedGraph } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { orderCompressed, type Ranking, totalWeight } from "./compress.js";
import { amdKernels } from "./generated/amd.js";
import { kernelOrdering } from "./kernel-ordering.js";
import type { BuiltInOrdering } from "./pivots.js";

export interface AmdOptions {
  /**
   * What the next pivot has least of. Default: "degree", the classical method. "fill" estimates the entries that a pivot
   * would add, in about the same time. Its factor is usually smaller, most of all on large problems.
   */
  readonly score?: "degree" | "fill";
}

/** Runs minimum degree on a graph of so many unknowns. Returns the ranks of its nodes, and the block that it worked in. */
export function eliminate(
  workspace: Workspace,
  { n, entries, start, neighbors, weight }: WeightedGraph,
  unknowns: number,
  score: AmdOptions["score"],
): { rank: Address; quotient: Address } {
  const { quotientBytes, eliminateAll } = workspace.load(amdKernels);
  const rank = workspace.ints(n);
  const quotient = workspace.allocate(quotientBytes(n, entries, unknowns));
  eliminateAll(quotient, n, start, neighbors, weight, unknowns, n, score === "fill", rank);
  return { rank, quotient };
}

/**
 * Approximate minimum degree (Amestoy, Davis and Duff 1996): the usual choice for a complete factor, and quick. Rows
 * with more than 10·√n entries come last.
 */
export function amd(options?: AmdOptions): BuiltInOrdering {
  const { score } = readOptions("amd", options, { score: withDefault("degree", oneOf("degree", "fill")) });
  const ranking: Ranking = (workspace, graph) => eliminate(workspace, graph, totalWeight(workspace, graph), score).rank;
  return kernelOrdering("amd", (workspace, graph) => orderCompressed(workspace, graph, ranking));
}
