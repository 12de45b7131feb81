// @fused: its time goes to dense products.
// A = U·D⁻¹·Uᵀ in natural order, where U = L·D is stored from each row's first entry to the diagonal (Jennings 1966). No
// fill lies outside that envelope, so there is nothing to analyse. Rows are kept in strips of four, which the dense
// kernel multiplies as they lie: entry (4s + r, k) is at base[s] + 4k + r. The last strip ends with rows of the identity.
import {
  addProduct,
  consecutive,
  Doubles,
  high,
  Ints,
  low,
  subtractProduct,
  subtractStrip,
} from "@ichol/wasm/assembly";

/** @inline */
function stripsOf(n: i32): i32 {
  return (n + 3) >> 2;
}

/**
 * Writes the first column of each strip, which is a multiple of 4, and its `base`. Writes to `sums` the numbers that are
 * stored, and the operations of the factorization. `opened` is scratch, with a place for each strip.
 */
export function measureEnvelope(
  n: i32,
  start: Ints,
  row: Ints,
  first: Ints,
  base: Ints,
  opened: Ints,
  sums: Doubles,
): void {
  for (let s = stripsOf(n) - 1; s >= 0; s--) {
    opened[s] = 0;
    for (let k = start[4 * s], end = start[min(4 * s + 4, n)]; k < end; k++) first[row[k] >> 2] = 4 * s;
  }
  for (let s = 0; s < stripsOf(n); s++) opened[first[s] >> 2]++;
  let stored = 0.0;
  let operations = 0.0;
  for (let s = 0, below = 0; s < stripsOf(n); s++) {
    base[s] = (stored as i32) - 4 * first[s];
    stored += 4.0 * (4 * s + 4 - first[s]);
    below += opened[s] - 1;
    operations += 64.0 * below * (below + 1);
  }
  sums[0] = stored;
  sums[1] = operations;
}

/** Writes A into U, which starts as zeros. */
export function fillEnvelope(n: i32, start: Ints, row: Ints, value: Doubles, base: Ints, U: Doubles): void {
  for (let j = 0; j < n; j++) {
    for (let k = start[j], end = start[j + 1]; k < end; k++) U[base[row[k] >> 2] + 4 * j + (row[k] & 3)] = value[k];
  }
  for (let i = n; i & 3; i++) U[base[i >> 2] + 4 * i + (i & 3)] = 1;
}

// prettier-ignore
/** Finishes two rows of a tile u of U by the diagonal tile T above it, and writes l = u·D⁻¹. @inline */
function substitute(u: Doubles, l: Doubles, T: Doubles, inverse: Doubles): void {
  const l0 = f64x2.mul(u.pair(0), inverse.splat(0));
  const u1 = subtractProduct(u.pair(4), l0, T.splat(1));
  const l1 = f64x2.mul(u1, inverse.splat(1));
  const u2 = subtractProduct(subtractProduct(u.pair(8), l0, T.splat(2)), l1, T.splat(6));
  const l2 = f64x2.mul(u2, inverse.splat(2));
  const u3 = subtractProduct(subtractProduct(subtractProduct(u.pair(12), l0, T.splat(3)), l1, T.splat(7)), l2, T.splat(11));
  u.setPair(4, u1);
  u.setPair(8, u2);
  u.setPair(12, u3);
  l.setPair(0, l0);
  l.setPair(4, l1);
  l.setPair(8, l2);
  l.setPair(12, f64x2.mul(u3, inverse.splat(3)));
}

/** Factors a diagonal tile. `inverse` has the floor of each pivot, and gets its inverse. @inline */
function factorTile(T: Doubles, inverse: Doubles): bool {
  for (let c = 0; c < 4; c++) {
    if (!(T[5 * c] > inverse[c])) return false;
    inverse[c] = 1 / T[5 * c];
    for (let p = c + 1; p < 4; p++)
      for (let r = p; r < 4; r++) T[4 * p + r] -= T[4 * c + r] * inverse[c] * T[4 * c + p];
  }
  return true;
}

