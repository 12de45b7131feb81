// A column of L⁻ᵀ, at a cost that follows its entries. They lie in the subtree of its pivot, and a supernode has none
// unless its parent has some among its rows and columns.
import { Doubles, Ints } from "@ichol/wasm/assembly";
import { Supernodes } from "./supernodal-layout";
import { supernodeOf } from "./supernodal-pattern";

/** An entry below this fraction of the terms that give it is what rounding has left of a zero. */
const cancelled = 1e-14;

// prettier-ignore
/**
 * Writes L⁻ᵀ·eₖ to x, which starts as zeros, and its rows that are not zero to `found`. Returns their number. L has
 * doubles. `reachedBy` has an integer for each supernode, none of them k, and `nonzero` is scratch of length n.
 * If the scaling `isBalanced`, all unknowns are in like units, so an entry may also be dropped beside the 1 in row k.
 */
export function solveForUnit(
  L: Supernodes, k: i32, isBalanced: bool, x: Doubles, found: Ints, reachedBy: Ints, nonzero: Ints,
): i32 {
  const top = supernodeOf(L, k);
  let count = 0;
  x[(found[count++] = k)] = 1;
  for (let s = top; s >= 0; s--) {
    const node = L.at(s), first = node.first, width = node.width, height = width + node.depth, rows = L.rowsOf(node);
    if (s < top && (node.parent <= s || node.parent > top)) break;
    if (s < top && reachedBy[node.parent] !== k) continue;
    let length = 0;
    if (s === top) nonzero[length++] = k - first;
    else for (let i = width; i < height; i++) if (x[rows[i - width]] !== 0) nonzero[length++] = i;
    if (length === 0) continue;
    reachedBy[s] = k;
    for (let j = min(width, k - first) - 1; j >= 0; j--) {
      const column = L.blockOf<Doubles>(node).from(j * height);
      let sum = 0.0, terms: f64 = isBalanced ? 1 : 0;
      for (let p = 0; p < length; p++) {
        const i = nonzero[p], xi = x[i < width ? first + i : rows[i - width]];
        sum -= column[i] * xi;
        terms += abs(column[i] * xi);
      }
      if (abs(sum) <= cancelled * terms) continue;
      x[(found[count++] = first + j)] = sum;
      nonzero[length++] = j;
    }
  }
  return count;
}
