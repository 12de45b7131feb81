// On a busy machine a worker may lose its core in the middle of a part, and the caller then waits far longer than the
// part would have taken it. Workers that have done so rest for a while, and the caller takes all parts itself. The parts
// stay the same, so the clock decides only who runs them, and never a result.

/** A wait of this long, beyond twice the caller's own share of the job, is not explained by unequal parts. */
const stallMs = 1;

/** A stall that follows a rest within this time makes the next rest longer. */
const relapseMs = 100;
const shortestRestMs = 8;
const longestRestMs = 1000;

/** Decides when the workers of a team rest. */
export class Rests {
  #length = 0;
  #end = -Infinity;

  /** The milliseconds to rest after a job, or 0. The caller began it at `start`, and waited from `done` until `end`. */
  after(start: number, done: number, end: number): number {
    if (end - done < stallMs + 2 * (done - start)) return 0;
    this.#length = start < this.#end + relapseMs ? Math.min(3 * this.#length, longestRestMs) : shortestRestMs;
    this.#end = end + this.#length;
    return this.#length;
  }
}