// prettier-ignore
/** Makes strip s of U, and of L in the scratch `L`. Returns false at a pivot that is not above `least` times its diagonal entry. */
export function factorStrip(s: i32, first: Ints, base: Ints, U: Doubles, inverse: Doubles, least: f64, L: Doubles): bool {
  const own = U.from(base[s]);
  for (let c = 0; c < 4; c++) inverse[4 * s + c] = least * abs(own[16 * s + 5 * c]);
  for (let t = first[s] >> 2; t <= s; t++) {
    // Uₛₜ ← Aₛₜ − Σₖ Lₛₖ·Uₜₖᵀ
    const other = U.from(base[t]), tile = own.from(16 * t), from = max(first[s], first[t]);
    if (from < 4 * t) subtractStrip(4, 4, 4 * t - from, L.from(4 * from), 4, 0, other.from(4 * from), tile, 4, 8, 12, consecutive());
    if (t === s) break;
    substitute(tile, L.from(16 * t), other.from(16 * t), inverse.from(4 * t));
    substitute(tile.from(2), L.from(16 * t + 2), other.from(16 * t), inverse.from(4 * t));
  }
  return factorTile(own.from(16 * s), inverse.from(4 * s));
}

/** Factors U in place, and writes D⁻¹. `L` is scratch of 16 numbers a strip. */
export function factorEnvelope(
  n: i32,
  first: Ints,
  base: Ints,
  U: Doubles,
  inverse: Doubles,
  least: f64,
  L: Doubles,
): bool {
  for (let s = 0; s < stripsOf(n); s++) if (!factorStrip(s, first, base, U, inverse, least, L)) return false;
  return true;
}

// prettier-ignore
/** A strip's rows of y ← U⁻¹·w and w ← D·y. Returns their share of w·y. */
export function forwardStrip(s: i32, from: i32, own: Doubles, inverse: Doubles, w: Doubles, y: Doubles): f64 {
  let top = w.pair(4 * s), bottom = w.pair(4 * s + 2), nextTop = f64x2.splat(0), nextBottom = nextTop;
  for (let k = from, u = own.from(4 * from); k < 4 * s; k += 2, u = u.from(8)) {
    top = subtractProduct(top, u.pair(0), y.splat(k));
    bottom = subtractProduct(bottom, u.pair(2), y.splat(k));
    nextTop = subtractProduct(nextTop, u.pair(4), y.splat(k + 1));
    nextBottom = subtractProduct(nextBottom, u.pair(6), y.splat(k + 1));
  }
  w.setPair(4 * s, f64x2.add(top, nextTop));
  w.setPair(4 * s + 2, f64x2.add(bottom, nextBottom));
  let form = 0.0;
  for (let k = 4 * s; k < 4 * s + 4; k++) {
    y[k] = w[k] * inverse[k];
    form += w[k] * y[k];
    for (let r = (k & 3) + 1; r < 4; r++) w[4 * s + r] -= own[4 * k + r] * y[k];
  }
  return form;
}

// prettier-ignore
/** A strip's share of w ← U⁻ᵀ·w. */
export function backwardStrip(s: i32, from: i32, own: Doubles, inverse: Doubles, w: Doubles): void {
  for (let k = 4 * s + 3; k >= 4 * s; k--) {
    let rest = w[k];
    for (let r = (k & 3) + 1; r < 4; r++) rest -= own[4 * k + r] * w[4 * s + r];
    w[k] = rest * inverse[k];
  }
  const top = w.pair(4 * s), bottom = w.pair(4 * s + 2);
  for (let k = from, u = own.from(4 * from); k < 4 * s; k++, u = u.from(4)) {
    const terms = addProduct(f64x2.mul(u.pair(0), top), u.pair(2), bottom);
    w[k] -= low(terms) + high(terms);
  }
}

// prettier-ignore
/** z ← U⁻ᵀ·D·U⁻¹·r. Returns r·z. `scratch` has 8 numbers a strip. */
export function solveEnvelope(
  n: i32, first: Ints, base: Ints, U: Doubles, inverse: Doubles, scratch: Doubles, r: Doubles, z: Doubles,
): f64 {
  const strips = stripsOf(n), w = scratch, y = scratch.from(4 * strips);
  w.from(4 * strips - 4).clear(4);
  w.copy(r, n);
  let form = 0.0;
  for (let s = 0; s < strips; s++) form += forwardStrip(s, first[s], U.from(base[s]), inverse, w, y);
  for (let s = strips - 1; s >= 0; s--) backwardStrip(s, first[s], U.from(base[s]), inverse, w);
  z.copy(w, n);
  return form;
}
