import { Doubles, Ints } from "@ichol/wasm/assembly";

/** y ← y + Σ bᵢ·(bᵢᵀx) over the rows `from` … `to` − 1 of B. That is BᵀB·x in one pass, with no long vector. */
// prettier-ignore
export function addNormalProduct(from: i32, to: i32, start: Ints, column: Ints, value: Doubles, x: Doubles, y: Doubles): void {
  for (let i = from; i < to; i++) {
    const first = start[i], end = start[i + 1];
    let sum: f64 = 0;
    for (let k = first; k < end; k++) sum += value[k] * x[column[k]];
    for (let k = first; k < end; k++) y[column[k]] += sum * value[k];
  }
}
