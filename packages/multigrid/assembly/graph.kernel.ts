// What is done with a level's graph: sharing it among threads, aggregating it, and contracting the aggregates.
import { Graph } from "@ichol/model/assembly";
import { firstColumn } from "@ichol/sparse/assembly";
import { Doubles, Ints, slice } from "@ichol/wasm/assembly";
import { Aggregates, memberStart, Parts } from "./records";

// The steps of `aggregate` stay functions of their own, so that an engine can optimize each before its next call.
export { aggregate, countTorn, listMembers, numberInOrder, placeRest, placeRoots, weighNodes } from "./aggregation";

/** About how many of the nodes `from` to `to` − 1 have their strongest neighbour elsewhere, from one node in 16. */
function countParted(graph: Graph, from: i32, to: i32): i32 {
  let count = 0;
  for (let j = from; j < to; j += 16) {
    let best = graph.start[j];
    const end = graph.start[j + 1];
    for (let k = best + 1; k < end; k++) best = select(k, best, graph.edges.weight(k) > graph.edges.weight(best));
    if (best < end && (graph.edges.neighbor(best) < from || graph.edges.neighbor(best) >= to)) count += 16;
  }
  return count;
}

/**
 * Writes where a part and its border start, and in `reach` the last node that it is coupled to. Returns about how many
 * of its nodes the cuts part from their strongest neighbour.
 */
export function cutPart(part: i32, parts: i32, graph: Graph, cuts: Ints, reach: Ints): i32 {
  const start = graph.start;
  const from = firstColumn(part, parts, graph.nodes, start);
  const to = firstColumn(part + 1, parts, graph.nodes, start);
  let k = to < graph.nodes ? start[from] : start[to];
  while (k < start[to] && graph.edges.neighbor(k) < to) k++;
  let border = to;
  while (border > from && k < start[to] && start[border] > k) border--;
  let last = -1;
  for (; k < start[to]; k++) last = max(last, graph.edges.neighbor(k));
  cuts[2 * part] = from;
  cuts[2 * part + 1] = border;
  reach[part] = last;
  return parts > 1 ? countParted(graph, from, to) : 0;
}

/** What one aggregate's edges have added up to, for another aggregate. */
@unmanaged
class Total {
  weight: f64;
  /** The aggregate that the sum belongs to. */
  owner: i32;
  /** Keeps the compiler from dropping the loads of `fetchEdges`. */
  fetched: i32;
}

/** The total for aggregate I, where −1 stands for the nodes that are left out. @inline */
function totalOf(totals: usize, I: i32): Total {
  return changetype<Total>(totals + (((I + 1) as usize) << 4));
}

/** Reads from the edges of several nodes that lie apart, so that their cache misses overlap. @inline */
function fetchEdges(graph: Graph, nodes: Ints, from: i32, to: i32): i32 {
  let sum = 0;
  for (let m = from; m < to; m++) {
    const first = graph.start[nodes[m]];
    const end = graph.start[nodes[m] + 1];
    sum += graph.edges.neighbor(first) + graph.edges.neighbor((first + end) >> 1) + graph.edges.neighbor(end);
  }
  return sum;
}

// prettier-ignore
/** Contracts a slice of a part's aggregates, whose edges start at `at`. Returns where they end. */
export function contractSlice(
  from: i32, at: i32, part: i32, graph: Graph, cuts: Parts, aggregates: Aggregates, excess: Doubles,
  totals: usize, coarse: Graph, coarseExcess: Doubles,
): i32 {
  const start = graph.start;
  const edges = graph.edges;
  const coarseEdges = coarse.edges;
  const group = aggregates.aggregateOf;
  const last = aggregates.firstOfPart[part + 1];
  for (let J = from; J < min(from + slice, last); J++) {
    const first = at;
    let rowSum = 0.0;
    totalOf(totals, J).owner = totalOf(totals, -1).owner = J + 1;
    for (let m = memberStart(aggregates, cuts, part, J); m < aggregates.memberEnd[J]; m++) {
      const j = aggregates.members[m];
      if (excess) rowSum += excess[j];
      if ((m & 31) === 0) {
        const until = min(m + 32, aggregates.memberEnd[last - 1]);
        totalOf(totals, -1).fetched = fetchEdges(graph, aggregates.members, m, until);
      }
      for (let k = start[j], stop = start[j + 1]; k < stop; k++) {
        const I = group[edges.neighbor(k)];
        const total = totalOf(totals, I);
        total.weight += edges.weight(k);
        if (total.owner === J + 1) continue;
        total.owner = J + 1;
        coarseEdges.write(at++, I, 0);
      }
    }
    for (let k = first; k < at; k++) {
      const total = totalOf(totals, coarseEdges.neighbor(k));
      coarseEdges.write(k, coarseEdges.neighbor(k), total.weight as f32);
      total.weight = 0;
    }
    if (excess) coarseExcess[J] = rowSum + totalOf(totals, -1).weight;
    totalOf(totals, J).weight = totalOf(totals, -1).weight = 0;
    coarse.start[J + 1] = at;
  }
  return at;
}

/**
 * The graph of a part's aggregates, whose weights are sums: Pᵀ·A·P for a piecewise constant P. The row sums are summed
 * apart from the weights, so nothing cancels and a singular matrix stays exactly singular. The edges are written from
 * the place of the part's first edge in the fine graph, and `coarse.start[J + 1]` is the end of aggregate J's.
 */
export function contract(
  part: i32,
  _parts: i32,
  graph: Graph,
  cuts: Parts,
  aggregates: Aggregates,
  excess: Doubles,
  scratch: usize,
  coarse: Graph,
  coarseExcess: Doubles,
): void {
  const totals = scratch + ((part * (aggregates.count + 1)) << 4);
  memory.fill(totals, 0, (aggregates.count + 1) << 4);
  let at = graph.start[cuts.first(part)];
  for (let J = aggregates.firstOfPart[part]; J < aggregates.firstOfPart[part + 1]; J += slice) {
    at = contractSlice(J, at, part, graph, cuts, aggregates, excess, totals, coarse, coarseExcess);
  }
}

/** Moves the edges that the parts of `contract` wrote next to each other. Returns their number. */
export function closeGaps(parts: i32, graph: Graph, cuts: Parts, aggregates: Aggregates, coarse: Graph): i32 {
  const edges = changetype<Doubles>(coarse.edges);
  coarse.start[0] = 0;
  for (let part = 1; part < parts; part++) {
    const first = aggregates.firstOfPart[part];
    const last = aggregates.firstOfPart[part + 1];
    if (first === last) continue;
    const written = graph.start[cuts.first(part)];
    const gap = written - coarse.start[first];
    edges.from(written - gap).copy(edges.from(written), coarse.start[last] - written);
    for (let J = first + 1; J <= last; J++) coarse.start[J] -= gap;
  }
  return coarse.start[coarse.nodes];
}
