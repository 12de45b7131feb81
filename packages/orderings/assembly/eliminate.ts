// One pivot of approximate minimum degree (Amestoy, Davis and Duff 1996). Lp is the pivot's element, and Le any other.

import { compactPool, Element, Quotient, Slot, Variable } from "./quotient";

/** Appends the variables of a list that are not yet in Lp, and negates their weights. Returns the new top. @inline */
function gather(at: Slot, end: Slot, top: Slot): Slot {
  for (; at !== end; at = at.plus(1)) {
    const v = at.variable;
    const weight = v.weight;
    if (weight <= 0) continue;
    top.node = v;
    top = top.plus(1);
    v.weight = -weight;
  }
  return top;
}

/** Turns the pivot into an element: Lp = Ap ∪ ⋃ Le over its elements e, without p. */
function formElement(graph: Quotient, pivot: Variable): Element {
  if (graph.poolTop.until(graph.poolEnd) <= min(pivot.degree, graph.n)) compactPool(graph);
  const p = changetype<Element>(pivot);
  const weight = pivot.weight;
  pivot.weight = 0;
  graph.remaining -= weight;
  const first = graph.poolTop;
  let top = first;
  for (let at = pivot.end, oldest = pivot.elements; at !== oldest;) {
    at = at.plus(-1);
    const e = at.element;
    top = gather(e.first, e.end, top);
    e.seenBy = p;
    e.outside = e.size - weight;
  }
  p.end = gather(pivot.first, pivot.elements, top);
  p.first = first;
  p.seenBy = p;
  p.step = graph.pivots;
  graph.history.plus(graph.pivots++).node = p;
  return p;
}

/** Finds |Le \ Lp| for each element that meets Lp, and takes Lp's variables off the score lists. Returns |Lp|. */
function measureOverlaps(graph: Quotient, p: Element): i32 {
  let size = 0;
  for (let member = p.first, last = p.end; member !== last; member = member.plus(1)) {
    const v = member.variable;
    const weight = -v.weight;
    size += weight;
    graph.unlink(v);
    for (let at = v.elements, end = v.end; at !== end; at = at.plus(1)) {
      const e = at.element;
      e.outside = select<i32>(e.outside, e.size, e.seenBy === p) - weight;
      e.seenBy = p;
    }
  }
  return size;
}

/**
 * Drops from v's list the variables in Lp and the elements inside it, which p absorbs, and appends p: at least one
 * entry goes, so it fits. Leaves a hash of the list in `key`, and returns |Av \ Lp| + Σ |Le \ Lp|. @inline
 */
function prune(v: Variable, p: Element): i32 {
  let beyond = 0;
  let hash: usize = 0;
  let at = v.first;
  let top = at;
  for (const end = v.elements; at !== end; at = at.plus(1)) {
    const u = at.variable;
    const weight = u.weight;
    if (weight <= 0) continue;
    top.node = u;
    top = top.plus(1);
    beyond += weight;
    hash += changetype<usize>(u);
  }
  v.elements = top;
  for (const end = v.end; at !== end; at = at.plus(1)) {
    const e = at.element;
    const outside = e.outside;
    if (outside === 0) continue;
    top.node = e;
    top = top.plus(1);
    beyond += outside;
    hash += changetype<usize>(e);
  }
  top.node = p;
  v.end = top.plus(1);
  v.key = hash;
  return beyond;
}

function haveSameList(graph: Quotient, u: Variable, v: Variable): bool {
  const length = v.first.until(v.end);
  if (u.first.until(u.end) !== length || graph.isHeld(u) !== graph.isHeld(v)) return false;
  const ofU = u.first;
  const ofV = v.first;
  let same = 0;
  while (same < length && ofU.plus(same).node === ofV.plus(same).node) same++;
  return same === length;
}

/** Bounds each degree outside Lp, and merges variables that have become alike. Returns the weight eliminated with p. */
function updateVariables(graph: Quotient, p: Element): i32 {
  const none = graph.none;
  const byHash = graph.byHash;
  const shift = clz(p.first.until(p.end)) - 1; // Two to four buckets a variable.
  for (let bucket = 0, buckets = 1 << (32 - shift); bucket < buckets; bucket++) byHash.plus(bucket).node = none;

  let eliminated = 0;
  for (let member = p.first, last = p.end; member !== last; member = member.plus(1)) {
    const v = member.variable;
    const beyond = prune(v, p);
    if (beyond === 0 && !graph.isHeld(v)) {
      // Mass elimination: all of v's neighbours are in Lp, so it causes no more fill.
      eliminated -= v.weight;
      graph.merge(v, p);
      continue;
    }
    const hash = v.key;
    const bucket = byHash.plus(((hash as u32) * 0x9e3779b1) >>> shift);
    let twin = bucket.variable;
    while (twin !== none && !(twin.key === hash && haveSameList(graph, twin, v))) twin = twin.next;
    if (twin === none) {
      v.degree = min(v.degree, beyond);
      v.next = bucket.variable;
      bucket.node = v;
    } else {
      twin.weight += v.weight;
      graph.merge(v, twin);
    }
  }
  return eliminated;
}

/** Adds |Lp \ v| to each degree, returns the variables to the score lists, and drops the merged ones from Lp. */
function relink(graph: Quotient, p: Element, size: i32): void {
  const remaining = graph.remaining;
  let least = graph.leastScore;
  let top = p.first;
  for (let member = top, last = p.end; member !== last; member = member.plus(1)) {
    const v = member.variable;
    const weight = -v.weight;
    if (weight === 0) continue;
    v.weight = weight;
    v.degree = min(v.degree + size, remaining) - weight;
    least = min(least, graph.link(v, size - weight));
    top.node = v;
    top = top.plus(1);
  }
  p.end = top;
  p.size = size;
  p.outside = size;
  graph.poolTop = top;
  graph.leastScore = least;
}

/** Eliminates a variable of least score. */
export function eliminate(graph: Quotient): void {
  let least = graph.leastScore;
  while (graph.byScore.plus(least).node === graph.none) least++;
  graph.leastScore = least;
  const pivot = graph.byScore.plus(least).variable;
  graph.unlink(pivot);
  graph.candidates -= 1;

  const p = formElement(graph, pivot);
  const size = measureOverlaps(graph, p);
  const eliminated = updateVariables(graph, p);
  graph.remaining -= eliminated;
  relink(graph, p, size - eliminated);
}
