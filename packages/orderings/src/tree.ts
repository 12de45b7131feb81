import type { LoadedGraph } from "@ichol/sparse/internal";
import { type Address, inSlices, type Workspace } from "@ichol/wasm/internal";
import { treeKernels } from "./generated/tree.js";
import { identityPermutation } from "./permutation.js";
import type { Pivots } from "./pivots.js";

/** The shape of a complete factor L. Its arrays have length n, and both their indices and their values are pivots. */
export interface EliminationTree {
  /** For each column of L a later one that has all its rows, such as that of its first row, or −1 if it has none. */
  readonly parent: Address;
  /** The pivots, listed so that each subtree is contiguous and ends with its root. Children ascend. 0 if they lie so. */
  readonly postorder: Address;
  /** The entries in each column of L, with its diagonal. */
  readonly counts: Address;
  /** Σ counts. */
  readonly entries: number;
  /** Σ counts², the floating-point operations of the factorization. */
  readonly operations: number;
}

export function measureTree(
  workspace: Workspace,
  n: number,
  parent: Address,
  postorder: Address,
  counts: Address,
): EliminationTree {
  const { sumPowers } = workspace.load(treeKernels);
  return { parent, postorder, counts, entries: sumPowers(n, counts, false), operations: sumPowers(n, counts, true) };
}

/**
 * Analyses a pattern in near-linear time, without forming L. With no `pivots`, the order is the natural one. In a
 * graph with weights, a node's count is that of the column of its first unknown.
 */
export function eliminationTree(
  workspace: Workspace,
  graph: LoadedGraph & { readonly weight?: Address },
  pivots?: Pivots,
): EliminationTree {
  const { n, start, neighbors, weight = 0 } = graph;
  const kernels = workspace.load(treeKernels);
  const [parent, postorder, counts, first, link, lastLeaf, repeats] = Array.from({ length: 7 }, () =>
    workspace.ints(n),
  );
  const permutation = pivots?.permutation ?? workspace.put(identityPermutation(n));
  const order = [permutation, pivots?.position ?? permutation] as const;

  inSlices(n, (from, to) => kernels.growTree(from, to, start, neighbors, ...order, parent, link, repeats));
  kernels.postorderTree(n, parent, postorder, first, link);
  kernels.startShares(n, counts, link, lastLeaf);
  inSlices(n, (from, to) =>
    kernels.shareRows(
      from,
      to,
      start,
      neighbors,
      weight,
      ...order,
      parent,
      postorder,
      first,
      counts,
      link,
      lastLeaf,
      repeats,
    ),
  );
  kernels.sumSubtrees(n, parent, counts);

  if (!pivots) workspace.free(permutation);
  workspace.free(repeats, lastLeaf, link, first);
  return measureTree(workspace, n, parent, postorder, counts);
}
