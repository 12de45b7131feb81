// Estimates the positions of a solid's nodes from its stiffness matrix alone. The graph's edges here hold the numbers
// of their blocks, and a block's direction, once it is oriented, points to the node with the higher number.
import { BlockMatrix, firstColumn } from "@ichol/sparse/assembly";
import { Doubles, Floats, Ints } from "@ichol/wasm/assembly";
import { Directions, traceOf } from "./directions";
import { Graph } from "./graph";

export { directColumn, findDirections } from "./directions";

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

/** A breadth-first walk over the nodes. src/positions.ts writes the record. */
@unmanaged
class Walk {
  graph: Graph;
  directions: Directions;
  /** For each block, the evidence that its direction is the right way round. It is Infinity once that is settled. */
  votes: Floats;
  /** For each neighbour of the current node whose edge is not oriented, that edge plus 1, and otherwise 0. */
  open: Ints;
  /** The current node's oriented edges. */
  oriented: Ints;
  state: Ints;
  queue: Ints;
  /** x, y and z of each node. */
  positions: Doubles;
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

/** @inline */
function dot(a: v128, b: v128): f32 {
  const terms = f32x4.mul(a, b);
  return f32x4.extract_lane(terms, 0) + f32x4.extract_lane(terms, 1) + f32x4.extract_lane(terms, 2);
}

/** Turns the direction of node a's edge as its votes say, and queues the node at its other end. */
function settle(walk: Walk, edge: i32): void {
  const k = walk.graph.edges.block(edge);
  const c = walk.graph.edges.neighbor(edge);
  const direction = walk.directions.at(k);
  for (let axis = 0; axis < 3 && walk.votes[k] < 0; axis++) direction[axis] = -direction[axis];
  walk.votes[k] = Infinity;
  walk.open[c] = 0;
  if (walk.state[c] !== unseen) return;
  walk.state[c] = queued;
  walk.queue[walk.reached++] = c;
}

/**
 * In a triangle a, p, c, the edges from a to p and from a to c agree in their parts across the third edge. So node a's
 * oriented `edge` votes on its open ones. Those that it settles are listed from `count` on. Returns the new count.
 * @inline */
function voteFrom(walk: Walk, a: i32, edge: i32, count: i32): i32 {
  const edges = walk.graph.edges;
  const directions = walk.directions;
  const open = walk.open;
  const p = edges.neighbor(edge);
  const known = directions.vector(edges.block(edge));
  const knownTrust = directions.at(edges.block(edge))[3];
  for (let third = walk.graph.start[p], end = walk.graph.start[p + 1]; third < end; third++) {
    const c = edges.neighbor(third);
    if (open[c] === 0) continue;
    const k = edges.block(open[c] - 1);
    const across = directions.vector(edges.block(third));
    const knownAlong = dot(known, across);
    const openAlong = dot(directions.vector(k), across);
    const agreement = dot(known, directions.vector(k)) - knownAlong * openAlong;
    // The squared cosine of the two parts, which is 1 if the three directions lie in a plane.
    const flatness = (agreement * agreement) / ((1 - knownAlong * knownAlong) * (1 - openAlong * openAlong) + 1e-3);
    const vote = agreement * abs(agreement) * flatness * flatness * knownTrust * directions.at(edges.block(third))[3];
    walk.votes[k] += i32(p > a) === i32(c > a) ? vote : -vote;
    if (abs(walk.votes[k]) < enoughVotes) continue;
    walk.oriented[count++] = open[c] - 1;
    settle(walk, open[c] - 1);
  }
  return count;
}

/** Orients node a's edges, from those that are oriented already. */
export function orientEdges(walk: Walk, a: i32): void {
  const edges = walk.graph.edges;
  const first = walk.graph.start[a];
  const end = walk.graph.start[a + 1];
  let count = 0;
  let all = 0;
  for (let edge = first; edge < end; edge++) {
    if (walk.directions.at(edges.block(edge))[3] === 0) continue;
    all++;
    if (walk.votes[edges.block(edge)] === Infinity) walk.oriented[count++] = edge;
    else walk.open[edges.neighbor(edge)] = edge + 1;
  }
  for (let used = 0; used < count && count < all;) {
    count = voteFrom(walk, a, walk.oriented[used++], count);
    if (used < count) continue;
    // No further votes will come, so those with the most must do.
    let most: f32 = 1e-20;
    for (let edge = first; edge < end; edge++) {
      if (walk.open[edges.neighbor(edge)]) most = max(most, abs(walk.votes[edges.block(edge)]));
    }
    for (let edge = first; edge < end; edge++) {
      if (!walk.open[edges.neighbor(edge)] || abs(walk.votes[edges.block(edge)]) < 0.1 * most) continue;
      walk.oriented[count++] = edge;
      settle(walk, edge);
    }
  }
  for (let edge = first; edge < end; edge++) walk.open[edges.neighbor(edge)] = 0;
}

/** Puts node a at the mean of where its placed neighbours' edges, each of length 1, would put it. */
export function placeNode(walk: Walk, a: i32): void {
  const edges = walk.graph.edges;
  let total = 1e-300;
  let x = 0.0;
  let y = 0.0;
  let z = 0.0;
  for (let edge = walk.graph.start[a], end = walk.graph.start[a + 1]; edge < end; edge++) {
    const p = edges.neighbor(edge);
    if (walk.state[p] !== placed || walk.votes[edges.block(edge)] !== Infinity) continue;
    const direction = walk.directions.at(edges.block(edge));
    const from = walk.positions.from(3 * p);
    const length: f64 = a > p ? 1 : -1;
    const trust: f64 = direction[3];
    x += trust * (from[0] + length * direction[0]);
    y += trust * (from[1] + length * direction[1]);
    z += trust * (from[2] + length * direction[2]);
    total += trust;
  }
  walk.positions[3 * a] = x / total;
  walk.positions[3 * a + 1] = y / total;
  walk.positions[3 * a + 2] = z / total;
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
  if (best >= 0) settle(walk, best);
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

/** How far to move a node, given the force on it and its stiffness. No move is longer than an edge. @inline */
function stepOf(force: f64, stiffness: f64): f64 {
  return stiffness > 0 ? max<f64>(-1, min<f64>(1, (1.2 * force) / stiffness)) : 0;
}

/**
 * Rotations of the true positions X cause no forces. Summed over the axes, that is Σⱼ (tr Aᵢⱼ·I − Aᵢⱼᵀ)·(Xⱼ − Xᵢ) = 0
 * at each node i. This is a step of over-relaxed Gauss-Seidel on those equations.
 * @inline */
function relaxNode(size: i32, a: i32, A: BlockMatrix, graph: Graph, positions: Doubles): void {
  const solid = size === 3;
  const own = positions.from(3 * a);
  let x = 0.0;
  let y = 0.0;
  let z = 0.0;
  let xx = 0.0;
  let yy = 0.0;
  let zz = 0.0;
  for (let edge = graph.start[a], end = graph.start[a + 1]; edge < end; edge++) {
    const p = graph.edges.neighbor(edge);
    const B = A.values.from(size * size * graph.edges.block(edge));
    // Aₐₚᵀ is the block if p is the later node, and its transpose otherwise.
    const row = select(1, size, p > a);
    const column = select(size, 1, p > a);
    const dx = positions[3 * p] - own[0];
    const dy = positions[3 * p + 1] - own[1];
    const dz = positions[3 * p + 2] - own[2];
    const trace = traceOf(size, B);
    x += (B[0] - trace) * dx + B[column] * dy + (solid ? B[2 * column] * dz : 0);
    y += B[row] * dx + (B[size + 1] - trace) * dy + (solid ? B[row + 2 * column] * dz : 0);
    if (solid) z += B[2 * row] * dx + B[2 * row + column] * dy + (B[8] - trace) * dz;
    xx -= B[0];
    yy -= B[size + 1];
    if (solid) zz -= B[8];
  }
  // The equations fail at a node whose supported neighbours the matrix lacks, but a penalty does not disturb them.
  const excess = traceOf(size, A.diagonal.from(size * size * a)) / (xx + yy + zz);
  if (abs(excess - 1) > 0.02 && excess < 100) return;
  own[0] += stepOf(x, yy + zz);
  own[1] += stepOf(y, xx + zz);
  own[2] += stepOf(z, xx + yy);
}

export function relaxPositions(from: i32, to: i32, A: BlockMatrix, graph: Graph, positions: Doubles): void {
  for (let a = from; a < to; a++) {
    if (A.size === 3) relaxNode(3, a, A, graph, positions);
    else relaxNode(2, a, A, graph, positions);
  }
}
