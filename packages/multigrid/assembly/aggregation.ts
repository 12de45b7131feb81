// Greedy aggregation (Vaněk, Mandel and Brezina 1996), with strength judged by the node that joins.
//
// If each member j of an aggregate is tied to its root by a weight that is not small beside j's others, a constant
// approximates every smooth error on it well. So a soft node may join a stiff neighbour, but never the other way round,
// and two stiff regions are not merged through soft material until each has become a few nodes.
import { Graph } from "@ichol/model/assembly";
import { Doubles, Floats, Ints, slice } from "@ichol/wasm/assembly";
import { Aggregates, Parts } from "./records";

const leftOut = -1;
const free = -2;

/**
 * Marks nodes free, or left out if nothing pulls on them or their diagonal dominates. Writes each largest weight, or
 * more: in a flat cell, a pull that is no larger than the node's largest push is cancelled by it, and must not be strong.
 */
export function weighNodes(
  from: i32,
  to: i32,
  graph: Graph,
  excess: Doubles,
  theta: f32,
  largest: Floats,
  group: Ints,
): void {
  const edges = graph.edges;
  const signs = f32x4(1, -1, 0, 0);
  for (let j = from; j < to; j++) {
    let most = f32x4.splat(0);
    let sum = most;
    for (let k = graph.start[j], end = graph.start[j + 1]; k < end; k++) {
      const weight = f32x4.pmax(f32x4.splat(0), f32x4.mul(signs, f32x4.splat(edges.weight(k)))); // (pull, push)
      most = f32x4.pmax(most, weight);
      sum = f32x4.add(sum, weight);
    }
    const pull = f32x4.extract_lane(sum, 0);
    const strongest = f32x4.extract_lane(most, 0);
    const cancelled = min<f32>(1.05 * f32x4.extract_lane(most, 1), 0.9 * strongest);
    largest[j] = cancelled > theta * strongest ? cancelled / theta : strongest;
    group[j] = pull === 0 || (excess && excess[j] > 2 * pull) ? leftOut : free;
  }
}

/** Puts j and the free nodes that are strongly tied to it in aggregate J. @inline */
function takeNeighbors(
  j: i32,
  J: i32,
  from: i32,
  to: i32,
  graph: Graph,
  theta: f32,
  largest: Floats,
  group: Ints,
): void {
  const edges = graph.edges;
  group[j] = J;
  for (let k = graph.start[j], end = graph.start[j + 1]; k < end; k++) {
    const i = edges.neighbor(k);
    if (i < from || i >= to) continue;
    group[i] = select(J, group[i], (i32(group[i] === free) & i32(edges.weight(k) >= theta * largest[i])) !== 0);
  }
}

/** Whether j has neighbours to which it is tied strongly for both, and no aggregate has taken any of them. @inline */
function isRoot(j: i32, from: i32, to: i32, graph: Graph, theta: f32, largest: Floats, group: Ints): bool {
  const edges = graph.edges;
  const least = theta * largest[j];
  let open = 0;
  for (let k = graph.start[j], end = graph.start[j + 1]; k < end; k++) {
    const i = edges.neighbor(k);
    if (i < from || i >= to) continue;
    const mutual = i32(edges.weight(k) >= least) & i32(edges.weight(k) >= theta * largest[i]);
    if (mutual & i32(group[i] >= 0)) return false;
    open |= mutual & i32(group[i] === free);
  }
  return open !== 0;
}

/** Makes an aggregate around each root in the slice at `first`. Returns the new count. */
export function placeRoots(
  first: i32,
  from: i32,
  to: i32,
  count: i32,
  graph: Graph,
  theta: f32,
  largest: Floats,
  group: Ints,
): i32 {
  for (let j = first; j < min(first + slice, to); j++) {
    if (group[j] !== free || !isRoot(j, from, to, graph, theta, largest, group)) continue;
    takeNeighbors(j, count++, from, to, graph, theta, largest, group);
  }
  return count;
}

/** A node that has joined J late is marked, so that no other joins through it and aggregates stay compact. @inline */
function flipLate(J: i32): i32 {
  return -3 - J;
}

