import { Ints, slice } from "@ichol/wasm/assembly";
import { eliminate } from "./eliminate";
import { NONE, postorderTree } from "./postorder";
import { Merged, Quotient, Slot, Variable } from "./quotient";

/** The elements never hold more than the graph did. The rest is room for a new one, and makes compactions rare. @inline */
function poolLength(n: i32, entries: i32): i32 {
  return entries + 2 * n + 1;
}

/** Where the records start in the block of a `Quotient`, on a cache line. */
const headerBytes = 128;

/** The size of the block that `eliminateAll` works in. */
export function quotientBytes(n: f64, entries: f64, unknowns: f64): f64 {
  return headerBytes + offsetof<Variable>() * (n + 1) + 4 * (unknowns + 7 * n + 2 * entries + 4);
}

/** Lays out an empty quotient graph whose first `candidates` nodes may be pivots. Returns room for the variables' lists. */
function startQuotient(graph: Quotient, n: i32, entries: i32, unknowns: i32, candidates: i32, scoresFill: bool): Slot {
  memory.fill(changetype<usize>(graph), 0, offsetof<Quotient>());
  graph.n = n;
  graph.scoresFill = scoresFill;
  graph.records = changetype<usize>(graph) + headerBytes;
  graph.none = graph.variable(n);
  graph.held = changetype<usize>(graph.variable(candidates));
  graph.heldScore = unknowns;
  graph.remaining = unknowns;
  graph.candidates = candidates;
  graph.byScore = changetype<Slot>(graph.variable(n + 1));
  graph.byHash = graph.byScore.plus(unknowns + 1);
  graph.history = graph.byHash.plus(4 * n + 2);
  graph.pool = graph.history.plus(n);
  graph.poolTop = graph.pool;
  graph.poolEnd = graph.pool.plus(poolLength(n, entries));
  changetype<Ints>(graph.byScore).fill(changetype<i32>(graph.none), unknowns + 1);
  return graph.poolEnd;
}

/** Makes variables of nodes `from` … `to` − 1. Their lists go into `lists`, at the places that they have in `neighbors`. */
export function addVariables(
  from: i32,
  to: i32,
  graph: Quotient,
  start: Ints,
  neighbors: Ints,
  weight: Ints,
  lists: Slot,
): void {
  for (let i = from; i < to; i++) {
    const end = start[i + 1];
    let degree = 0;
    for (let at = start[i]; at < end; at++) {
      const j = neighbors[at];
      lists.plus(at).node = graph.variable(j);
      degree += weight[j];
    }
    const v = graph.variable(i);
    v.first = lists.plus(start[i]);
    v.elements = lists.plus(end);
    v.end = lists.plus(end);
    v.weight = weight[i];
    v.degree = degree;
    graph.link(v, 0);
  }
}

/** Eliminates up to `steps` pivots. */
export function eliminateSome(graph: Quotient, steps: i32): void {
  for (; steps > 0 && graph.candidates > 0; steps--) eliminate(graph);
}

/**
 * Ranks each candidate by the place of its pivot in a postorder of the tree of absorptions, which leaves the fill as it
 * is and brings related columns together.
 */
function rankCandidates(graph: Quotient, candidates: i32, rank: Ints): void {
  const scratch = changetype<Ints>(graph.byHash);
  const n = graph.n;
  const pivots = graph.pivots;
  const parent = scratch;
  const postorder = scratch.from(pivots);
  for (let step = 0; step < pivots; step++) {
    const above = graph.history.plus(step).element.seenBy.step;
    parent[step] = above === step ? NONE : above;
  }
  postorderTree(pivots, parent, postorder, scratch.from(2 * pivots), rank);
  for (let place = 0; place < pivots; place++) graph.history.plus(postorder[place]).node.rank = place;
  for (let at = n - graph.merges; at < n; at++) {
    const v = changetype<Merged>(graph.history.plus(at).node);
    v.rank = v.into.rank; // The latest merge comes first, so `into` has its rank.
  }
  for (let i = 0; i < candidates; i++) rank[i] = graph.variable(i).rank;
}

/** Eliminates the first `candidates` nodes of a graph whose weights add up to `unknowns`, and writes their ranks. */
export function eliminateAll(
  graph: Quotient,
  n: i32,
  start: Ints,
  neighbors: Ints,
  weight: Ints,
  unknowns: i32,
  candidates: i32,
  scoresFill: bool,
  rank: Ints,
): void {
  const lists = startQuotient(graph, n, start[n], unknowns, candidates, scoresFill);
  for (let from = 0; from < n; from += slice)
    addVariables(from, min(from + slice, n), graph, start, neighbors, weight, lists);
  while (graph.candidates > 0) eliminateSome(graph, slice);
  rankCandidates(graph, candidates, rank);
}
