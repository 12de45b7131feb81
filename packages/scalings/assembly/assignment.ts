// I. S. Duff and J. Koster, "On algorithms for permuting large entries to the diagonal of a sparse matrix", 2001.
import { Doubles, Ints } from "@ichol/wasm/assembly";
import { RowQueue } from "./row-queue";

/**
 * An assignment of rows to columns of least cost, by shortest augmenting paths. The duals keep every reduced cost
 * cᵢⱼ − uᵢ − vⱼ at 0 or more, and at 0 on matched entries.
 */
@unmanaged
export class Assignment {
  start: Ints;
  row: Ints;
  cost: Doubles;
  u: Doubles;
  v: Doubles;
  /** The matching, with −1 for what is free. */
  rowOf: Ints;
  columnOf: Ints;
  /** During a search: the distance of each row, ∞ if it is unseen, and the column from which it was reached. */
  distance: Doubles;
  reachedFrom: Ints;
  /** The matched rows that the search has seen. */
  seen: Ints;
  seenCount: i32;
  /** Rows as near as the one in hand, first in and first out. Ties are common, and this way they need no heap. */
  ready: Ints;
  readyCount: i32;
  queue: RowQueue;
  /** The nearest free row so far, and its distance. */
  end: i32;
  shortest: f64;

  /** For symmetric costs: sets u to the duals of the l∞ scaling, tightened. */
  guessSymmetric(n: i32): void {
    this.u.clear(n);
    for (let j = 0; j < n; j++) this.v[j] = 0.5 * this.leastCost(j, this.u);
    for (let i = 0; i < n; i++) this.u[i] = this.leastCost(i, this.v);
  }

  /** For any costs: sets u to the least cost of each row. */
  guessByRows(n: i32): void {
    const u = this.u;
    for (let i = 0; i < n; i++) u[i] = Infinity;
    for (let k = 0, end = this.start[n]; k < end; k++) if (this.cost[k] < u[this.row[k]]) u[this.row[k]] = this.cost[k];
    for (let i = 0; i < n; i++) if (u[i] === Infinity) u[i] = 0;
  }

  /** Finds a matching of the greatest size from a guess of u, and returns how many columns it leaves free. */
  solve(n: i32): i32 {
    for (let j = 0; j < n; j++) this.v[j] = this.leastCost(j, this.u);
    this.rowOf.fill(-1, n);
    this.columnOf.fill(-1, n);
    this.queue.place.fill(-1, n);
    for (let i = 0; i < n; i++) this.distance[i] = Infinity;
    for (let j = 0; j < n; j++) this.matchGreedily(j);
    let free = 0;
    for (let j = 0; j < n; j++) if (this.rowOf[j] < 0 && !this.augment(j)) free++;
    return free;
  }

  /** Matches the free column `root` along a shortest path, by Dijkstra's method. Returns false if there is no path. */
  private augment(root: i32): bool {
    const queue = this.queue;
    this.seenCount = this.readyCount = queue.size = 0;
    this.shortest = Infinity;
    this.scan(root, 0);
    for (let taken = 0; taken < this.readyCount || queue.size > 0;) {
      const i = taken < this.readyCount ? this.ready[taken++] : queue.pop();
      if (this.distance[i] >= this.shortest) break;
      this.scan(this.columnOf[i], this.distance[i]);
    }
    if (this.shortest === Infinity) {
      // No later path can lead through these rows either. Closing them keeps all failures together linear in time.
      for (let k = 0; k < this.seenCount; k++) this.distance[this.seen[k]] = -Infinity;
      return false;
    }
    this.moveDuals(root);
    for (let i = this.end; i >= 0;) {
      const j = this.reachedFrom[i];
      const displaced = this.rowOf[j];
      this.match(i, j);
      i = displaced;
    }
    return true;
  }

  /** Offers the rows of column j, which lies at distance `reached`, the path through it. */
  private scan(j: i32, reached: f64): void {
    const distance = this.distance;
    const vj = this.v[j];
    for (let k = this.start[j], end = this.start[j + 1]; k < end; k++) {
      const i = this.row[k];
      const reduced = this.cost[k] - this.u[i] - vj;
      const d = reduced > 0 ? reached + reduced : reached;
      if (d >= this.shortest || d >= distance[i]) continue;
      this.reachedFrom[i] = j;
      if (this.columnOf[i] < 0) {
        this.end = i;
        this.shortest = d;
        continue;
      }
      if (distance[i] === Infinity) this.seen[this.seenCount++] = i;
      distance[i] = d;
      if (d === reached && this.queue.place[i] < 0) this.ready[this.readyCount++] = i;
      else this.queue.update(i);
    }
  }

  /** Makes the shortest path cost nothing, and forgets the search. */
  private moveDuals(root: i32): void {
    this.v[root] += this.shortest;
    for (let k = 0; k < this.seenCount; k++) {
      const i = this.seen[k];
      const gain = this.shortest - this.distance[i];
      if (gain > 0) {
        this.u[i] -= gain;
        this.v[this.columnOf[i]] += gain;
      }
      this.distance[i] = Infinity;
      this.queue.place[i] = -1;
    }
  }

  /** minᵢ cᵢⱼ − dualᵢ, or 0 for an empty column. */
  private leastCost(j: i32, dual: Doubles): f64 {
    let least = Infinity;
    for (let k = this.start[j], end = this.start[j + 1]; k < end; k++) {
      const reduced = this.cost[k] - dual[this.row[k]];
      if (reduced < least) least = reduced;
    }
    return least === Infinity ? 0 : least;
  }

  /** Gives column j a free row of reduced cost 0, if it has one: its own for choice. */
  private matchGreedily(j: i32): void {
    let chosen = -1;
    for (let k = this.start[j], end = this.start[j + 1]; k < end; k++) {
      const i = this.row[k];
      if (this.columnOf[i] < 0 && this.cost[k] - this.u[i] <= this.v[j] && (chosen < 0 || i === j)) chosen = i;
    }
    if (chosen >= 0) this.match(chosen, j);
  }

  @inline private match(i: i32, j: i32): void {
    this.rowOf[j] = i;
    this.columnOf[i] = j;
  }
}
