/** The words of a team's control block. */
export const words = {
  /** Parts that nobody has claimed. A job is posted by setting it. */
  unclaimed: 0,
  /** Parts that are not finished. It has a cache line of its own. */
  unfinished: 16,
  parts: 32,
  threads: 33,
  moduleAddress: 34,
  moduleLength: 35,
  exportIndex: 36,
  argumentCount: 37,
  pages: 38,
  /** Set by the first part of a job that fails. */
  failed: 39,
  sleepers: 40,
  /** The workers that have started. */
  started: 41,
  /** The milliseconds for which the workers are to take no part, or 0. */
  rest: 42,
  /** Set while the caller sleeps until `unfinished` is 0. */
  callerSleeps: 43,
  length: 48,
} as const;

const mostArguments = 32;
const mostResults = 256;
const longestFailure = 512;

/** What the threads of a team share beside the heap. */
export interface Channel {
  readonly control: Int32Array;
  readonly args: Float64Array;
  /** What each part returned. */
  readonly results: Float64Array;
  /** The text of the error of a part that failed, ended by 0. */
  readonly failure: Uint16Array;
}

/** The one message that a worker gets. */
export interface WorkerStart {
  readonly rank: number;
  readonly memory: WebAssembly.Memory;
  readonly channel: Channel;
}

export function createChannel(): Channel {
  return {
    control: new Int32Array(new SharedArrayBuffer(4 * words.length)),
    args: new Float64Array(new SharedArrayBuffer(8 * mostArguments)),
    results: new Float64Array(new SharedArrayBuffer(8 * mostResults)),
    failure: new Uint16Array(new SharedArrayBuffer(2 * longestFailure)),
  };
}

/** Claims a part of the current job, of which `unclaimed` were left. It fails if another thread was faster. */
export function claim(control: Int32Array, unclaimed: number): boolean {
  return Atomics.compareExchange(control, words.unclaimed, unclaimed, unclaimed - 1) === unclaimed;
}

/** Records why a part failed. A caller that is busy cannot receive a message, so the text goes through shared memory. */
export function recordFailure({ control, failure }: Channel, error: unknown): void {
  if (Atomics.exchange(control, words.failed, 1) === 1) return;
  const text = String(error).slice(0, longestFailure - 1);
  failure.fill(0).set(text.split("").map((character) => character.charCodeAt(0)));
}

/** The failure of the job that has ended, if it had one. */
export function takeFailure({ control, failure }: Channel): string | undefined {
  if (Atomics.exchange(control, words.failed, 0) === 0) return undefined;
  return String.fromCharCode(...failure.subarray(0, failure.indexOf(0)));
}
