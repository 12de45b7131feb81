// From the two parts of a complex matrix to its lower triangle, and on to its real form.
import { Doubles, Ints } from "@ichol/wasm/assembly";

/** The compressed columns of one part, or of its transpose, while they are read. */
@unmanaged
export class Part {
  columnStart: Ints;
  rowIndex: Ints;
  values: Doubles;
  next: i32;

  /** Moves past row i of column j, and returns its value there. */
  @inline take(i: i32, j: i32): f64 {
    let value = 0.0;
    for (const end = this.columnStart[j + 1]; this.next < end && this.rowIndex[this.next] <= i; this.next++) {
      if (this.rowIndex[this.next] === i) value = this.values[this.next];
    }
    return value;
  }
  /** The row that comes next in column j, or n. */
  @inline nextRow(j: i32, n: i32): i32 {
    return this.next < this.columnStart[j + 1] ? this.rowIndex[this.next] : n;
  }
}

/** The lower triangle on the union of the parts' patterns and the diagonal. Each entry has its mirror image beside it. */
@unmanaged
export class Folded {
  n: i32;
  columnStart: Ints;
  rowIndex: Ints;
  real: Doubles;
  imaginary: Doubles;
  realAbove: Doubles;
  imaginaryAbove: Doubles;
}

// prettier-ignore
/** Writes columns `from` … `to` − 1. columnStart[0] must be 0. */
export function foldParts(
  from: i32, to: i32, real: Part, realAbove: Part, imaginary: Part, imaginaryAbove: Part, T: Folded,
): void {
  const n = T.n;
  for (let j = from, k = T.columnStart[from]; j < to; j++) {
    for (let i = j; i < n; k++) {
      T.rowIndex[k] = i;
      T.real[k] = real.take(i, j);
      T.realAbove[k] = realAbove.take(i, j);
      T.imaginary[k] = imaginary.take(i, j);
      T.imaginaryAbove[k] = imaginaryAbove.take(i, j);
      i = min(min(real.nextRow(j, n), realAbove.nextRow(j, n)), min(imaginary.nextRow(j, n), imaginaryAbove.nextRow(j, n)));
    }
    T.columnStart[j + 1] = k;
  }
}

/**
 * The first entry whose mirror image, with the imaginary part times `sign`, differs from it by more than rounding, or −1.
 * `root` has the root of each diagonal entry's magnitude.
 */
export function firstUnlike(T: Folded, sign: f64, rounding: f64, root: Doubles): i32 {
  for (let j = 0; j < T.n; j++) {
    for (let k = T.columnStart[j], end = T.columnStart[j + 1]; k < end; k++) {
      const difference = abs(T.real[k] - T.realAbove[k]) + abs(T.imaginary[k] - sign * T.imaginaryAbove[k]);
      if (difference === 0) continue;
      if (difference > rounding * max(abs(T.real[k]) + abs(T.imaginary[k]), root[T.rowIndex[k]] * root[j])) return k;
    }
  }
  return -1;
}

/** Whether the imaginary parts mostly have the signs of their mirror images. */
export function isMirrored(T: Folded): bool {
  let sum = 0.0;
  for (let k = 0, end = T.columnStart[T.n]; k < end; k++) {
    if (T.imaginary[k] !== 0) sum += T.imaginary[k] > 0 ? T.imaginaryAbove[k] : -T.imaginaryAbove[k];
  }
  return sum > 0;
}

/** Appends an entry to a column of the real form, unless it is a zero off the diagonal. Returns the next place. @inline */
function append(at: i32, i: i32, column: i32, entry: f64, row: Ints, value: Doubles): i32 {
  if (i < column || (entry === 0 && i !== column)) return at;
  row[at] = i;
  value[at] = entry === 0 ? 0 : entry; // −0 becomes 0.
  return at + 1;
}

// prettier-ignore
/**
 * Writes the blocks [a −sign·b; b sign·a] for the entries a + ib of columns `from` … `to` − 1, which are first multiplied
 * by −i if the matrix `isTurned`. start[0] must be 0.
 */
export function writeBlocks(
  from: i32, to: i32, T: Folded, sign: f64, isTurned: bool, start: Ints, row: Ints, value: Doubles,
): void {
  for (let column = 2 * from, at = start[column]; column < 2 * to; column++) {
    const first = T.columnStart[column >> 1], end = T.columnStart[(column >> 1) + 1], isSecond = (column & 1) === 1;
    for (let k = first; k < end; k++) {
      const i = 2 * T.rowIndex[k], a = isTurned ? T.imaginary[k] : T.real[k];
      // A Hermitian diagonal is real but for rounding.
      const b = k === first && sign > 0 ? 0.0 : isTurned ? -T.real[k] : T.imaginary[k];
      at = append(at, i, column, isSecond ? -sign * b : a, row, value);
      at = append(at, i + 1, column, isSecond ? sign * a : b, row, value);
    }
    start[column + 1] = at;
  }
}
