/** What is known of a row before there is an x. */
@unmanaged
export class Row {
  /** ‖Aᵢ‖₁ */
  norm: f64;
  /** The sum of |Â|'s entries beside the diagonal. */
  coupling: f64;
  s: f64;
  /** 1/s */
  root: f64;
}

/** @inline */
export function rowAt(rows: usize, i: i32): Row {
  return changetype<Row>(rows + ((i as usize) << 5));
}

/** The part of x̂ᵢ that counts towards the size of x̂: all of it, unless the row is a penalty or has no couplings. @inline */
export function share(row: Row): f64 {
  return row.root * min(1, 16 * row.coupling);
}
