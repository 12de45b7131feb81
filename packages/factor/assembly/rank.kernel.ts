// Which pivots are zeros that rounding has moved. Pivot k is vᵀ·A·v for v = L⁻ᵀ·eₖ, and rounding changes A by about
// ε·|L|·|D|·|Lᵀ|. With z the diagonal of that product, the pivot's error is about ε·Σᵢ zᵢ·vᵢ², however many rows gather
// in it. For a random g, that sum is the mean square of entry k of L⁻¹·diag(√z)·g, so one sweep estimates it for all k.
import { Doubles } from "@ichol/wasm/assembly";

/** A number from −√3 to √3 that looks random, and so has variance 1. @inline */
function randomAt(index: i32): f64 {
  let bits = ((index + 1) as u32) * 0x9e3779b1;
  bits = (bits ^ (bits >> 15)) * 0x85ebca6b;
  bits = (bits ^ (bits >> 13)) * 0xc2b2ae35;
  return ((bits ^ (bits >> 16)) as i32 as f64) * (1.7320508 / 2147483648.0);
}

/** Writes `count` interleaved vectors diag(√z)·g. */
export function drawVectors(from: i32, to: i32, count: i32, z: Doubles, X: Doubles): void {
  for (let k = from; k < to; k++) {
    const root = sqrt(z[k]);
    for (let at = k * count; at < (k + 1) * count; at++) X[at] = root * randomAt(at);
  }
}

/** result[k] ← factor times the mean square of row k of X. */
export function meanSquares(from: i32, to: i32, count: i32, factor: f64, X: Doubles, result: Doubles): void {
  for (let k = from; k < to; k++) {
    let sum = 0.0;
    for (let at = k * count; at < (k + 1) * count; at++) sum += X[at] * X[at];
    result[k] = (factor * sum) / count;
  }
}
