import { times } from "@ichol/ldl/assembly";
import { Complexes, Doubles, Ints, solveBackward, solveForward } from "@ichol/wasm/assembly";
import { subtractColumns } from "./dense";
import { minusProduct } from "./numbers";

/**
 * The part of the factor L·D·U that one supernode gave. Its indices are `order` rows and then `order` columns, with
 * those of its pivots first. Its values are `pivots` columns of L and then as many of Uᵀ, each of length `order`; what
 * they have on and above the diagonal means nothing.
 */
@unmanaged
export class Front {
  order: i32;
  pivots: i32;
  /** The rows and columns that it could not eliminate and left to its parent. They follow the pivots. */
  delayed: i32;
  indexStart: i32;
  valueStart: i32;

  @inline at(s: i32): Front {
    return changetype<Front>(changetype<usize>(this) + (s as usize) * offsetof<Front>());
  }
}

/** Solves with an m × n unit lower trapezoid: the rows below the first n lose their product with the result. @inline */
function forward<Numbers>(m: i32, n: i32, T: Numbers, w: Numbers): void {
  if (isVector<valueof<Numbers>>()) {
    for (let j = 0; j < n; j++) subtractColumns(m - j - 1, 1, T.from(j + 1 + j * m), m, w.from(j), w.from(j + 1));
  } else solveForward(m, n, T, m, true, w);
}

/** The transpose of `forward`. @inline */
function backward<Numbers>(m: i32, n: i32, T: Numbers, w: Numbers): void {
  if (isVector<valueof<Numbers>>()) {
    for (let j = n - 1; j >= 0; j--) {
      let rest = w[j];
      for (let i = j + 1; i < m; i++) rest = minusProduct(rest, T[i + j * m], w[i]);
      w[j] = rest;
    }
  } else solveBackward(m, n, T, m, true, w);
}

// prettier-ignore
function solve<Numbers>(
  transposed: bool, n: i32, count: i32, fronts: Front, indices: Ints, inverses: Numbers, values: Numbers, x: Numbers,
): void {
  const w = x.from(n);
  for (let s = 0; s < count; s++) {
    const front = fronts.at(s), m = front.order, half = transposed ? m : 0, index = indices.from(front.indexStart + half);
    for (let i = 0; i < m; i++) w[i] = x[index[i]];
    forward(m, front.pivots, values.from(front.valueStart + half * front.pivots), w);
    for (let i = 0; i < m; i++) x[index[i]] = w[i];
  }
  for (let k = 0; k < n; k++) x[k] = times(x[k], inverses[k]);
  for (let s = count - 1; s >= 0; s--) {
    const front = fronts.at(s), m = front.order, half = transposed ? 0 : m, index = indices.from(front.indexStart + half);
    for (let i = 0; i < m; i++) w[i] = x[index[i]];
    backward(m, front.pivots, values.from(front.valueStart + half * front.pivots), w);
    for (let i = 0; i < front.pivots; i++) x[index[i]] = w[i];
  }
}

// prettier-ignore
/** Solves in place and in pivot order. x is followed by scratch of its own length. */
export function solveByFronts(
  complex: bool, transposed: bool, n: i32, count: i32, fronts: Front, indices: Ints, inverses: Doubles, values: Doubles, x: Doubles,
): void {
  if (!complex) return solve(transposed, n, count, fronts, indices, inverses, values, x);
  solve(transposed, n, count, fronts, indices, changetype<Complexes>(inverses), changetype<Complexes>(values), changetype<Complexes>(x));
}

/** Gives the indices of the fronts the numbers of their pivots. */
export function renumberFronts(count: i32, fronts: Front, indices: Ints, rowPivot: Ints, columnPivot: Ints): void {
  for (let s = 0; s < count; s++) {
    const m = fronts.at(s).order;
    const index = indices.from(fronts.at(s).indexStart);
    for (let i = 0; i < m; i++) index[i] = rowPivot[index[i]];
    for (let j = m; j < 2 * m; j++) index[j] = columnPivot[index[j]];
  }
}
