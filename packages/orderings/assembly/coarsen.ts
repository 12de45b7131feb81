// Heavy-edge matching (Karypis and Kumar 1998): a graph of about half the size that keeps the thin places of the original.

import { Ints } from "@ichol/wasm/assembly";
import { Arena } from "./arena";
import { Graph } from "./graph";

const NONE = -1;

/** Nodes are visited at random within blocks of this many: irregular pairs favour no direction, and a block stays in cache. */
const BLOCK = 256;

/** One graph of a hierarchy. */
@unmanaged
export class Level extends Graph {
  /** For each edge, the number of original edges that it stands for. Null on the finest level. */
  strength: Ints;
  /** The level that this one was made from, and the node here of each node there. */
  finer: Level;
  nodeOf: Ints;
}

/** A permutation of each block. @inline */
function shuffle(k: i32, seed: i32): i32 {
  const mixed = ((k + seed) * 0x6d) & (BLOCK - 1);
  return (k & -BLOCK) | (((mixed ^ (mixed >> 4)) * 0x9b) & (BLOCK - 1));
}

/**
 * Pairs each node of a block with the free neighbour that it is most strongly joined to, if together they weigh at most
 * `heaviest`. Nodes without neighbours pair with each other. A node's `mate` may be itself.
 */
export function matchBlock(first: i32, level: Level, heaviest: i32, seed: i32, mate: Ints): void {
  const n = level.n, start = level.start, neighbors = level.neighbors; // prettier-ignore
  const weight = level.weight, strength = level.strength; // prettier-ignore
  let lone = NONE;
  for (let k = first; k < first + BLOCK; k++) {
    const i = shuffle(k, seed);
    if (i >= n || mate[i] !== NONE) continue;
    const room = heaviest - weight[i];
    let best = i;
    let bestScore = 0;
    for (let at = start[i], end = start[i + 1]; at < end; at++) {
      const j = neighbors[at];
      const isFree = i32(mate[j] === NONE) & i32(weight[j] <= room);
      const lot = ((at + seed) * 0x9e3779b1) >>> 24; // Eight random bits break ties.
      const score = (((strength ? min(strength[at], 0x7fffff) : 1) << 8) | lot) & -isFree;
      best = select<i32>(j, best, score > bestScore);
      bestScore = max(score, bestScore);
    }
    if (start[i] === start[i + 1]) {
      if (lone !== NONE && weight[lone] <= room) best = lone;
      lone = best === i ? i : NONE;
    }
    mate[i] = best;
    mate[best] = i;
  }
}

/** Writes the pairs whose first node is among `from` … `to` − 1, adding up weights and strengths. */
export function contractPairs(from: i32, to: i32, coarse: Level, mate: Ints, place: Ints): void {
  const fine = coarse.finer, start = fine.start, neighbors = fine.neighbors, strength = fine.strength; // prettier-ignore
  const nodeOf = coarse.nodeOf, newNeighbors = coarse.neighbors, newStrength = coarse.strength; // prettier-ignore
  for (let i = from; i < to; i++) {
    if (mate[i] < i) continue;
    const pair = nodeOf[i];
    const first = coarse.start[pair];
    let length = first;
    let weight = 0;
    for (let member = i; ; member = mate[i]) {
      weight += fine.weight[member];
      for (let at = start[member], end = start[member + 1]; at < end; at++) {
        // Whether a neighbour is new is too irregular to branch on. So the next place is always prepared for it.
        const j = nodeOf[neighbors[at]];
        const isNew = i32(place[j] < first);
        const target = select<i32>(length, place[j], isNew);
        newNeighbors[length] = j;
        newStrength[length] = 0;
        newStrength[target] += strength ? strength[at] : 1;
        place[j] = select<i32>(NONE, target, j === pair);
        length += isNew & i32(j !== pair);
      }
      if (member === mate[i]) break;
    }
    coarse.weight[pair] = weight;
    coarse.start[pair + 1] = length;
  }
}

/** The memory that `coarsen` needs for a level of this size. */
export function coarseningBytes(n: f64, entries: f64): f64 {
  return 20 * n + 8 * entries + 128;
}

/** The next level, or this one if few nodes find a mate or the arena is full. */
export function coarsen(level: Level, heaviest: i32, seed: i32, arena: Arena): Level {
  const n = level.n, entries = level.start[n]; // prettier-ignore
  if ((arena.room as f64) < coarseningBytes(n, entries)) return level;
  const mate = changetype<Ints>(arena.end).from(-n);
  mate.fill(NONE, n);
  for (let first = 0; first < n; first += BLOCK) matchBlock(first, level, heaviest, seed, mate);
  const nodeOf = arena.ints(n);
  let pairs = 0;
  for (let i = 0; i < n; i++) {
    const isFirst = mate[i] >= i;
    nodeOf[i] = select<i32>(pairs, nodeOf[mate[i]], isFirst);
    pairs += i32(isFirst);
  }
  if (pairs > 0.9 * n) return level;

  const coarse = arena.record<Level>();
  coarse.n = pairs;
  coarse.finer = level;
  coarse.nodeOf = nodeOf;
  coarse.start = arena.ints(pairs + 1);
  coarse.weight = arena.ints(pairs);
  coarse.neighbors = arena.ints(entries + 1);
  coarse.strength = changetype<Ints>(arena.top);
  const place = mate.from(-pairs);
  place.fill(NONE, pairs);
  coarse.start[0] = 0;
  for (let from = 0; from < n; from += BLOCK) contractPairs(from, min(from + BLOCK, n), coarse, mate, place);
  arena.ints(coarse.start[pairs]);
  return coarse;
}
