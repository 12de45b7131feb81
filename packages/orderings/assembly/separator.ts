// Vertex separators, improved by moving one node at a time (Fiduccia and Mattheyses 1982; Hendrickson and Rothberg 1998).

import { Ints } from "@ichol/wasm/assembly";
import { Graph } from "./graph";
import { Queue } from "./queue";

/** A node's side is 0, 1 or this. No edge joins side 0 to side 1. */
export const SEPARATOR = 2;
/** The side of a node that is not in the domain which is being cut. */
export const OUTSIDE = -1;

/** A side that is lighter than this share of the whole is no progress, and would let the dissection grow deep. */
const LEAST_SHARE = 0.15;

/** s / (a·b), which trades the separator's weight against balance. It is 1 or more if a side is too light. @inline */
export function costOf(a: f64, b: f64, s: f64): f64 {
  const lacking = LEAST_SHARE * (a + b + s) - min(a, b);
  return lacking > 0 ? 1 + lacking : s / (a * b * (a + b + s));
}

@unmanaged
export class Bisection {
  graph: Graph;
  side: Ints;
  /** The weight of each side and of the separator. */
  load: Ints;
  /** The `size` nodes of the separator. During a pass, those that it has pulled in follow. */
  separator: Ints;
  size: i32;
  /** The nodes that a pass has moved out of the separator. */
  moved: Ints;
  /** The separator during a pass. A priority is what the separator would lose if the node left it. */
  queue: Queue;
  /** The most passes over a separator, and the fruitless moves after which a pass gives up. */
  passes: i32;
  patience: i32;

  /** Starts with no nodes. */
  @inline start(graph: Graph, side: Ints): void {
    this.graph = graph;
    this.side = side;
    this.size = 0;
    this.load.fill(0, 3);
  }

  @inline add(i: i32, side: i32): void {
    this.side[i] = side;
    this.load[side] += this.graph.weight[i];
    this.separator[this.size] = i;
    this.size += i32(side === SEPARATOR);
  }

  /** Makes the separator those of the first `listed` nodes of its list that are still in it. */
  dropLeavers(listed: i32): void {
    const side = this.side, separator = this.separator; // prettier-ignore
    let size = 0;
    for (let k = 0; k < listed; k++) {
      const i = separator[k];
      separator[size] = i;
      size += i32(side[i] === SEPARATOR);
    }
    this.size = size;
  }

  @inline get cost(): f64 {
    return costOf(this.load[0], this.load[1], this.load[SEPARATOR]);
  }

  @inline assign(i: i32, side: i32): void {
    const weight = this.graph.weight[i];
    this.load[this.side[i]] -= weight;
    this.load[side] += weight;
    this.side[i] = side;
  }
}

/** The block of a `Bisection` for graphs of up to n nodes. */
export function bisectionBytes(n: f64): f64 {
  return 64 * ceil((24 * n + 128) / 64);
}

export function startBisection(cut: Bisection, n: i32): void {
  cut.load = changetype<Ints>(changetype<usize>(cut) + 40);
  cut.moved = cut.load.from(4);
  cut.separator = cut.moved.from(n + 1);
  cut.queue = Queue.at(changetype<usize>(cut.separator.from(n + 1)), n);
}

/** Queues a node of the separator. If it has just come from side `from`, its neighbours there no longer pull it in. */
function enqueue(cut: Bisection, i: i32, from: i32, isPulled: bool, time: i32): void {
  const graph = cut.graph;
  const neighbors = graph.neighbors;
  const weight = graph.weight;
  const side = cut.side;
  const queue = cut.queue;
  let gain = weight[i];
  for (let at = graph.start[i], end = graph.start[i + 1]; at < end; at++) {
    const j = neighbors[at];
    gain -= weight[j] & -i32(side[j] === from);
    if (isPulled && side[j] === SEPARATOR) queue.change(j, weight[i]);
  }
  queue.push(i, gain, time);
}

/**
 * Lets side `to` advance: a node of the separator joins it, and pulls its neighbours of the other side in. Gives up
 * after `patience` moves that bring nothing, and returns to the best state. Returns whether that is a new one.
 */
export function advance(cut: Bisection, to: i32, patience: i32): bool {
  const graph = cut.graph;
  const side = cut.side;
  const separator = cut.separator;
  const from = 1 - to;
  let listed = cut.size;
  for (let k = 0; k < listed; k++) enqueue(cut, separator[k], from, false, k);

  let moves = 0;
  let bestCost = cut.cost;
  let bestMoves = 0;
  let bestListed = listed;
  while (cut.queue.length > 0 && moves - bestMoves < patience) {
    const i = cut.queue.pop();
    cut.assign(i, to);
    cut.moved[moves++] = i;
    for (let at = graph.start[i], end = graph.start[i + 1]; at < end; at++) {
      const j = graph.neighbors[at];
      if (side[j] !== from) continue;
      cut.assign(j, SEPARATOR);
      enqueue(cut, j, from, true, listed);
      separator[listed++] = j;
    }
    const cost = cut.cost;
    if (cost >= 1 && cut.load[from] < cut.load[to]) break;
    if (cost >= bestCost) continue;
    bestCost = cost;
    bestMoves = moves;
    bestListed = listed;
  }

  cut.queue.clear();
  while (moves > bestMoves) cut.assign(cut.moved[--moves], SEPARATOR);
  while (listed > bestListed) cut.assign(separator[--listed], from);
  cut.dropLeavers(listed);
  return bestMoves > 0;
}

/** Lets the sides advance in turn, the lighter first, until neither gains. */
export function improve(cut: Bisection): void {
  let to = i32(cut.load[1] < cut.load[0]);
  for (let pass = 0; pass < cut.passes; pass++, to = 1 - to) {
    if (!advance(cut, to, min(cut.patience, 3 * cut.size + 5)) && pass > 0) break;
  }
}
