// The part of a matrix that the elimination of ties leaves as it is, and the part that it changes.
import { Doubles, Ints } from "@ichol/wasm/assembly";

/**
 * Copies the entries of a lower triangle that have a slave's row or column, with zeros for the rest of the diagonal.
 * Returns their number.
 */
export function entriesAtSlaves(
  n: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  isSlave: Ints,
  newStart: Ints,
  newRow: Ints,
  newValue: Doubles,
): i32 {
  let at = 0;
  for (let j = 0; j < n; j++) {
    newStart[j] = at;
    newRow[at] = j;
    newValue[at++] = isSlave[j] ? value[start[j]] : 0;
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      if (!(isSlave[j] | isSlave[row[k]])) continue;
      newRow[at] = row[k];
      newValue[at++] = value[k];
    }
  }
  return (newStart[n] = at);
}

/**
 * Adds the other entries of that triangle to `moved`, each at the `place` of its row and its column. Those whose place
 * is negative are left out. Returns the entries of the sum.
 */
export function addOtherEntries(
  n: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  place: Ints,
  isSlave: Ints,
  movedStart: Ints,
  movedRow: Ints,
  movedValue: Doubles,
  sumStart: Ints,
  sumRow: Ints,
  sumValue: Doubles,
): i32 {
  let at = 0;
  sumStart[0] = 0;
  for (let j = 0, q = 0; j < n; j++) {
    if (place[j] < 0) continue;
    const movedEnd = movedStart[place[j] + 1];
    for (let k = start[j], end = isSlave[j] ? k : start[j + 1]; k < end; k++) {
      const i = place[row[k]];
      if (i < 0 || isSlave[row[k]]) continue;
      for (; q < movedEnd && movedRow[q] < i; q++) {
        sumRow[at] = movedRow[q];
        sumValue[at++] = movedValue[q];
      }
      sumRow[at] = i;
      sumValue[at++] = q < movedEnd && movedRow[q] === i ? value[k] + movedValue[q++] : value[k];
    }
    for (; q < movedEnd; q++) {
      sumRow[at] = movedRow[q];
      sumValue[at++] = movedValue[q];
    }
    sumStart[place[j] + 1] = at;
  }
  return at;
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
