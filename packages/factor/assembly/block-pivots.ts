// A D with 2 × 2 blocks, and its inverse W. Each is 2n numbers: the diagonal, and then the subdiagonal, which is zero
// outside the blocks.
import { Doubles, subtractProduct } from "@ichol/wasm/assembly";

/** Overwrites the 2 × 2 blocks of W, whose subdiagonal starts as anything. Returns their number. */
export function invertBlocks(n: i32, D: Doubles, W: Doubles): i32 {
  let blocks = 0;
  W.from(n).clear(n);
  for (let k = 0; k + 1 < n; k++) {
    const e = D[n + k];
    if (e === 0) continue;
    // All is divided by e first, so that the determinant cannot overflow.
    const first = D[k] / e;
    const second = D[k + 1] / e;
    const factor = 1 / (e * (first * second - 1));
    W[k] = second * factor;
    W[k + 1] = first * factor;
    W[n + k++] = -factor;
    blocks++;
  }
  return blocks;
}

/** Replaces W by |W|, which has its eigenvectors and the magnitudes of its eigenvalues. */
export function absoluteBlocks(n: i32, W: Doubles): void {
  for (let k = 0; k < n; k++) {
    const e = W[n + k];
    if (e === 0) {
      W[k] = abs(W[k]);
      continue;
    }
    // For B = [a 1; 1 c], |B| = (B² + |det B|·I) / √(trace B² + 2·|det B|).
    const a = W[k] / e;
    const c = W[k + 1] / e;
    const determinant = abs(a * c - 1);
    const factor = abs(e) / sqrt(a * a + c * c + 2 + 2 * determinant);
    W[k] = (a * a + 1 + determinant) * factor;
    W[k + 1] = (c * c + 1 + determinant) * factor;
    W[n + k++] = (a + c) * factor;
  }
}

/** x ← W·x. Returns the dot product of the old x with the new. */
export function weighBlocks(n: i32, W: Doubles, x: Doubles): f64 {
  let sum = 0.0;
  let carried = 0.0;
  for (let k = 0; k < n; k++) {
    const xk = x[k];
    const e = W[n + k];
    x[k] = carried + W[k] * xk + e * x[min(k + 1, n - 1)];
    carried = e * xk;
    sum += xk * x[k];
  }
  return sum;
}

/** X ← W·X, for `count` interleaved vectors. */
export function weighBlockRows(n: i32, count: i32, W: Doubles, X: Doubles): void {
  for (let k = 0; k < n; k++) {
    const x = X.from(k * count);
    if (W[n + k] === 0) {
      for (let c = 0; c < count; c += 2) x.setPair(c, f64x2.mul(W.splat(k), x.pair(c)));
      continue;
    }
    const minusE = f64x2.splat(-W[n + k]);
    for (let c = 0, y = x.from(count); c < count; c += 2) {
      const first = x.pair(c);
      x.setPair(c, subtractProduct(f64x2.mul(W.splat(k), first), minusE, y.pair(c)));
      y.setPair(c, subtractProduct(f64x2.mul(W.splat(k + 1), y.pair(c)), minusE, first));
    }
    k++;
  }
}

/** The eigenvalues of D that have this sign, which may be 0. A 2 × 2 block has one of each sign. `e` may be null. */
export function countSign(n: i32, d: Doubles, e: Doubles, sign: f64): i32 {
  let count = 0;
  for (let k = 0; k < n; k++) {
    if (e && e[k] !== 0) {
      count += i32(sign !== 0);
      k++;
    } else {
      count += i32(sign === 0 ? d[k] === 0 : sign * d[k] > 0);
    }
  }
  return count;
}
