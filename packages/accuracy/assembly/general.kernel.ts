import { Doubles, Ints } from "@ichol/wasm/assembly";

// prettier-ignore
/**
 * For the rows from `from` up to `to` of a matrix that is stored by rows: r = b − A·x, terms = |A|·|x| + |b|, and the scale
 * of each equation. That is what its terms would be if all unknowns were as large as the largest, either as they are
 * (`plainSize`) or in their `unit`s (`scaledSize`), whichever gives less.
 */
export function measureRows(
  from: i32, to: i32, start: Ints, column: Ints, value: Doubles, unit: Doubles, plainSize: f64, scaledSize: f64,
  x: Doubles, b: Doubles, r: Doubles, terms: Doubles, scale: Doubles,
): void {
  for (let i = from; i < to; i++) {
    let rest = b[i], sum = 0.0, plain = 0.0, scaled = 0.0;
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const a = value[k], j = column[k];
      rest -= a * x[j];
      sum += abs(a * x[j]);
      plain += abs(a);
      scaled += abs(a) * unit[j];
    }
    r[i] = rest;
    terms[i] = sum + abs(b[i]);
    scale[i] = min(plain * plainSize, scaled * scaledSize) + abs(b[i]);
  }
}

// prettier-ignore
/**
 * The largest |rᵢ|/wᵢ in the rows from `from` up to `to`, where w = ⟨A⟩·|u| as in errors.ts. Over all rows it bounds
 * |A⁻¹·r|/|u|. Infinity if w is not positive, except in a row that says xᵢ = 0 and holds exactly.
 */
export function boundRows(
  from: i32, to: i32, start: Ints, column: Ints, value: Doubles, u: Doubles, r: Doubles, terms: Doubles,
): f64 {
  let worst = 0.0;
  for (let i = from; i < to; i++) {
    let diagonal = 0.0, coupling = 0.0, others = 0.0;
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const a = abs(value[k]), j = column[k];
      if (j === i) diagonal = a;
      else {
        coupling += a;
        others += a * abs(u[j]);
      }
    }
    if (diagonal > 0 && coupling === 0 && terms[i] === 0) continue;
    const rounding = f64.EPSILON * (start[i + 1] - start[i]);
    const w = (1 - rounding) * diagonal * abs(u[i]) - others;
    if (!(w > 0)) return Infinity;
    worst = max(worst, (abs(r[i]) + rounding * terms[i]) / w);
  }
  return worst;
}

/** r ← r + as much as rounding may hide in each of its entries, in a pattern that the seed decides. */
export function addRounding(n: i32, seed: u32, terms: Doubles, r: Doubles): void {
  for (let i = 0, state = seed * 0x9e3779b9; i < n; i++) {
    state = state * 1664525 + 1013904223;
    r[i] += (f64(state as i32) / 2147483648) * f64.EPSILON * terms[i];
  }
}
