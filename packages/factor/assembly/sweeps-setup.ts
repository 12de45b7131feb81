import { Doubles, Floats, Ints } from "@ichol/wasm/assembly";

export function isIdentity(n: i32, permutation: Ints): bool {
  for (let k = 0; k < n; k++) if (permutation[k] !== k) return false;
  return true;
}

export function smallestMagnitude(length: i32, value: Doubles): f64 {
  let smallest: f64 = Infinity;
  for (let k = 0; k < length; k++) if (abs(value[k]) < smallest) smallest = abs(value[k]);
  return smallest;
}

/** weight[k] ← scale[k]²/d[k], or 0 where d[k] is. `scale` may be null. */
export function invert(n: i32, d: Doubles, scale: Doubles, weight: Doubles): void {
  for (let k = 0; k < n; k++) {
    const s = changetype<usize>(scale) ? scale[k] : 1;
    weight[k] = d[k] === 0 ? 0 : (s / d[k]) * s;
  }
}

/** L ← S⁻¹·L·S. `inverse` is scratch of length n. */
export function foldScale(n: i32, start: Ints, row: Ints, value: Doubles, scale: Doubles, inverse: Doubles): void {
  for (let j = n - 1, k = start[n] - 1; j >= 0; j--) {
    const s = scale[j];
    inverse[j] = 1 / s;
    for (const first = start[j]; k >= first; k--) value[k] *= s * inverse[row[k]];
  }
}

/** Rounds doubles to floats. Both arrays may start at the same address. */
export function narrow(length: i32, doubles: Doubles, floats: Floats): void {
  for (let k = 0; k < length; k++) floats[k] = doubles[k] as f32;
}

/** The first column whose rows do not ascend from below its diagonal to below n, or −1. start[0] must be 0. */
export function firstUnsoundColumn(n: i32, entries: i32, start: Ints, row: Ints): i32 {
  for (let j = 0; j < n; j++) {
    const end = start[j + 1];
    if (end < start[j] || end > entries) return j;
    for (let k = start[j], previous = j; k < end; previous = row[k++]) if (row[k] <= previous || row[k] >= n) return j;
  }
  return -1;
}
