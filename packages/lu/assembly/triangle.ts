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
  for (let p = start[k], end = start[k + 1]; p < end; p++) {
    const i = row[p];
    x[i] = minusProduct(x[i], value[p], u);
  }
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
