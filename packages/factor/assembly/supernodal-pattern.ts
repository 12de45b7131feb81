// The symbolic pattern of L within its supernodes, which also hold zeros as padding. It has the entries of A and those
// that are not zero, and with each two rows of a column the entry that joins them.
import { Doubles, Floats, Ints } from "@ichol/wasm/assembly";
import { Supernode, Supernodes } from "./supernodal-layout";

/** A flag for each of the values of L. */
@unmanaged
class Marks {
  @inline has(k: i32): bool {
    return load<u8>(changetype<usize>(this) + k) !== 0;
  }
  @inline add(k: i32): void {
    store<u8>(changetype<usize>(this) + k, 1);
  }
}

/** @inline */
export function valueAt(L: Supernodes, k: i32): f64 {
  return L.single ? changetype<Floats>(L.values)[k] : changetype<Doubles>(L.values)[k];
}

/** The supernode of column k. */
export function supernodeOf(L: Supernodes, k: i32): i32 {
  let low = 0;
  for (let high = L.count; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (L.at(middle).first <= k) low = middle;
    else high = middle;
  }
  return low;
}

/** The row of L that is row i of a supernode's block. @inline */
export function rowAt(L: Supernodes, node: Supernode, i: i32): i32 {
  return i < node.width ? node.first + i : L.rowsOf(node)[i - node.width];
}

/** Where L[i,j] is among the values, or −1 if it is not stored. Column j belongs to `node`. */
export function placeOf(L: Supernodes, node: Supernode, i: i32, j: i32): i32 {
  const height = node.width + node.depth;
  let low = 0;
  for (let high = height; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (rowAt(L, node, middle) <= i) low = middle;
    else high = middle;
  }
  return rowAt(L, node, low) === i ? node.valueStart + (j - node.first) * height + low : -1;
}

/** Lists the places of the entries of A at which L is zero, and returns their number. */
export function listZeros(n: i32, start: Ints, row: Ints, position: Ints, L: Supernodes, zeros: Ints): i32 {
  let count = 0;
  for (let j = 0; j < n; j++) {
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      const column = min(position[row[k]], position[j]);
      const place = placeOf(L, L.at(supernodeOf(L, column)), max(position[row[k]], position[j]), column);
      if (place >= 0 && valueAt(L, place) === 0) zeros[count++] = place;
    }
  }
  return count;
}

/** Adds the marked rows of a column, from i on, to the column of the first of them. */
function passOn(L: Supernodes, node: Supernode, column: i32, i: i32, marks: Marks): void {
  const height = node.width + node.depth;
  while (i < height && !marks.has(column + i)) i++;
  if (i === height) return;
  const j = rowAt(L, node, i);
  const parent = L.at(supernodeOf(L, j));
  const length = parent.width + parent.depth;
  const target = parent.valueStart + (j - parent.first) * length;
  for (let at = j - parent.first; ++i < height;) {
    if (!marks.has(column + i)) continue;
    while (at + 1 < length && rowAt(L, parent, at) < rowAt(L, node, i)) at++;
    marks.add(target + at);
  }
}

/**
 * Completes the marks for supernodes `from` … `to` − 1, and returns their entries with the diagonal. The two columns of a
 * 2 × 2 pivot have the same rows. `e`, the subdiagonal of D, may be null.
 */
export function markPattern(from: i32, to: i32, L: Supernodes, e: Doubles, marks: Marks): i32 {
  let entries = 0;
  for (let s = from; s < to; s++) {
    const node = L.at(s);
    const height = node.width + node.depth;
    for (let j = 0, column = node.valueStart; j < node.width; j++, column += height) {
      const isPair = !!e && j + 1 < node.width && e[node.first + j] !== 0;
      for (let i = j; i < height; i++) {
        const beside = column + height + i;
        const inPair = isPair && (i <= j + 1 || marks.has(beside) || valueAt(L, beside) !== 0);
        if (i === j || inPair || valueAt(L, column + i) !== 0) marks.add(column + i);
        entries += i32(marks.has(column + i));
      }
      passOn(L, node, column, j + 1, marks);
    }
  }
  return entries;
}

/** Writes the marked entries of supernodes `from` … `to` − 1 as compressed columns. start[0] must be 0. */
export function compress(
  from: i32,
  to: i32,
  L: Supernodes,
  marks: Marks,
  start: Ints,
  row: Ints,
  value: Doubles,
): void {
  for (let s = from; s < to; s++) {
    const node = L.at(s);
    const height = node.width + node.depth;
    for (let j = 0, column = node.valueStart, at = start[node.first]; j < node.width; j++, column += height) {
      for (let i = j; i < height; i++) {
        if (!marks.has(column + i)) continue;
        row[at] = rowAt(L, node, i);
        value[at++] = i === j ? 1 : valueAt(L, column + i);
      }
      start[node.first + j + 1] = at;
    }
  }
}
