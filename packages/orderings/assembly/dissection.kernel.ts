// Nested dissection in which all separators share one hierarchy. A coarse graph is dissected once. Each finer level
// takes the whole tree over and improves every separator, from the root down. So the fine levels are coarsened once, and
// not once for each depth of the tree.
import { Ints } from "@ichol/wasm/assembly";
import { Arena } from "./arena";
import { separate } from "./bisect";
import { coarsen, coarseningBytes, Level } from "./coarsen";
import { Domain } from "./domains";
import { separateByLevels } from "./level-separator";
import { Bisection, improve, OUTSIDE, SEPARATOR } from "./separator";
import { induceSubgraph } from "./subgraph";

export { coarseningBytes, contractPairs, matchBlock } from "./coarsen";
export { listChildren, listRoot, sumCubes } from "./domains";
export { isLattice } from "./level-separator";
export { advance, bisectionBytes, startBisection } from "./separator";

/** A label has a bit for each depth. */
const DEEPEST = 29;

/** The work on one level. */
@unmanaged
class Dissection {
  level: Level;
  domains: Domain;
  /** The nodes, domain by domain. */
  nodes: Ints;
  /** Each node's side in its domain, or `OUTSIDE` once it is in a separator. */
  side: Ints;
  label: Ints;
  /** The labels of the coarser level, and the node there of each node here. They are null on the coarsest level. */
  coarseLabel: Ints;
  coarseNode: Ints;
  /** A domain with no more nodes is a leaf. */
  leafNodes: i32;
  /** Whether a new separator is first sought among the levels of a breadth-first search. */
  byLevels: bool;
  /** For each thread in turn, a `Bisection` and then an arena. */
  scratch: usize;
  cutBytes: usize;
  arenaBytes: usize;
}

/** Coarsens a level into a block of `coarseningBytes`. */
export function coarsenInto(level: Level, heaviest: i32, seed: i32, block: usize, bytes: usize): Level {
  return coarsen(level, heaviest, seed, Arena.at(block, bytes));
}

/** Finds the sides of a domain from nothing. Returns whether it is to be cut. */
function separateAnew(D: Dissection, domain: Domain, cut: Bisection, arena: Arena): bool {
  const n = domain.size, members = D.nodes.from(domain.from), level = D.level, side = D.side; // prettier-ignore
  if (n <= D.leafNodes || domain.depth >= DEEPEST) return false;
  if ((arena.room as f64) < 2 * coarseningBytes(n, level.sumDegrees(n, members))) return false;
  const graph = arena.record<Level>();
  graph.n = n;
  graph.weight = arena.ints(n);
  graph.start = arena.ints(n + 1);
  graph.neighbors = changetype<Ints>(arena.top);
  graph.strength = changetype<Ints>(0);
  // Until the sides are known, their array holds the nodes' numbers in the domain. `OUTSIDE` is negative.
  let total = 0;
  for (let k = 0; k < n; k++) {
    side[members[k]] = k;
    total += graph.weight[k] = level.weight[members[k]];
  }
  graph.start[0] = 0;
  induceSubgraph(0, n, level.start, level.neighbors, members, side, graph.start, graph.neighbors);
  arena.ints(graph.start[n]);
  const top = arena.top;
  let sides = D.byLevels ? separateByLevels(cut, graph, total, arena) : changetype<Ints>(0);
  if (!sides) arena.top = top;
  if (!sides) sides = separate(cut, graph, total, max(1, 3 - (domain.depth >> 1)), domain.id, arena);
  if (!sides) return false;
  for (let k = 0; k < n; k++) side[members[k]] = sides[k];
  return true;
}

/** The sides that a node has neighbours on, as bits. @inline */
function sidesAround(level: Level, side: Ints, i: i32): i32 {
  let seen = 0;
  for (let at = level.start[i], end = level.start[i + 1]; at < end; at++) seen |= 1 << side[level.neighbors[at]];
  return seen & 3;
}

