// The elimination tree (Liu 1986) and the column counts (Gilbert, Ng and Peyton 1994) of a permuted pattern. Nodes of
// the tree are pivots: pivot k is node `permutation[k]` of the graph, and node i is pivot `position[i]`.

import { Ints } from "@ichol/wasm/assembly";
import { NONE } from "./postorder";
import { areTwins } from "./twins";

export { postorderTree } from "./postorder";

/**
 * Adds rows `from` … `to` − 1 to the tree. `shortcut[j]` is the highest ancestor of j that a walk from j has met.
 * `repeats[k]` says that pivot k is a twin of k − 1. Then it is that one's parent, and its neighbours tell nothing new.
 */
export function growTree(
  from: i32,
  to: i32,
  start: Ints,
  neighbors: Ints,
  permutation: Ints,
  position: Ints,
  parent: Ints,
  shortcut: Ints,
  repeats: Ints,
): void {
  for (let k = from; k < to; k++) {
    parent[k] = NONE;
    shortcut[k] = i32.MAX_VALUE;
    const node = permutation[k];
    const previous = permutation[max(k - 1, 0)];
    repeats[k] = i32(k > 0 && areTwins(min(previous, node), max(previous, node), start, neighbors));
    if (repeats[k]) {
      parent[k - 1] = k;
      shortcut[k - 1] = k;
      continue;
    }
    for (let at = start[node], end = start[node + 1]; at < end; at++) {
      let j = position[neighbors[at]];
      while (j < k) {
        const above = shortcut[j];
        if (above === k) break;
        if (above > k) parent[j] = k;
        shortcut[j] = k;
        j = above;
      }
    }
  }
}

/** The root of j's set, with path halving. @inline */
function findSet(link: Ints, j: i32): i32 {
  while (link[j] !== j) {
    link[j] = link[link[j]];
    j = link[j];
  }
  return j;
}

export function startShares(n: i32, share: Ints, link: Ints, lastLeaf: Ints): void {
  for (let j = 0; j < n; j++) {
    share[j] = 0;
    link[j] = j;
    lastLeaf[j] = NONE;
  }
}

/**
 * Gives `postorder[from … to − 1]` such shares that the sum over j's subtree is the number of rows of L that reach j. Row i of
 * L is a subtree with root i: it adds its weight at each of its leaves, and takes it off where two successive leaves
 * join and above i. Without `weight`, each node is one row.
 */
export function shareRows(
  from: i32,
  to: i32,
  start: Ints,
  neighbors: Ints,
  weight: Ints,
  permutation: Ints,
  position: Ints,
  parent: Ints,
  postorder: Ints,
  first: Ints,
  share: Ints,
  link: Ints,
  lastLeaf: Ints,
  repeats: Ints,
): void {
  for (let t = from; t < to; t++) {
    const j = postorder[t];
    const subtreeStart = first[j];
    const node = permutation[j];
    const own = weight ? weight[node] : 1;
    let rows = subtreeStart === t ? own : 0; // A leaf of the tree is the only leaf of its own row.
    for (let at = start[node], end = repeats[j] ? at : start[node + 1]; at < end; at++) {
      const i = position[neighbors[at]];
      if (i < j) continue;
      const seen = lastLeaf[i];
      if (seen >= subtreeStart) continue; // Row i has an entry below j.
      lastLeaf[i] = t;
      const added = weight ? weight[neighbors[at]] : 1;
      rows += added;
      if (seen !== NONE) share[findSet(link, postorder[seen])] -= added;
    }
    share[j] += rows;
    const above = parent[j];
    if (above === NONE) continue;
    share[above] -= own;
    link[j] = above;
  }
}

/** Replaces each share by the sum over its subtree. */
export function sumSubtrees(n: i32, parent: Ints, share: Ints): void {
  for (let j = 0; j < n; j++) if (parent[j] !== NONE) share[parent[j]] += share[j];
}

// prettier-ignore
/**
 * Turns the order and the tree of nodes into those of their unknowns, in postorder. `postorder` is null if the pivots are
 * in one. Node i has the `weight[i]` unknowns after those of node i − 1. `scratch` has length 2·nodes.
 */
export function expandTree(
  nodes: i32, weight: Ints, order: Ints, postorder: Ints, nodeParent: Ints, nodeCounts: Ints,
  permutation: Ints, parent: Ints, counts: Ints, scratch: Ints,
): void {
  const firstUnknown = scratch, firstColumn = scratch.from(nodes);
  let n = 0;
  for (let i = 0; i < nodes; n += weight[i++]) firstUnknown[i] = n;
  for (let t = nodes - 1; t >= 0; t--) {
    const k = postorder ? postorder[t] : t, node = order[k], size = weight[node];
    firstColumn[k] = n -= size;
    for (let c = 0; c < size; c++) {
      permutation[n + c] = firstUnknown[node] + c;
      parent[n + c] = n + c + 1;
      counts[n + c] = nodeCounts[k] - c;
    }
    parent[n + size - 1] = nodeParent[k] === NONE ? NONE : firstColumn[nodeParent[k]];
  }
}

/** Σ count, or Σ count². */
export function sumPowers(n: i32, count: Ints, squared: bool): f64 {
  let total = 0.0;
  for (let j = 0; j < n; j++) total += (count[j] as f64) * (squared ? count[j] : 1);
  return total;
}
