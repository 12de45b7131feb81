// A vector Laplacian is one scalar matrix for each component of the velocity. A component has every `step`th unknown.
import { Doubles, Ints } from "@ichol/wasm/assembly";

/** Entries of two components that differ by less than this part of the diagonal are the same to a preconditioner. */
const tolerance = 1e-6;

/**
 * Writes the first component's matrix without its zeros, unless it is coupled to another component.
 * Returns its entries, or −1.
 */
export function writeFirstComponent(
  nodes: i32,
  step: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  ownStart: Ints,
  ownRow: Ints,
  ownValue: Doubles,
): i32 {
  let at = 0;
  for (let j = 0; j < nodes; j++) {
    ownStart[j] = at;
    for (let k = start[step * j], end = start[step * j + 1]; k < end; k++) {
      if (value[k] === 0) continue;
      const node = row[k] / step;
      if (node * step !== row[k] || node >= nodes) return -1;
      ownRow[at] = node;
      ownValue[at++] = value[k];
    }
  }
  return (ownStart[nodes] = at);
}

/** Whether the component whose first unknown is `first` has that matrix too. */
export function matchesComponent(
  nodes: i32,
  step: i32,
  first: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  ownStart: Ints,
  ownRow: Ints,
  ownValue: Doubles,
): bool {
  for (let j = 0; j < nodes; j++) {
    const allowed = tolerance * ownValue[ownStart[j]];
    const ownEnd = ownStart[j + 1];
    let own = ownStart[j];
    for (let k = start[step * j + first], end = start[step * j + first + 1]; k < end || own < ownEnd;) {
      const given = k < end ? row[k] : i32.MAX_VALUE;
      const expected = own < ownEnd ? step * ownRow[own] + first : i32.MAX_VALUE;
      const difference = (given <= expected ? value[k++] : 0) - (expected <= given ? ownValue[own++] : 0);
      if (abs(difference) > allowed) return false;
    }
  }
  return true;
}
