// L·D·Lᵀ + α·w·wᵀ for a definite D, by method C1 of Gill, Golub, Murray and Saunders (1974). Only the supernodes on the
// path from the first entry of w to the root change (Davis and Hager 1999), and they must have room for the result.
import { addProduct, Doubles, subtractProduct } from "@ichol/wasm/assembly";
import { Ldl, NONE } from "./complete-layout";

@unmanaged
export class Modification {
  F: Ldl;
  /** In pivot order. A modification that succeeds leaves it as zeros. */
  w: Doubles;
  /** Scratch of length n. */
  dense: Doubles;
}

// prettier-ignore
/**
 * w ← w − p·l, and l ← l + β·w with that w. Where the pivot grows much, that sum cancels, so l ← γ·l + β·w is formed from
 * the old w instead (Fletcher and Powell 1974).
 */
export function modifyColumn(m: i32, p: f64, beta: f64, gamma: f64, l: Doubles, w: Doubles): void {
  const usesOld = gamma < 0.25;
  const ps = f64x2.splat(p), betas = f64x2.splat(beta), gammas = f64x2.splat(gamma);
  let i = 0;
  for (; i + 2 <= m; i += 2) {
    const li = l.pair(i), old = w.pair(i), wi = subtractProduct(old, ps, li);
    w.setPair(i, wi);
    l.setPair(i, usesOld ? addProduct(f64x2.mul(gammas, li), betas, old) : addProduct(li, betas, wi));
  }
  if (i === m) return;
  const old = w[i];
  w[i] -= p * l[i];
  l[i] = usesOld ? gamma * l[i] + beta * old : l[i] + beta * w[i];
}

// prettier-ignore
/**
 * Adds α·w·wᵀ, where w has no entry before supernode s. Returns the new determinant over the old, or 0 as soon as a pivot
 * loses its sign.
 */
export function addRankOne(M: Modification, s: i32, alpha: f64): f64 {
  const L = M.F.L, w = M.w, dense = M.dense;
  let ratio = 1.0;
  for (; s !== NONE; s = L.at(s).parent) {
    const node = L.at(s), width = node.width, height = width + node.depth, rows = L.rowsOf(node);
    const d = M.F.d.from(node.first), own = w.from(node.first);
    for (let j = 0; j < width; j++) {
      dense[j] = own[j];
      own[j] = 0;
    }
    for (let i = width; i < height; i++) dense[i] = w[rows[i - width]];
    for (let j = 0, column = L.blockOf<Doubles>(node); j < width; j++, column = column.from(height)) {
      const p = dense[j];
      if (p === 0) continue;
      const pivot = d[j] + alpha * p * p, gamma = d[j] / pivot;
      if (!(gamma >= 0 && isFinite(gamma) && isFinite(pivot))) return 0;
      modifyColumn(height - j - 1, p, (alpha * p) / pivot, gamma, column.from(j + 1), dense.from(j + 1));
      d[j] = pivot;
      alpha *= gamma;
      ratio /= gamma;
    }
    for (let i = width; i < height; i++) w[rows[i - width]] = dense[i];
  }
  return ratio;
}