/** Adds each free node of a slice to the aggregate that it is most tied to, or starts one. Returns the new count. */
export function placeRest(
  first: i32,
  from: i32,
  to: i32,
  count: i32,
  graph: Graph,
  theta: f32,
  largest: Floats,
  group: Ints,
): i32 {
  const edges = graph.edges;
  for (let j = first; j < min(first + slice, to); j++) {
    if (group[j] !== free) continue;
    const least = theta * largest[j];
    let best = j;
    let bestWeight: f32 = 0;
    for (let k = graph.start[j], end = graph.start[j + 1]; k < end; k++) {
      const i = edges.neighbor(k);
      if (edges.weight(k) < least || i < from || i >= to || group[i] === leftOut) continue;
      // Any aggregate's first members come before a free node, and that before a late member.
      const weight = edges.weight(k) * (group[i] >= 0 ? 1 : group[i] === free ? theta : theta * theta);
      if (weight <= bestWeight) continue;
      best = i;
      bestWeight = weight;
    }
    if (group[best] === free) {
      takeNeighbors(best, count, from, to, graph, theta, largest, group);
      group[j] = count++;
    } else {
      group[j] = group[best] >= 0 ? flipLate(group[best]) : group[best];
    }
  }
  return count;
}

/** Numbers the aggregates in the order of their first nodes, so that the next level's numbering is as local as this. */
export function numberInOrder(from: i32, to: i32, count: i32, numbers: Ints, group: Ints): void {
  numbers.fill(-1, count);
  for (let j = from, next = 0; j < to; j++) {
    if (group[j] === leftOut) continue;
    const J = select(flipLate(group[j]), group[j], group[j] < free);
    const known = numbers[J];
    group[j] = numbers[J] = select(next, known, known < 0);
    next += i32(known < 0);
  }
}

/** Aggregates a part's nodes, counting from 0. `excess`, the row sums, may be null. `largest` is scratch. */
export function aggregate(
  part: i32,
  _parts: i32,
  graph: Graph,
  cuts: Parts,
  excess: Doubles,
  theta: f32,
  largest: Floats,
  group: Ints,
  counts: Ints,
): void {
  const from = cuts.first(part);
  const to = cuts.end(part);
  let count = 0;
  for (let j = from; j < to; j += slice) weighNodes(j, min(j + slice, to), graph, excess, theta, largest, group);
  for (let j = from; j < to; j += slice) count = placeRoots(j, from, to, count, graph, theta, largest, group);
  for (let j = from; j < to; j += slice) count = placeRest(j, from, to, count, graph, theta, largest, group);
  counts[part] = count;
  numberInOrder(from, to, counts[part], changetype<Ints>(largest.from(from)), group);
}

/** Lists the members of a part's aggregates. With `renumber` it first moves their numbers past the earlier parts'. */
export function listMembers(part: i32, _parts: i32, cuts: Parts, aggregates: Aggregates, renumber: i32): void {
  const group = aggregates.aggregateOf;
  const next = aggregates.memberEnd;
  const from = cuts.first(part);
  const to = cuts.end(part);
  const first = aggregates.firstOfPart[part];
  const last = aggregates.firstOfPart[part + 1];
  next.from(first).fill(0, last - first);
  for (let j = from, offset = renumber ? first : 0; j < to; j++) {
    if (group[j] === leftOut) continue;
    group[j] += offset;
    next[group[j]] += 1;
  }
  for (let J = first, at = from; J < last; J++) {
    const size = next[J];
    next[J] = at;
    at += size;
  }
  for (let j = from; j < to; j++) {
    const J = group[j];
    if (J === leftOut) continue;
    aggregates.members[next[J]] = j;
    next[J] += 1;
  }
}

/**
 * Counts how far earlier aggregates are from fitting: the nodes that must be left out or no longer may be, and the
 * further pieces into which aggregates fall if only the couplings count that are strong for both nodes. A soft piece that
 * hangs on a stiffer one does not count. `status` is from `weighNodes`, and is used up.
 */
export function countTorn(
  graph: Graph,
  group: Ints,
  theta: f32,
  largest: Floats,
  status: Ints,
  hasPiece: Ints,
  stack: Ints,
): i32 {
  const edges = graph.edges;
  let torn = 0;
  hasPiece.fill(0, graph.nodes);
  for (let j = 0; j < graph.nodes; j++) torn += i32((group[j] === leftOut) !== (status[j] === leftOut));
  for (let first = 0; first < graph.nodes; first++) {
    const J = group[first];
    if (J === leftOut || status[first] !== free) continue;
    let hangs = false;
    status[first] = J;
    stack[0] = first;
    for (let top = 1; top > 0;) {
      const j = stack[--top];
      for (let k = graph.start[j], end = graph.start[j + 1]; k < end; k++) {
        const i = edges.neighbor(k);
        if (group[i] !== J || edges.weight(k) < theta * largest[j]) continue;
        if (edges.weight(k) < theta * largest[i]) hangs = true;
        else if (status[i] === free) status[(stack[top++] = i)] = J;
      }
    }
    if (hangs) continue;
    torn += hasPiece[J];
    hasPiece[J] = 1;
  }
  return torn;
}
