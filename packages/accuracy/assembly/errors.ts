// The size of an error, and the bounds on it that the structure of a matrix gives. If the comparison matrix ⟨A⟩, which has
// |aᵢᵢ| on its diagonal and −|aᵢⱼ| beside it, has a positive w = ⟨A⟩·u for some positive u, then A is regular, and
// |A⁻¹·r| ≤ u·maxᵢ |rᵢ|/wᵢ (Ostrowski 1937; Varah 1975).
import { Doubles, Ints } from "@ichol/wasm/assembly";
import { rowAt, share } from "./row";

/**
 * The largest |eᵢ| over the size of x around unknown i, which is (|A|·|x| + |b|)ᵢ/|aᵢᵢ| in that unknown's own unit.
 * Where x decays to nothing, a thousandth of the size of x̂ takes its place. Without `terms`, |xᵢ| does, which is less.
 */
export function localError(
  n: i32,
  rows: usize,
  terms: Doubles,
  x: Doubles,
  b: Doubles,
  e: Doubles,
  size: f64,
  scaledSize: f64,
): f64 {
  let worst = 0.0;
  for (let i = 0; i < n; i++) {
    const s = rowAt(rows, i).s;
    const near = changetype<usize>(terms) ? s * s * (terms[i] + abs(b[i])) : abs(x[i]);
    const around = min(size, near + 1e-3 * s * scaledSize);
    if (abs(e[i]) > worst * around) worst = abs(e[i]) / around;
  }
  return worst;
}

/**
 * noisy ← r + as much as rounding may hide in each of its entries, in an irregular pattern. The pattern turns with the
 * sign of xᵢ, so a change of an unknown's sign or unit changes only that entry's.
 */
export function addRounding(n: i32, terms: Doubles, x: Doubles, r: Doubles, noisy: Doubles): void {
  let state: u32 = 0x9e3779b9;
  for (let i = 0; i < n; i++) {
    state = state * 1664525 + 1013904223;
    const fraction = f64(state as i32) / 2147483648;
    noisy[i] = r[i] + fraction * copysign(0.25 * f64.EPSILON * terms[i], x[i]);
  }
}

/** The relative error of x, as given and at a unit diagonal, by u = 1 or by u = s. Infinity if neither w is positive. */
export function boundByDominance(
  n: i32,
  start: Ints,
  value: Doubles,
  rows: usize,
  r: Doubles,
  size: f64,
  scaledSize: f64,
): f64 {
  let plain = 0.0; // |eᵢ| ≤ plain
  let scaled = 0.0; // |eᵢ| ≤ scaled·sᵢ
  let largestShare = 0.0;
  let largestS = 0.0;
  for (let i = 0; i < n && min(plain, scaled) < Infinity; i++) {
    const row = rowAt(rows, i);
    const diagonal = abs(value[start[i]]);
    if (row.coupling === 0) continue;
    if (diagonal === 0) return Infinity;
    plain = max(plain, (abs(r[i]) + f64.EPSILON * row.norm * size) / max(2 * diagonal - row.norm, 0));
    scaled = max(scaled, (abs(r[i]) * row.s + f64.EPSILON * scaledSize) / max(1 - row.coupling, 0));
    largestShare = max(largestShare, share(row));
    largestS = max(largestS, row.s);
  }
  if (largestS === 0) return 0;
  return min(plain * max(1 / size, largestShare / scaledSize), scaled * max(1 / scaledSize, largestS / size));
}

/** Whether each coupled unknown has the sign of bᵢ/aᵢᵢ, without which u = |x| cannot serve. */
export function followsLoad(n: i32, start: Ints, value: Doubles, rows: usize, x: Doubles, b: Doubles): bool {
  for (let i = 0; i < n; i++) {
    const isAlong = (x[i] > 0 === b[i] > 0) === value[start[i]] > 0;
    if (rowAt(rows, i).coupling > 0 && (b[i] === 0 || !isAlong)) return false;
  }
  return true;
}

/** The largest |eᵢ|/|xᵢ|, by u = |x|. `terms` is |A|·|x|. Infinity if w is not positive. */
export function boundByComparison(
  n: i32,
  start: Ints,
  value: Doubles,
  rows: usize,
  x: Doubles,
  r: Doubles,
  terms: Doubles,
): f64 {
  let worst = 0.0;
  for (let i = 0; i < n; i++) {
    if (rowAt(rows, i).coupling === 0) continue;
    const w = 2 * abs(value[start[i]] * x[i]) - terms[i];
    if (!(w > 0)) return Infinity;
    const residual = abs(r[i]) + f64.EPSILON * terms[i];
    if (residual > worst * w) worst = residual / w;
  }
  return worst;
}
