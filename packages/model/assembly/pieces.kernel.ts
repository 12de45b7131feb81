// The connected pieces of a matrix's graph, and which of them have supports.
import { Doubles, Floats, Ints } from "@ichol/wasm/assembly";
import { rootOf } from "./sets";

export function separate(n: i32, parent: Ints): void {
  for (let i = 0; i < n; i++) parent[i] = i;
}

/** Joins the pieces that columns `from` to `to` couple by more than `threshold`. Returns the number of joins. */
export function join(from: i32, to: i32, start: Ints, index: Ints, value: Doubles, threshold: f64, parent: Ints): i32 {
  let joins = 0;
  for (let j = from; j < to; j++) {
    let own = rootOf(parent, j);
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      if (parent[index[k]] === own || abs(value[k]) <= threshold) continue;
      const other = rootOf(parent, index[k]);
      if (other === own) continue;
      parent[max(own, other)] = min(own, other);
      own = min(own, other);
      joins++;
    }
  }
  return joins;
}

/** Gives the first unknown of each piece the greatest relative row sum in the piece, and makes it the parent of all the others. */
export function gatherSums(n: i32, parent: Ints, sums: Floats): void {
  for (let i = 0; i < n; i++) {
    const first = parent[parent[i]];
    parent[i] = first;
    if (sums[i] > sums[first]) sums[first] = sums[i];
  }
}

/** The pieces whose greatest relative row sum is at most `limit`. */
export function countUnsupported(n: i32, parent: Ints, sums: Floats, limit: f64): i32 {
  let count = 0;
  for (let i = 0; i < n; i++) count += i32(parent[i] === i && sums[i] <= limit);
  return count;
}

/** Replaces each parent by the number of the piece among those whose greatest relative row sum is at most `limit`, or by −1. */
export function numberUnsupported(n: i32, parent: Ints, sums: Floats, limit: f64): void {
  for (let i = 0, count = 0; i < n; i++) {
    parent[i] = parent[i] !== i ? parent[parent[i]] : sums[i] <= limit ? count++ : -1;
  }
}

/** Replaces each parent by the number of the piece. */
export function numberPieces(n: i32, parent: Ints): void {
  for (let i = 0, count = 0; i < n; i++) parent[i] = parent[i] === i ? count++ : parent[parent[i]];
}
