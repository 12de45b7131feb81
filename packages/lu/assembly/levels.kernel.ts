// A breadth-first search through the pattern of a matrix, which tells much about it in one pass.
import { Ints } from "@ichol/wasm/assembly";

@unmanaged
export class Levels {
  /** The nodes in the order of the search, and for each node whether it has been reached. */
  order: Ints;
  isReached: Ints;
  /** The sum of the squares of the levels' widths. */
  squares: f64;
  /** The sum over the entries of their distances from the diagonal. */
  distances: f64;
  longestLine: i32;
  diagonalEntries: i32;
}

/** Appends the new nodes of line j to the `count` that are in the order. */
function visit(S: Levels, start: Ints, index: Ints, j: i32, count: i32): i32 {
  let distances: i64 = 0;
  for (let k = start[j], end = start[j + 1]; k < end; k++) {
    const i = index[k];
    distances += abs(i - j);
    if (i === j) S.diagonalEntries++;
    if (S.isReached[i]) continue;
    S.isReached[i] = 1;
    S.order[count++] = i;
  }
  S.distances += distances as f64;
  S.longestLine = max(S.longestLine, start[j + 1] - start[j]);
  return count;
}

/** The lines of the matrix are its rows or its columns. */
export function searchLevels(S: Levels, n: i32, start: Ints, index: Ints): void {
  for (let root = 0, done = 0, count = 0; root < n; root++) {
    if (S.isReached[root]) continue;
    S.isReached[root] = 1;
    S.order[count++] = root;
    while (done < count) {
      const width = (count - done) as f64;
      S.squares += width * width;
      for (const end = count; done < end; done++) count = visit(S, start, index, S.order[done], count);
    }
  }
}
