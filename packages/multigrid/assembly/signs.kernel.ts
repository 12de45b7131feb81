// Recovers the signs of a matrix's unknowns, by a walk that gives each the sign that its neighbours pull it to.
import { Graph } from "@ichol/model/assembly";
import { Doubles, Ints } from "@ichol/wasm/assembly";

/** In the place of a sign. An unknown waits while the pull on it is too weak to trust. */
const unseen = 0.0;
const queued = 2.0;
const waiting = 3.0;

/** The pull on j of its neighbours of the same component that have a sign, over its largest coupling to that component. */
function pullOn(j: i32, graph: Graph, size: i32, signs: Doubles): f64 {
  let pull = 0.0;
  let largest = 1e-300;
  for (let k = graph.start[j], end = graph.start[j + 1]; k < end; k++) {
    const i = graph.edges.neighbor(k);
    if ((i - j) % size !== 0) continue;
    largest = max<f64>(largest, abs(graph.edges.weight(k)));
    if (abs(signs[i]) === 1) pull += graph.edges.weight(k) * signs[i];
  }
  return pull / largest;
}

/** Writes 1 or −1 to `signs`, which starts as zeros. `queue` and `seen` are scratch, with a place for each unknown. */
export function findSigns(graph: Graph, size: i32, queue: Ints, seen: Ints, signs: Doubles): void {
  const n = graph.nodes;
  for (let left = n, head = 0, length = 0, seenCount = 0, oldest = 0, root = 0; left > 0;) {
    // With an empty queue, the unknown that has waited longest must decide, or else a new piece starts.
    const mustDecide = length === 0;
    let j: i32;
    if (mustDecide) {
      while (oldest < seenCount && signs[seen[oldest]] !== waiting) oldest++;
      while (oldest === seenCount && signs[root] !== unseen) root++;
      j = oldest < seenCount ? seen[oldest] : root;
    } else {
      j = queue[head];
      head = (head + 1) % n;
      length--;
    }
    const pull = pullOn(j, graph, size, signs);
    signs[j] = !mustDecide && abs(pull) < 0.75 ? waiting : pull < 0 ? -1 : 1;
    if (signs[j] === waiting) continue;
    left--;
    for (let k = graph.start[j], end = graph.start[j + 1]; k < end; k++) {
      const i = graph.edges.neighbor(k);
      if ((i - j) % size !== 0 || graph.edges.weight(k) === 0 || (signs[i] !== unseen && signs[i] !== waiting))
        continue;
      if (signs[i] === unseen) seen[seenCount++] = i;
      signs[i] = queued;
      queue[(head + length++) % n] = i;
    }
  }
}

/** By how much the couplings between like components pull more with the signs than without. */
export function gainOfSigns(graph: Graph, size: i32, signs: Doubles): f64 {
  let gain = 0.0;
  for (let j = 0; j < graph.nodes; j++) {
    for (let k = graph.start[j], end = graph.start[j + 1]; k < end; k++) {
      const i = graph.edges.neighbor(k);
      if ((i - j) % size === 0 && signs[i] !== signs[j]) gain -= graph.edges.weight(k);
    }
  }
  return gain;
}