/**
 * Nodes that have left a separator above have no side yet, and so start in this one. Each that touches only one side
 * joins it, a layer at a time, so that neither side runs along the other.
 */
function placeNewcomers(D: Dissection, domain: Domain, cut: Bisection): void {
  const separator = cut.separator, layer = cut.moved; // prettier-ignore
  for (let length = 1; length > 0;) {
    length = 0;
    for (let k = 0; k < cut.size; k++) {
      const i = separator[k];
      if (D.coarseLabel[D.coarseNode[i]] === domain.id) continue;
      const seen = sidesAround(D.level, D.side, i);
      if (seen === 1 || seen === 2) layer[length++] = i;
    }
    for (let k = 0; k < length; k++) {
      const seen = sidesAround(D.level, D.side, layer[k]);
      if (seen !== 3) cut.assign(layer[k], seen - 1);
    }
    cut.dropLeavers(cut.size);
  }
}

/** Takes the sides of a domain from the coarser level, and improves its separator. Returns whether it is to be cut. */
function separateAgain(D: Dissection, domain: Domain, cut: Bisection): bool {
  const nodes = D.nodes, coarseLabel = D.coarseLabel, coarseNode = D.coarseNode; // prettier-ignore
  cut.start(D.level, D.side);
  for (let k = domain.from, to = domain.to; k < to; k++) {
    const child = domain.childWith(coarseLabel[coarseNode[nodes[k]]]);
    cut.add(nodes[k], select<i32>(SEPARATOR, child, child < 0));
  }
  if (cut.load[0] === 0 || cut.load[1] === 0) return false;
  placeNewcomers(D, domain, cut);
  improve(cut);
  return true;
}

/** Sorts the nodes of a domain by side, keeping their order otherwise. `spare` is scratch. */
function sortBySide(D: Dissection, domain: Domain, spare: Ints): void {
  const members = D.nodes.from(domain.from), side = D.side, n = domain.size; // prettier-ignore
  let first = 0, others = 0; // prettier-ignore
  for (let k = 0; k < n; k++) {
    const i = members[k];
    members[first] = spare[others] = i;
    first += i32(side[i] === 0);
    others += i32(side[i] !== 0);
  }
  let end = first, last = 0; // prettier-ignore
  for (let k = 0; k < others; k++) {
    const i = spare[k];
    members[end] = spare[last] = i;
    end += i32(side[i] === 1);
    last += i32(side[i] !== 1);
  }
  members.from(end).copy(spare, last);
  domain.secondFrom = domain.from + first;
  domain.separatorFrom = domain.from + end;
}

/** Cuts a domain or makes it a leaf, and labels the nodes that none of its children gets. */
export function cutDomain(D: Dissection, domain: Domain, cut: Bisection, arena: Arena): void {
  // The first separators are the largest and decide most of the work, so they get the most effort.
  cut.patience = max(300 >> (domain.depth >> 1), 40);
  cut.passes = max(10 - domain.depth, 4);
  const isCut = (!!D.coarseLabel && separateAgain(D, domain, cut)) || separateAnew(D, domain, cut, arena);
  if (isCut) sortBySide(D, domain, cut.moved);
  for (let k = domain.separatorFrom; k < domain.to; k++) {
    D.label[D.nodes[k]] = domain.id;
    D.side[D.nodes[k]] = OUTSIDE;
  }
}

/** One thread's share of domains `first` … `end` − 1, which have one depth and so no edge between them. */
export function cutDomains(part: i32, parts: i32, D: Dissection, first: i32, end: i32): void {
  const own = D.scratch + (part as usize) * (D.cutBytes + D.arenaBytes);
  for (let k = first + part; k < end; k += parts) {
    cutDomain(D, D.domains.at(k), changetype<Bisection>(own), Arena.at(own + D.cutBytes, D.arenaBytes));
  }
}
