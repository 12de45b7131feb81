// The levels of a breadth-first search are separators. The level that encloses V unknowns is about as wide as the
// separator of a part with V unknowns, and nested dissection makes n/V such parts. So sums of the powers of the levels'
// widths, weighted by that count, follow the size and the work of a complete factor: for bands, planes and solids alike.
import { Ints } from "@ichol/wasm/assembly";
import { rootOf } from "./sets";

/** The `level` of a node that no search has reached, and of a hub. Searches pass over hubs. */
const UNREACHED = -1;
const HUB = -2;

/** A graph whose nodes have this many neighbours on average, and which has many levels, is taken for a mesh. */
const meshDegree = 5.5;

@unmanaged
class Search {
  n: i32;
  start: Ints;
  neighbors: Ints;
  weight: Ints;
  level: Ints;
  /** The nodes of the present piece, level by level. */
  queue: Ints;
  /** The sets of nodes that are connected through the present level and those beyond it. */
  parent: Ints;
  /** The unknowns that each set has in the present level. */
  front: Ints;
  /** The weighted sums of the fronts' squares and cubes, over the pieces so far. */
  squares: f64;
  cubes: f64;
  /** The nodes that have a neighbour. The others, such as fixed unknowns, count for nothing. */
  coupled: i32;
  mostNeighbors: i32;
  /** The nodes and the levels of the largest piece. */
  largest: i32;
  depth: i32;
}

/** Marks as hubs the nodes with over `ratio` times the mean number of neighbours, and over `least`. Returns their unknowns. */
export function markHubs(S: Search, ratio: f64, least: f64): i32 {
  const n = S.n, start = S.start; // prettier-ignore
  for (let i = 0; i < n; i++) S.coupled += i32(start[i + 1] > start[i]);
  const most = max((ratio * start[n]) / max(S.coupled, 1), least) as i32;
  let unknowns = 0;
  for (let i = 0; i < n; i++) {
    const isHub = start[i + 1] - start[i] > most;
    S.level[i] = isHub ? HUB : UNREACHED;
    if (isHub) unknowns += S.weight[i];
    S.mostNeighbors = max(S.mostNeighbors, start[i + 1] - start[i]);
  }
  return unknowns;
}

/** Appends the level after `queue[from … to − 1]` to the queue. Returns its new length. */
export function addLevel(S: Search, from: i32, to: i32): i32 {
  const start = S.start, neighbors = S.neighbors, level = S.level, queue = S.queue; // prettier-ignore
  const next = level[queue[from]] + 1;
  let length = to;
  for (let k = from; k < to; k++) {
    for (let at = start[queue[k]], end = start[queue[k] + 1]; at < end; at++) {
      const j = neighbors[at];
      if (level[j] !== UNREACHED) continue;
      level[j] = next;
      queue[length++] = j;
    }
  }
  return length;
}

/** Lists the piece of `root` level by level, and returns the number of its nodes. */
function search(S: Search, root: i32): i32 {
  S.queue[0] = root;
  S.level[root] = 0;
  let length = 1;
  for (let from = 0; from < length;) {
    const to = length;
    length = addLevel(S, from, to);
    from = to;
  }
  return length;
}

/** Joins each node of a level with its neighbours in that level and the next. A set's root is then in this level. */
export function joinLevel(S: Search, from: i32, to: i32): void {
  const start = S.start, neighbors = S.neighbors, level = S.level, queue = S.queue, parent = S.parent; // prettier-ignore
  const own = level[queue[from]];
  for (let k = from; k < to; k++) parent[queue[k]] = queue[k];
  for (let k = from; k < to; k++) {
    const i = queue[k];
    let root = rootOf(parent, i);
    for (let at = start[i], end = start[i + 1]; at < end; at++) {
      const j = neighbors[at];
      if (level[j] < own || parent[j] === root) continue;
      const other = rootOf(parent, j);
      if (level[other] > own) parent[other] = root;
      else root = parent[root] = other;
    }
  }
}

/**
 * Adds the fronts of a level to the sums, where `enclosed` unknowns lie up to that level and `total` in the piece. A
 * level falls into several fronts where the graph branches. Returns the level's unknowns.
 */
export function addFronts(S: Search, from: i32, to: i32, isJoined: bool, enclosed: f64, total: f64): f64 {
  const queue = S.queue, front = S.front; // prettier-ignore
  for (let k = from; k < to; k++) front[isJoined ? rootOf(S.parent, queue[k]) : queue[from]] += S.weight[queue[k]];
  let width = 0.0, squares = 0.0, cubes = 0.0; // prettier-ignore
  for (let k = from, end = isJoined ? to : from + 1; k < end; k++) {
    const size = front[queue[k]] as f64;
    width += size;
    squares += size * size;
    cubes += size * size * size;
  }
  const parts = (total / enclosed) * (width / enclosed); // n/V parts, times the level's step in ln V.
  S.squares += parts * squares;
  S.cubes += parts * cubes;
  return width;
}

/** Measures the piece of `seed`, from the node that is farthest from it, or with `isFar` from the seed itself. */
function measurePiece(S: Search, seed: i32, isFar: bool): void {
  const queue = S.queue, level = S.level; // prettier-ignore
  const length = search(S, seed);
  if (!isFar && length > 2) {
    for (let k = 0; k < length; k++) level[queue[k]] = UNREACHED;
    search(S, queue[length - 1]);
  }
  let total = 0.0;
  for (let k = 0; k < length; k++) total += S.weight[queue[k]];
  const depth = level[queue[length - 1]] + 1;
  if (length > S.largest) {
    S.largest = length;
    S.depth = depth;
  }
  // The levels of a mesh are seldom in several fronts, and finding those takes longer than the search.
  const mayBranch = S.start[S.n] < meshDegree * S.coupled || 4.0 * depth * depth * depth < length;
  for (let to = length, enclosed = total; to > 0;) {
    let from = to - 1;
    while (from > 0 && level[queue[from - 1]] === level[queue[from]]) from--;
    if (mayBranch) joinLevel(S, from, to);
    enclosed -= addFronts(S, from, to, mayBranch, enclosed, total);
    to = from;
  }
}

/** Measures the pieces that nodes `to` − 1 down to `from` are the last of. */
export function measurePieces(from: i32, to: i32, S: Search, isFar: bool): void {
  for (let seed = to - 1; seed >= from; seed--) if (S.level[seed] === UNREACHED) measurePiece(S, seed, isFar);
}
