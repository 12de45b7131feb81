// Rows whose diagonal is too small for a pivot are paired with the rows that a matching gives them, and each pair is
// ordered as one node (Duff and Pralet 2005).
import { Doubles, Ints } from "@ichol/wasm/assembly";

const NONE = -1;

/** A smaller diagonal entry of the scaled matrix would fail the threshold test beside its matched entry, which is 1. */
const weakDiagonal = 0.02;

/**
 * Splits the cycles of a matching, which it overwrites, into pairs. `partner` starts as −1 everywhere, and `diagonal` is
 * scratch of length n. Returns the number of pairs.
 */
export function splitCycles(
  n: i32,
  start: Ints,
  value: Doubles,
  s: Doubles,
  next: Ints,
  diagonal: Doubles,
  partner: Ints,
): i32 {
  for (let j = 0; j < n; j++) diagonal[j] = s[j] * abs(value[start[j]]) * s[j];
  let pairs = 0;
  for (let j = 0; j < n; j++) {
    if (next[j] === NONE) continue;
    // The row with the largest diagonal comes last, since it is the one that can best do without a partner.
    let last = j;
    for (let i = next[j]; i !== j; i = next[i]) if (diagonal[i] > diagonal[last]) last = i;
    for (let i = next[last]; i !== last;) {
      const following = next[i];
      next[i] = NONE;
      if (partner[i] === NONE && diagonal[i] < weakDiagonal) {
        partner[i] = following;
        partner[following] = i;
        pairs++;
      }
      i = following;
    }
    next[last] = NONE;
  }
  return pairs;
}

/** Numbers the nodes, each a pair or a single row. A pair's `leader` is the row with the larger diagonal. */
export function numberNodes(n: i32, partner: Ints, diagonal: Doubles, node: Ints, leader: Ints): void {
  node.fill(NONE, n);
  for (let i = 0, nodes = 0; i < n; i++) {
    const other = partner[i];
    if (other !== NONE && (diagonal[other] > diagonal[i] || (diagonal[other] === diagonal[i] && other < i))) continue;
    leader[nodes] = i;
    node[i] = nodes++;
    if (other !== NONE) node[other] = node[i];
  }
}

// prettier-ignore
/**
 * Goes through the lower triangle of the matrix of nodes, by the rows `from` … `to` − 1, and advances `next` for each
 * column. Unless `row` is null, it writes the row there. `seenBy` starts as −1 everywhere.
 */
export function joinRows(
  from: i32, to: i32, start: Ints, neighbors: Ints, partner: Ints, node: Ints, leader: Ints,
  seenBy: Ints, next: Ints, row: Ints,
): void {
  for (let g = from; g < to; g++) {
    seenBy[g] = g;
    const diagonal = next[g]++;
    if (row) row[diagonal] = g;
    for (let i = leader[g]; i !== NONE; i = i === leader[g] ? partner[i] : NONE) {
      for (let k = start[i], end = start[i + 1]; k < end; k++) {
        const h = node[neighbors[k]];
        if (h > g || seenBy[h] === g) continue;
        seenBy[h] = g;
        const at = next[h]++;
        if (row) row[at] = g;
      }
    }
  }
}

/** The order of the rows for an order of the nodes, which is null for the natural one. */
export function expandOrder(nodes: i32, order: Ints, leader: Ints, partner: Ints, permutation: Ints): void {
  for (let t = 0, k = 0; t < nodes; t++) {
    const i = leader[order ? order[t] : t];
    permutation[k++] = i;
    if (partner[i] !== NONE) permutation[k++] = partner[i];
  }
}
