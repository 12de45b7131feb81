// One column of Algorithm 2.1 of Lin and Saigal, for L·D·Lᵀ with a unit L, so that there are no square roots.
import { closeColumn, Columns, subtractRowOfL, takeAbove, threshold } from "@ichol/factor/assembly";
import { Doubles, Ints } from "@ichol/wasm/assembly";

export { clearColumns } from "@ichol/factor/assembly";

/** The addresses of a factorization. */
@unmanaged
class State {
  scale: Doubles;
  /** The pivots so far, and after them the diagonal that the columns so far have left. */
  d: Doubles;
  L: Columns;
  /** The column in hand. */
  w: Doubles;
  candidates: Ints;
  magnitude: Doubles;
  high: Doubles;
  low: Doubles;
}

/** Stores the p largest entries of w below row j, over the pivot. Ties go to the earlier row, and zeros are left out. */
function keepLargest(state: State, n: i32, p: i32, j: i32): void {
  const count = n - j - 1;
  const L = state.L;
  const first = L.start[j];
  const least = f64.MIN_VALUE;
  let length = 0;
  if (p > 0) {
    const limit = count > p ? threshold(count, state.magnitude, p, least, 0, state.high, state.low) : least;
    length = takeAbove(count, state.candidates, state.magnitude, p, limit, L.row.from(first));
  }
  for (let at = first; at < first + length; at++) L.value[at] = state.w[L.row[at]] / state.d[j];
  closeColumn(L, j, first + length);
}

/**
 * Turns column j of the matrix, which is in w, into column j of L. Every entry lowers the diagonal, kept or not, so a
 * pivot that will fail is seen early: returns the first, or −1.
 */
export function eliminateColumn(state: State, n: i32, p: i32, j: i32): i32 {
  const w = state.w;
  const d = state.d;
  const scale = state.scale;
  const sj = scale[j];
  for (let i = j + 1; i < n; i++) w[i] = scale[i] * w[i] * sj;
  subtractRowOfL(w, null, 0, j, d, state.L, null);

  const inverse = 1 / d[j];
  const candidates = state.candidates.from(-j - 1);
  const magnitude = state.magnitude.from(-j - 1);
  for (let i = j + 1; i < n; i++) {
    const entry = w[i];
    const rest = d[i] - entry * inverse * entry;
    d[i] = rest;
    if (!(rest > 0)) return i;
    candidates[i] = i;
    magnitude[i] = abs(entry);
  }
  keepLargest(state, n, p, j);
  return -1;
}
