import { Doubles, Ints } from "@ichol/wasm/assembly";
import { isFlagged } from "./flags";

/** A 53-bit hash of a pattern. Each column starts with its diagonal, so the rows alone determine the columns. */
export function fingerprint(entries: i32, row: Ints): f64 {
  // Three chains, since each step has to wait for the one before it.
  let first: u64 = entries;
  let second: u64 = 1;
  let third: u64 = 2;
  let k = 0;
  for (; k + 6 <= entries; k += 6) {
    const words = changetype<usize>(row.from(k));
    first = mix(first, load<u64>(words));
    second = mix(second, load<u64>(words, 8));
    third = mix(third, load<u64>(words, 16));
  }
  for (; k < entries; k++) first = mix(first, row[k]);
  return (mix(mix(mix(mix(first, 0), second), third), 0) >> 11) as f64;
}

/** Folds a word into a hash, by a step that is one-to-one in each. @inline */
function mix(hash: u64, word: u64): u64 {
  return rotl<u64>((hash ^ word) * (((0x9e3779b9 as u64) << 32) | 0x7f4a7c15), 29);
}

/** Writes a matrix's values on a wider pattern, with zeros between them. Returns whether each has a place there. */
export function spreadOver(
  n: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  wideStart: Ints,
  wideRow: Ints,
  wideValue: Doubles,
): bool {
  for (let j = 0; j < n; j++) {
    let k = start[j];
    const end = start[j + 1];
    for (let q = wideStart[j], wideEnd = wideStart[j + 1]; q < wideEnd; q++) {
      wideValue[q] = k < end && row[k] === wideRow[q] ? value[k++] : 0;
    }
    if (k < end) return false;
  }
  return true;
}

/** scaled[i,j] ← s[i]·value[i,j]·s[j]. The two may be the same array. */
export function scaleEntries(n: i32, start: Ints, row: Ints, value: Doubles, s: Doubles, scaled: Doubles): void {
  for (let j = 0; j < n; j++) {
    const sj = s[j];
    for (let k = start[j], end = start[j + 1]; k < end; k++) scaled[k] = s[row[k]] * value[k] * sj;
  }
}

/** y[k] ← x[index[k]]. */
export function gather(n: i32, index: Ints, x: Doubles, y: Doubles): void {
  for (let k = 0; k < n; k++) y[k] = x[index[k]];
}

/**
 * Copies the diagonal, with the sign that its pivot should have in the place of each row that is all zero. Returns the
 * number of those. `largest` is scratch of length n.
 */
export function takeDiagonal(
  n: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  sign: f64,
  isConstraint: Ints,
  diagonal: Doubles,
  largest: Doubles,
): i32 {
  let hasZero = false;
  for (let j = 0; j < n; j++) {
    diagonal[j] = value[start[j]];
    if (diagonal[j] === 0) hasZero = true;
  }
  if (!hasZero) return 0;

  let empty = 0;
  largest.clear(n);
  for (let j = 0; j < n; j++) {
    for (let k = start[j], end = start[j + 1]; k < end; k++) {
      largest[j] = max(largest[j], abs(value[k]));
      largest[row[k]] = max(largest[row[k]], abs(value[k]));
    }
    if (largest[j] > 0) continue;
    diagonal[j] = isFlagged(isConstraint, j) ? -sign : sign;
    empty++;
  }
  return empty;
}

/** The least of sign·diagonal[j] outside the constraints. */
export function lowestDiagonal(n: i32, diagonal: Doubles, sign: f64, isConstraint: Ints): f64 {
  let lowest: f64 = Infinity;
  for (let j = 0; j < n; j++) {
    if (sign * diagonal[j] < lowest && !isFlagged(isConstraint, j)) lowest = sign * diagonal[j];
  }
  return lowest;
}

/** d ← diagonal + shifts. */
export function shiftDiagonal(
  n: i32,
  diagonal: Doubles,
  isConstraint: Ints,
  shift: f64,
  constraintShift: f64,
  d: Doubles,
): void {
  for (let j = 0; j < n; j++) d[j] = diagonal[j] + (isFlagged(isConstraint, j) ? constraintShift : shift);
}
