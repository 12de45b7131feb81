// Some of a matrix's unknowns, and their entries in a vector.
import { Doubles, Ints, partStart } from "@ichol/wasm/assembly";
import { isFixed } from "./fixed";

export { isFixed };

/** Lists the unknowns whose diagonal entry is above `least` and that are not fixed. Returns their number. */
export function listStiff(n: i32, start: Ints, value: Doubles, sums: Doubles, least: f64, list: Ints): i32 {
  let count = 0;
  for (let j = 0; j < n; j++) if (value[start[j]] > least && !isFixed(value[start[j]], sums[j])) list[count++] = j;
  return count;
}

/** y[slots[i]] ← x[i]. */
export function putInSlots(part: i32, parts: i32, n: i32, slots: Ints, x: Doubles, y: Doubles): void {
  for (let i = partStart(part, parts, n), to = partStart(part + 1, parts, n); i < to; i++) y[slots[i]] = x[i];
}

/** x[i] ← y[slots[i]]. */
export function takeFromSlots(part: i32, parts: i32, n: i32, slots: Ints, y: Doubles, x: Doubles): void {
  for (let i = partStart(part, parts, n), to = partStart(part + 1, parts, n); i < to; i++) x[i] = y[slots[i]];
}
