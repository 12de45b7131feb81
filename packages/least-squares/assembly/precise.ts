// Products in twice the working precision, by the algorithm Dot2 of Ogita, Rump and Oishi. A number is a high and a low part.
import { Doubles, Ints } from "@ichol/wasm/assembly";

/** @inline */
function upperBits(a: f64): f64 {
  const split = 134217729.0 * a; // 2²⁷ + 1
  return split - (split - a);
}

/** y ← y − Aᵀ·x, for A by columns. `yLow` is only written. */
// prettier-ignore
export function subtractPrecisely(
  columns: i32, start: Ints, row: Ints, value: Doubles, x: Doubles, xLow: Doubles, y: Doubles, yLow: Doubles,
): void {
  for (let j = 0; j < columns; j++) {
    let high = y[j], low: f64 = 0;
    for (let k = start[j], end = start[j + 1]; k < end; k++) {
      const a = -value[k], b = x[row[k]];
      const a1 = upperBits(a), a2 = a - a1, b1 = upperBits(b), b2 = b - b1;
      const product = a * b, sum = high + product, added = sum - high;
      const productError = a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2;
      const sumError = high - (sum - added) + (product - added);
      low += productError + sumError + a * xLow[row[k]];
      high = sum;
    }
    y[j] = high + low;
    yLow[j] = low - (y[j] - high);
  }
}
