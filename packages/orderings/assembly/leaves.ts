// The order within the domains of a dissection. Each leaf is ordered by minimum degree on its own graph, in which the
// separators around it count in the degrees but are never pivots (Pellegrini, Roman and Amestoy 2000).
import { Ints } from "@ichol/wasm/assembly";
import { Arena } from "./arena";
import { Domain } from "./domains";
import { Graph } from "./graph";
import { eliminateAll, quotientBytes } from "./minimum-degree";
import { Queue } from "./queue";
import { Quotient } from "./quotient";

@unmanaged
export class Leaves {
  graph: Graph;
  domains: Domain;
  count: i32;
  /** The nodes, domain by domain. */
  nodes: Ints;
  /** The result: a place for each node among those of its domain. It starts as the largest integer. */
  rank: Ints;
  /** For each thread in turn, n integers that hold −1 between leaves. */
  local: Ints;
  /** For each thread in turn, an arena. */
  scratch: usize;
  scratchBytes: usize;
}

/** The arena that any one domain needs, in a graph whose weights add up to `unknowns`. */
export function leafBytes(L: Leaves, unknowns: f64): f64 {
  let most = 0.0;
  for (let k = 0; k < L.count; k++) {
    const domain = L.domains.at(k);
    const entries = domain.isLeaf ? (L.graph.sumDegrees(domain.size, L.nodes.from(domain.from)) as f64) : 0;
    const n = min(entries + domain.size, L.graph.n);
    const bytes = domain.isLeaf
      ? 20 * n + 8 * entries + quotientBytes(n, 2 * entries, unknowns)
      : 16.0 * (domain.to - domain.separatorFrom);
    most = max(most, bytes);
  }
  return 64 * ceil(most / 64) + 256;
}

/** The graph of a leaf, followed by the nodes around it with their edges into it. `member` gets the old numbers. */
function extractLeaf(L: Leaves, domain: Domain, entries: i32, member: Ints, local: Ints, arena: Arena): Graph {
  const graph = L.graph, size = domain.size, most = min(size + entries, graph.n); // prettier-ignore
  const leaf = arena.record<Graph>();
  const start = arena.ints(most + 2), neighbors = arena.ints(2 * entries), weight = arena.ints(most); // prettier-ignore
  for (let k = 0; k < size; k++) local[(member[k] = L.nodes[domain.from + k])] = k;
  let n = size;
  start[0] = 0;
  for (let k = 0, length = 0; k < size; k++) {
    for (let at = graph.start[member[k]], end = graph.start[member[k] + 1]; at < end; at++) {
      const j = graph.neighbors[at];
      if (local[j] < 0) {
        member[n] = j;
        start[n + 2] = 0;
        local[j] = n++;
      }
      if (local[j] >= size) start[local[j] + 2] += 1;
      neighbors[length++] = local[j];
    }
    start[k + 1] = length;
  }
  // Now start[j + 1] becomes the first place of the list of a node j around the leaf, and moves on as that is filled.
  start[size + 1] = entries;
  for (let j = size + 1; j < n; j++) start[j + 1] += start[j];
  for (let k = 0; k < size; k++) {
    for (let at = start[k], end = start[k + 1]; at < end; at++) {
      if (neighbors[at] >= size) neighbors[start[neighbors[at] + 1]++] = k;
    }
  }
  for (let k = 0; k < n; k++) {
    weight[k] = graph.weight[member[k]];
    local[member[k]] = -1;
  }
  leaf.n = n;
  leaf.start = start;
  leaf.neighbors = neighbors;
  leaf.weight = weight;
  return leaf;
}

export function rankLeaf(L: Leaves, domain: Domain, local: Ints, arena: Arena): void {
  const size = domain.size, entries = L.graph.sumDegrees(size, L.nodes.from(domain.from)); // prettier-ignore
  const member = arena.ints(min(size + entries, L.graph.n));
  const leaf = extractLeaf(L, domain, entries, member, local, arena);
  let unknowns = 0;
  for (let k = 0; k < leaf.n; k++) unknowns += leaf.weight[k];
  const rank = arena.ints(leaf.n);
  const quotient = changetype<Quotient>((arena.top + 63) & ~63);
  eliminateAll(quotient, leaf.n, leaf.start, leaf.neighbors, leaf.weight, unknowns, size, true, rank);
  for (let k = 0; k < size; k++) L.rank[member[k]] = domain.from + rank[k];
}

/** One thread's share of the leaves. */
export function rankLeaves(part: i32, parts: i32, L: Leaves): void {
  for (let k = 0, leaves = 0; k < L.count; k++) {
    const domain = L.domains.at(k);
    if (!domain.isLeaf || leaves++ % parts !== part) continue;
    rankLeaf(
      L,
      domain,
      L.local.from(part * L.graph.n),
      Arena.at(L.scratch + (part as usize) * L.scratchBytes, L.scratchBytes),
    );
  }
}

/**
 * Orders a separator by the first of each node's neighbours. The nodes that border on one domain below then lie
 * together, so that the updates of the factorization go to runs of consecutive rows.
 */
export function rankSeparator(L: Leaves, domain: Domain): void {
  const graph = L.graph, members = L.nodes.from(domain.separatorFrom), size = domain.to - domain.separatorFrom; // prettier-ignore
  const queue = Queue.at(L.scratch, size);
  for (let k = 0; k < size; k++) {
    let first = i32.MAX_VALUE;
    for (let at = graph.start[members[k]], end = graph.start[members[k] + 1]; at < end; at++) {
      first = min(first, L.rank[graph.neighbors[at]]);
    }
    queue.push(k, -first, size - k);
  }
  for (let place = domain.separatorFrom; place < domain.to; place++) L.rank[members[queue.pop()]] = place;
}

/** Orders all separators, after the leaves. */
export function rankSeparators(L: Leaves): void {
  for (let k = L.count - 1; k >= 0; k--) if (!L.domains.at(k).isLeaf) rankSeparator(L, L.domains.at(k));
}
