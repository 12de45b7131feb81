// Minimum degree finds the shape of the complete factor on its way: an element is the rows below its pivot's columns,
// and the element that absorbs it has all of those rows. So no elimination tree need be computed afterwards.
import { Ints } from "@ichol/wasm/assembly";
import { NONE } from "./postorder";
import { Merged, Quotient } from "./quotient";

/** Adds the size of each merged variable to that of the one it went into, and writes its `place` within that one. */
function addUpMerges(graph: Quotient, size: Ints, place: Ints): void {
  for (let at = graph.n - 1; at >= graph.n - graph.merges; at--) {
    const v = changetype<Merged>(graph.history.plus(at).node);
    const into = graph.indexOf(v.into);
    place[graph.indexOf(v)] = size[into];
    size[into] += size[graph.indexOf(v)];
  }
}

/**
 * Lists n nodes in the order of a finished elimination, in which node i was part of variable `group[i]`, and writes
 * the parent of each and the entries of its first column of L. Without `weight`, each node is one unknown.
 *
 * A pivot comes before the variables that go with it, since only its elimination gives those all the rows of the element.
 * Variables that were merged stay together, so that the updates of the factorization go to runs of consecutive rows.
 */
export function listPivots(
  graph: Quotient,
  n: i32,
  weight: Ints,
  group: Ints,
  permutation: Ints,
  parent: Ints,
  counts: Ints,
): void {
  const pivots = graph.pivots;
  const size = changetype<Ints>(graph.byHash), place = size.from(graph.n), first = place.from(graph.n); // prettier-ignore
  size.fill(0, graph.n);
  for (let i = 0; i < n; i++) size[group[i]] += 1;
  addUpMerges(graph, size, place);
  first[0] = 0;
  for (let step = 0; step < pivots; step++) {
    const e = graph.history.plus(step).element;
    first[e.rank + 1] = size[graph.indexOf(e)];
  }
  for (let rank = 0; rank < pivots; rank++) first[rank + 1] += first[rank];

  for (let k = 0; k < n; k++) parent[k] = k + 1;
  for (let step = 0; step < pivots; step++) {
    const e = graph.history.plus(step).element;
    const last = first[e.rank + 1] - 1;
    place[graph.indexOf(e)] = first[e.rank];
    counts[last] = e.size;
    parent[last] = e.seenBy === e ? NONE : first[e.seenBy.rank];
  }
  for (let at = graph.n - graph.merges; at < graph.n; at++) {
    const v = changetype<Merged>(graph.history.plus(at).node);
    place[graph.indexOf(v)] += place[graph.indexOf(v.into)];
  }
  for (let i = 0; i < n; i++) permutation[place[group[i]]++] = i;
  for (let rank = 0; rank < pivots; rank++) {
    for (let k = first[rank + 1] - 1, count = counts[k]; k >= first[rank]; k--) {
      counts[k] = count += weight ? weight[permutation[k]] : 1;
    }
  }
}
