// Minimum degree finds the shape of the complete factor on its way: an element is the rows below its pivot's columns,
// and the element that absorbs it has all of those rows. So no elimination tree need be computed afterwards.
import { Ints } from "@ichol/wasm/assembly";
import { NONE } from "./postorder";
import { Quotient } from "./quotient";

/**
 * Lists n nodes in the order of a finished elimination, in which node i was part of variable `group[i]`, and writes
 * the parent of each and the entries of its first column of L. A pivot's `leader` comes before the nodes that go with it, since
 * only its elimination gives those all the rows of the element.
 */
export function listPivots(
  graph: Quotient,
  n: i32,
  weight: Ints,
  group: Ints,
  leader: Ints,
  rank: Ints,
  permutation: Ints,
  parent: Ints,
  counts: Ints,
): void {
  const pivots = graph.pivots;
  const first = changetype<Ints>(graph.byHash);
  const next = first.from(pivots + 1);
  first.fill(0, pivots + 1);
  for (let i = 0; i < n; i++) first[rank[group[i]] + 1] += 1;
  for (let place = 0; place < pivots; place++) first[place + 1] += first[place];

  for (let step = 0; step < pivots; step++) {
    const e = graph.history.plus(step).element;
    const from = first[e.rank];
    const to = first[e.rank + 1];
    permutation[from] = leader[graph.indexOf(e)];
    next[e.rank] = from + 1;
    for (let k = from; k < to; k++) parent[k] = k + 1;
    counts[to - 1] = e.size;
    parent[to - 1] = e.seenBy === e ? NONE : first[e.seenBy.rank];
  }
  for (let i = 0; i < n; i++) {
    const place = rank[group[i]];
    if (permutation[first[place]] !== i) permutation[next[place]++] = i;
  }
  for (let place = 0; place < pivots; place++) {
    for (let k = first[place + 1] - 1, count = counts[k]; k >= first[place]; k--)
      counts[k] = count += weight[permutation[k]];
  }
}
