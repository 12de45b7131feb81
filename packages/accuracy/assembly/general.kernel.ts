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
