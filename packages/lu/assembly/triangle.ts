import { Ints } from "@ichol/wasm/assembly";
import { minusProduct } from "./numbers";

/** The columns of L or of U, without the diagonal, while they are computed. Their rows are in no order. */
@unmanaged
export class Triangle {
  start: Ints;
  row: Ints;
  value: usize;
  /** The entries that there is room for. */
  capacity: i32;

  /** Whether so many entries fit from column j on. */
  @inline hasRoom(j: i32, entries: i32): bool {
    return this.capacity - this.start[j] >= entries;
  }
}

/** x ← x − u·(column k of a triangle). @inline */
export function subtractColumn<Numbers>(
  start: Ints,
  row: Ints,
  value: Numbers,
  k: i32,
  u: valueof<Numbers>,
  x: Numbers,
): void {
  let count = start[k + 1] - start[k];
  row = row.from(start[k]);
  value = value.from(start[k]);
  // Two at a time halve the loop's own work, which in WebAssembly is as much as an entry's.
  for (; count > 1; count -= 2, row = row.from(2), value = value.from(2)) {
    const first = x.from(row[0]);
    const second = x.from(row[1]);
    first[0] = minusProduct(first[0], value[0], u);
    second[0] = minusProduct(second[0], value[1], u);
  }
  if (count > 0) x[row[0]] = minusProduct(x[row[0]], value[0], u);
}

/** rest − (column k of a triangle)·x. @inline */
export function minusDot<Numbers>(
  start: Ints,
  row: Ints,
  value: Numbers,
  k: i32,
  rest: valueof<Numbers>,
  x: Numbers,
): valueof<Numbers> {
  for (let p = start[k], end = start[k + 1]; p < end; p++) rest = minusProduct(rest, value[p], x[row[p]]);
  return rest;
}
