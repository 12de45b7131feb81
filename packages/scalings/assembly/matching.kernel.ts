import { Doubles, Ints } from "@ichol/wasm/assembly";
import { Assignment } from "./assignment";
import { RowQueue } from "./row-queue";

/**
 * Writes both triangles of the costs, which `lowerCost` holds on the pattern of A. It leaves out infinite costs and
 * the rows and columns that have `rowOf` below 0.
 */
export function spreadCosts(
  n: i32,
  lowerStart: Ints,
  lowerRow: Ints,
  lowerCost: Doubles,
  rowOf: Ints,
  start: Ints,
  row: Ints,
  cost: Doubles,
): void {
  // start[j] is first the size of column j, then its end, and then falls to its beginning as the column fills.
  start.fill(0, n + 1);
  for (let j = 0; j < n; j++) {
    for (let k = lowerStart[j], end = lowerStart[j + 1]; k < end; k++) {
      const i = lowerRow[k];
      if (lowerCost[k] === Infinity || (rowOf[i] | rowOf[j]) < 0) continue;
      start[j] += 1;
      if (i !== j) start[i] += 1;
    }
  }
  for (let j = 1; j <= n; j++) start[j] += start[j - 1];
  for (let j = n - 1; j >= 0; j--) {
    for (let k = lowerStart[j + 1] - 1, first = lowerStart[j]; k >= first; k--) {
      const i = lowerRow[k];
      if (lowerCost[k] === Infinity || (rowOf[i] | rowOf[j]) < 0) continue;
      prepend(start, row, cost, i, j, lowerCost[k]);
      if (i !== j) prepend(start, row, cost, j, i, lowerCost[k]);
    }
  }
}

/** @inline */
function prepend(start: Ints, row: Ints, cost: Doubles, i: i32, j: i32, c: f64): void {
  const at = start[j] - 1;
  start[j] = at;
  row[at] = i;
  cost[at] = c;
}

// prettier-ignore
/** `doubles` is scratch of length n, `ints` of length 6·n, and `state` of 256 bytes. */
function assignmentOf(
  n: i32, start: Ints, row: Ints, cost: Doubles, rowOf: Ints, u: Doubles, v: Doubles, doubles: Doubles, ints: Ints, state: usize,
): Assignment {
  const assignment = changetype<Assignment>(state);
  const queue = changetype<RowQueue>(state + 192);
  assignment.start = start;
  assignment.row = row;
  assignment.cost = cost;
  assignment.rowOf = rowOf;
  assignment.u = u;
  assignment.v = v;
  assignment.distance = queue.distance = doubles;
  assignment.columnOf = ints;
  assignment.reachedFrom = ints.from(n);
  assignment.seen = ints.from(2 * n);
  assignment.ready = ints.from(3 * n);
  assignment.queue = queue;
  queue.rows = ints.from(4 * n);
  queue.place = ints.from(5 * n);
  return assignment;
}

// prettier-ignore
/**
 * For symmetric costs: finds a matching of the greatest size, and returns how many columns it leaves free, with `rowOf`
 * at −1. If only empty columns are left, it is the cheapest, and `mean` is (u + v) / 2 for its duals.
 * `doubles` is scratch of length 2·n, `ints` of length 6·n, and `state` of 256 bytes.
 */
export function assign(
  n: i32, start: Ints, row: Ints, cost: Doubles, rowOf: Ints, mean: Doubles, doubles: Doubles, ints: Ints, state: usize,
): i32 {
  const assignment = assignmentOf(n, start, row, cost, rowOf, mean, doubles, doubles.from(n), ints, state);
  assignment.guessSymmetric(n);
  const free = assignment.solve(n);
  for (let j = 0; j < n; j++) mean[j] = 0.5 * (assignment.u[j] + assignment.v[j]);
  return free;
}

// prettier-ignore
/** The same for any costs. It writes the duals of the columns to v. */
export function assignGeneral(
  n: i32, start: Ints, row: Ints, cost: Doubles, rowOf: Ints, v: Doubles, doubles: Doubles, ints: Ints, state: usize,
): i32 {
  const assignment = assignmentOf(n, start, row, cost, rowOf, doubles, v, doubles.from(n), ints, state);
  assignment.guessByRows(n);
  return assignment.solve(n);
}

/** Gives each free column the log s that brings its largest entry to 1. All its entries lie in matched rows. */
export function scaleFreeColumns(n: i32, start: Ints, row: Ints, cost: Doubles, rowOf: Ints, logS: Doubles): void {
  for (let j = 0; j < n; j++) if (rowOf[j] < 0) logS[j] = Infinity;
  for (let j = 0; j < n; j++) {
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      const i = row[k];
      if (rowOf[j] < 0 && rowOf[i] >= 0) logS[j] = min(logS[j], cost[k] - logS[i]);
      if (rowOf[i] < 0 && rowOf[j] >= 0) logS[i] = min(logS[i], cost[k] - logS[j]);
    }
  }
  for (let j = 0; j < n; j++) if (logS[j] === Infinity) logS[j] = 0;
}
