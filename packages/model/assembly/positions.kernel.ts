// Estimates the positions of a solid's nodes from its stiffness matrix alone. The graph's edges here hold the numbers
// of their blocks, and a block's direction, once it is oriented, points to the node with the higher number.
import { BlockMatrix, firstColumn } from "@ichol/sparse/assembly";
import { Doubles, Ints } from "@ichol/wasm/assembly";
import { Directions } from "./directions";
import { Graph } from "./graph";

export { directColumn, findDirections } from "./directions";
export { relaxPositions, sumCouplings } from "./relaxation";

/** Writes the edges that `countEdges` counted. */
export function writeEdges(part: i32, parts: i32, A: BlockMatrix, places: Ints, graph: Graph): void {
  const start = A.start;
  const next = places.from(part * A.nodes);
  for (
    let j = firstColumn(part, parts, A.nodes, start), to = firstColumn(part + 1, parts, A.nodes, start);
    j < to;
    j++
  ) {
    for (let k = start[j], end = start[j + 1], at = next[j]; k < end; k++, at++) {
      const i = A.index[k];
      graph.edges.writeBlock(at, i, k);
      graph.edges.writeBlock(next[i], j, k);
      next[i] += 1;
    }
  }
}

/** A breadth-first walk over the nodes. An edge is oriented once the trust in its direction has been made negative. */
@unmanaged
class Walk {
  graph: Graph;
  directions: Directions;
  /** For each neighbour of the current node whose edge is oriented, that edge plus 1, and otherwise 0. */
  known: Ints;
  /** The current node's other edges. */
  open: Ints;
  state: Ints;
  queue: Ints;
  /** x, y and z of each node. Until it is placed, the sum of where its oriented edges put it, each times its trust. */
  positions: Doubles;
  /** The sum of those trusts. */
  weights: Doubles;
  reached: i32;
  /** No node before this one is unseen. */
  root: i32;
  /** The nodes that no oriented edge led to. */
  roots: i32;
}

const unseen = 0;
const queued = 1;
const placed = 2;

/** The evidence that settles an edge at once: more than one well-shaped triangle gives. */
const enoughVotes: f32 = 0.6;
const leastVotes: f32 = 1e-8;

/** An edge that fewer votes have settled is trusted less, down to this part. A wrong one could mirror all that follow it. */
const leastConfidence: f32 = 0.05;

/** @inline */
function dot(a: v128, b: v128): f32 {
  const terms = f32x4.mul(a, b);
  return f32x4.extract_lane(terms, 0) + f32x4.extract_lane(terms, 1) + f32x4.extract_lane(terms, 2);
}

/** Orients node a's edge as the sign of `vote` says. The node at its other end is queued, and a unit away. @inline */
function settle(walk: Walk, a: i32, edge: i32, vote: f32): void {
  const c = walk.graph.edges.neighbor(edge);
  const direction = walk.directions.at(walk.graph.edges.block(edge));
  const sign = copysign<f32>(1, vote);
  direction[3] *= max<f32>(min<f32>(abs(vote) / enoughVotes, 1), leastConfidence);
  const trust: f64 = direction[3];
  v128.store(
    changetype<usize>(direction),
    f32x4.mul(v128.load(changetype<usize>(direction)), f32x4.replace_lane(f32x4.splat(sign), 3, -1)),
  );
  walk.known[c] = edge + 1;
  if (walk.state[c] === placed) return;
  const length = select<f64>(1, -1, c > a);
  const from = walk.positions.from(3 * a);
  const sum = walk.positions.from(3 * c);
  sum[0] += trust * (from[0] + length * direction[0]);
  sum[1] += trust * (from[1] + length * direction[1]);
  sum[2] += trust * (from[2] + length * direction[2]);
  walk.weights[c] += trust;
  if (walk.state[c] === queued) return;
  walk.state[c] = queued;
  walk.queue[walk.reached++] = c;
}

/**
 * In a triangle a, p, c, the edges from a to p and from a to c agree in their parts across the third edge. So node a's
 * oriented edges vote on its open `edge`.
 * @inline */
