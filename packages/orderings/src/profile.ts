import type { WeightedGraph } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { orderCompressed, renumber } from "./compress.js";
import { profileKernels } from "./generated/profile.js";
import { kernelOrdering } from "./kernel-ordering.js";
import type { BuiltInOrdering } from "./pivots.js";
import { placeGraph, queueBlock } from "./records.js";

type Sweep = (workspace: Workspace, n: number, ...blocks: [Address, Address, Address, Address]) => void;

/** An ordering that sweeps each component. Dense rows take part, since a sweep is linear in time whatever the degrees. */
function sweepOrdering(name: string, sweep: Sweep): BuiltInOrdering {
  const ranking = (workspace: Workspace, graph: WeightedGraph): Address => {
    const { n } = graph;
    const { renumbered, local, old: scratch } = renumber(workspace, graph);
    const rank = workspace.ints(n, -1);
    sweep(workspace, n, placeGraph(workspace, renumbered), rank, workspace.allocate(8 * n + 64), scratch);
    workspace.load(profileKernels).gather(n, rank, local, local);
    return local;
  };
  return kernelOrdering(name, (workspace, graph) => orderCompressed(workspace, graph, ranking, graph.n));
}

/** Reverse Cuthill-McKee, from a pseudo-peripheral node of each component: a small bandwidth, for little time. */
export function rcm(): BuiltInOrdering {
  return sweepOrdering("rcm", (workspace, _, ...blocks) => workspace.load(profileKernels).rankByLevels(...blocks));
}

/** Sloan's ordering with the weights (2, 1): a smaller profile than `rcm` gives, and a wider band. */
export function sloan(): BuiltInOrdering {
  return sweepOrdering("sloan", (workspace, n, ...blocks) =>
    workspace.load(profileKernels).rankByPriority(...blocks, queueBlock(workspace, n)),
  );
}
