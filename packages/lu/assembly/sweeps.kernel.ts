// Solves with a factor that is stored by columns. Only its diagonal blocks are factored. The entries above them are
// those of the matrix, and stand in the columns of U. first[k] is the first pivot of pivot k's block.
import { times } from "@ichol/ldl/assembly";
import { Complexes, Doubles, Ints } from "@ichol/wasm/assembly";
import { minusDot, subtractColumn } from "./triangle";

// prettier-ignore
function solvePlain<Numbers>(
  n: i32, first: Ints, lowerStart: Ints, lowerRow: Ints, upperStart: Ints, upperRow: Ints, values: Numbers, x: Numbers,
): void {
  const inverses = values, lower = inverses.from(n), upper = lower.from(lowerStart[n]);
  for (let end = n; end > 0; end = first[end - 1]) {
    const begin = first[end - 1];
    for (let k = begin; k < end; k++) subtractColumn(lowerStart, lowerRow, lower, k, x[k], x);
    for (let k = end - 1; k >= begin; k--) {
      const xk = times(x[k], inverses[k]);
      x[k] = xk;
      subtractColumn(upperStart, upperRow, upper, k, xk, x);
    }
  }
}

// prettier-ignore
function solveTransposed<Numbers>(
  n: i32, first: Ints, lowerStart: Ints, lowerRow: Ints, upperStart: Ints, upperRow: Ints, values: Numbers, x: Numbers,
): void {
  const inverses = values, lower = inverses.from(n), upper = lower.from(lowerStart[n]);
  for (let begin = 0, end = 0; begin < n; begin = end) {
    for (; end < n && first[end] === begin; end++) {
      x[end] = times(minusDot(upperStart, upperRow, upper, end, x[end], x), inverses[end]);
    }
    for (let k = end - 1; k >= begin; k--) x[k] = minusDot(lowerStart, lowerRow, lower, k, x[k], x);
  }
}

// prettier-ignore
/** Solves in place and in pivot order. `values` has the inverses of the pivots, then L, and then U. */
export function solveByColumns(
  complex: bool, transposed: bool, n: i32, first: Ints,
  lowerStart: Ints, lowerRow: Ints, upperStart: Ints, upperRow: Ints, values: Doubles, x: Doubles,
): void {
  const complexValues = changetype<Complexes>(values), z = changetype<Complexes>(x);
  if (complex && transposed) solveTransposed(n, first, lowerStart, lowerRow, upperStart, upperRow, complexValues, z);
  else if (complex) solvePlain(n, first, lowerStart, lowerRow, upperStart, upperRow, complexValues, z);
  else if (transposed) solveTransposed(n, first, lowerStart, lowerRow, upperStart, upperRow, values, x);
  else solvePlain(n, first, lowerStart, lowerRow, upperStart, upperRow, values, x);
}
