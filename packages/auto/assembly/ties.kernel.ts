// The part of a matrix that the elimination of ties leaves as it is, and the part that it changes.
import { Doubles, Ints } from "@ichol/wasm/assembly";

/**
 * Splits a lower triangle into the entries that have a slave's row or column, which go to `touched` in the same
 * numbering, and the others, which go to `rest` at `place`. Rows whose place is negative are left out of both. `rest`
 * has a zero on each slave's diagonal, and `touched` a zero on every other diagonal.
 */
export function splitAtSlaves(
  n: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  place: Ints,
  isSlave: Ints,
  restStart: Ints,
  restRow: Ints,
  restValue: Doubles,
  touchedStart: Ints,
  touchedRow: Ints,
  touchedValue: Doubles,
): void {
  let rest = 0;
  let touched = 0;
  restStart[0] = touchedStart[0] = 0;
  for (let j = 0; j < n; j++) {
    touchedRow[touched] = j;
    touchedValue[touched++] = isSlave[j] ? value[start[j]] : 0;
    if (place[j] >= 0) {
      restRow[rest] = place[j];
      restValue[rest++] = isSlave[j] ? 0 : value[start[j]];
      for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
        const i = row[k];
        if (place[i] < 0) continue;
        if (isSlave[i] | isSlave[j]) {
          touchedRow[touched] = i;
          touchedValue[touched++] = value[k];
        } else {
          restRow[rest] = place[i];
          restValue[rest++] = value[k];
        }
      }
      restStart[place[j] + 1] = rest;
    }
    touchedStart[j + 1] = touched;
  }
}

/** Counts the nonzero entries off the diagonal that lie in a marked row or column, and lists them if `rows` is not 0. */
export function listMarked(
  n: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  isMarked: Ints,
  rows: Ints,
  columns: Ints,
  values: Doubles,
): i32 {
  let count = 0;
  for (let j = 0; j < n; j++) {
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      if (!(isMarked[j] | isMarked[row[k]]) || value[k] === 0) continue;
      if (changetype<usize>(rows) !== 0) {
        rows[count] = row[k];
        columns[count] = j;
        values[count] = value[k];
      }
      count++;
    }
  }
  return count;
}

/** For each row, counts its nonzero entries in rows that are marked if it is not, or the reverse. `count` starts as zeros. */
export function countCouplings(n: i32, start: Ints, row: Ints, value: Doubles, isMarked: Ints, count: Ints): void {
  for (let j = 0; j < n; j++) {
    const own = isMarked[j];
    let sum = 0;
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      const couples = i32(isMarked[row[k]] !== own) & i32(value[k] !== 0);
      count[row[k]] += couples;
      sum += couples;
    }
    count[j] += sum;
  }
}