function countVotes(walk: Walk, a: i32, edge: i32): f32 {
  const edges = walk.graph.edges;
  const directions = walk.directions;
  const c = edges.neighbor(edge);
  const open = directions.vector(edges.block(edge));
  let votes: f32 = 0;
  for (let third = walk.graph.start[c], end = walk.graph.start[c + 1]; third < end; third++) {
    const p = edges.neighbor(third);
    if (walk.known[p] === 0) continue;
    const k = edges.block(walk.known[p] - 1);
    const known = directions.vector(k);
    const across = directions.vector(edges.block(third));
    const knownAlong = dot(known, across);
    const openAlong = dot(open, across);
    const agreement = dot(known, open) - knownAlong * openAlong;
    // The squared cosine of the two parts, which is 1 if the three directions lie in a plane.
    const flatness = (agreement * agreement) / ((1 - knownAlong * knownAlong) * (1 - openAlong * openAlong) + 1e-3);
    const trust = abs(directions.at(k)[3] * directions.at(edges.block(third))[3]);
    const vote = agreement * abs(agreement) * flatness * flatness * trust;
    votes += select<f32>(vote, -vote, i32(p > a) === i32(c > a));
    if (abs(votes) >= enoughVotes) break;
  }
  return votes;
}

/** Orients those of node a's `count` open edges that have `enough` votes, or come to. Returns how many are left open. */
export function orientByVotes(walk: Walk, a: i32, count: i32, enough: f32): i32 {
  for (let before = count + 1; count > 0 && count < before;) {
    before = count;
    count = 0;
    for (let k = 0; k < before; k++) {
      const edge = walk.open[k];
      const votes = countVotes(walk, a, edge);
      if (abs(votes) >= enough) settle(walk, a, edge, votes);
      else walk.open[count++] = edge;
    }
  }
  return count;
}

/** Orients node a's edges from those that are oriented already. Weak votes do once no others are left. */
export function orientEdges(walk: Walk, a: i32): void {
  const edges = walk.graph.edges;
  const first = walk.graph.start[a];
  const end = walk.graph.start[a + 1];
  let count = 0;
  for (let edge = first; edge < end; edge++) {
    const trust = walk.directions.at(edges.block(edge))[3];
    if (trust < 0) walk.known[edges.neighbor(edge)] = edge + 1;
    if (trust > 0) walk.open[count++] = edge;
  }
  for (let enough = enoughVotes; count > 0 && enough > leastVotes; enough /= 4)
    count = orientByVotes(walk, a, count, enough);
  for (let edge = first; edge < end; edge++) walk.known[edges.neighbor(edge)] = 0;
}

/** Puts node a at the mean of where its oriented edges put it. */
function placeNode(walk: Walk, a: i32): void {
  const scale = 1 / (walk.weights[a] + 1e-300);
  for (let axis = 0; axis < 3; axis++) walk.positions[3 * a + axis] *= scale;
  walk.state[a] = placed;
}

/** Queues the first unseen node. Its most trusted edge is taken to be the right way round: a mirror image does as well. */
function startPiece(walk: Walk): void {
  const edges = walk.graph.edges;
  while (walk.state[walk.root] !== unseen) walk.root++;
  const a = walk.root;
  walk.state[a] = queued;
  walk.queue[walk.reached++] = a;
  walk.roots++;
  let best = -1;
  let most: f32 = 0;
  for (let edge = walk.graph.start[a]; edge < walk.graph.start[a + 1]; edge++) {
    const trust = walk.directions.at(edges.block(edge))[3];
    if (trust > most) best = edge;
    most = max(most, trust);
  }
  if (best >= 0) settle(walk, a, best, 1);
}

/** Takes the nodes `from` to `to` − 1 of the walk. Returns the number of roots so far. */
export function walkOn(from: i32, to: i32, walk: Walk): i32 {
  for (let head = from; head < to; head++) {
    if (head === walk.reached) startPiece(walk);
    placeNode(walk, walk.queue[head]);
    orientEdges(walk, walk.queue[head]);
  }
  return walk.roots;
}
