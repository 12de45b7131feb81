import { Doubles, Ints } from "@ichol/wasm/assembly";

/** Where the reading of one column stands. */
@unmanaged
export class Cursor {
  /** The first entry that has not been read. */
  at: i32;
  end: i32;
  /** The next column whose cursor is in the same row, or −1. */
  next: i32;
}

@unmanaged
export class Cursors {
  @inline @operator("[]") get(k: i32): Cursor {
    return changetype<Cursor>(changetype<usize>(this) + (k as usize) * offsetof<Cursor>());
  }
}

/**
 * A strictly lower triangular matrix that grows by columns and is read by rows, from the top down. The columns whose
 * cursors are in row i form a list that starts at `head[i]`.
 */
@unmanaged
export class Columns {
  start: Ints;
  row: Ints;
  value: Doubles;
  cursors: Cursors;
  head: Ints;
  /** How many entries per column may have, beside any that the caller adds. */
  allowance: i32;
  dropTolerance: f64;
  /** A likely threshold between the entries that the next column keeps and those that it drops. */
  guess: f64;
}

/** Moves the cursor of column k to entry p, and enters the column in the list of that entry's row. @inline */
export function advance(cursor: Cursor, k: i32, p: i32, end: i32, row: Ints, head: Ints): void {
  cursor.at = p;
  if (p === end) return;
  const i = row[p];
  cursor.next = head[i];
  head[i] = k;
}

/** Ends column j before entry `end`, and puts its cursor on its first entry. @inline */
export function closeColumn(T: Columns, j: i32, end: i32): void {
  T.start[j + 1] = end;
  T.cursors[j].end = end;
  advance(T.cursors[j], j, T.start[j], end, T.row, T.head);
}

/** Lays out an empty `Columns` of order n, followed by its lists, in a block of 64 + 16n bytes. */
export function clearColumns(
  T: Columns,
  n: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  allowance: i32,
  dropTolerance: f64,
): void {
  T.start = start;
  T.row = row;
  T.value = value;
  T.head = changetype<Ints>(changetype<usize>(T) + 64);
  T.cursors = changetype<Cursors>(T.head.from(n));
  T.allowance = allowance;
  T.dropTolerance = max(dropTolerance, f64.MIN_VALUE); // Zeros are never kept.
  T.guess = 0;
  memory.fill(changetype<usize>(T.head), 0xff, (n as usize) << 2);
  start[0] = 0;
}
