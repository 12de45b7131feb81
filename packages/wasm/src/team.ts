import { claim, createChannel, recordFailure, takeFailure, words } from "./control.js";
import type { Heap } from "./heap.js";
import { maySleep } from "./host.js";
import { type KernelModule, moduleBytes } from "./modules.js";
import { mostThreads, Pool } from "./pool.js";
import { Rests } from "./rests.js";

/** After spinning for so long the caller sleeps, which frees its core for a worker that has lost its own. */
const spinMs = 0.5;

const teams = new WeakMap<Heap, Team>();
let collected: FinalizationRegistry<Pool> | undefined;

/** Stops a heap's workers when it is collected. On a host that does not tell, they end with the program. */
function stopWithHeap(heap: Heap, pool: Pool): void {
  if (typeof FinalizationRegistry === "undefined") return;
  collected ??= new FinalizationRegistry(terminate);
  collected.register(heap, pool);
}

function terminate(pool: Pool): void {
  pool.terminate();
}

interface Published {
  readonly address: number;
  readonly length: number;
  readonly names: readonly string[];
}

/**
 * The workers on one shared heap. A job is a kernel that is called once for each of its parts. Threads claim the parts
 * in ascending order, the caller among them, so a job ends even if no worker has started yet.
 */
export class Team {
  private readonly heap: Heap;
  private readonly channel = createChannel();
  private readonly published = new Map<KernelModule<unknown>, Published>();
  private readonly rests = new Rests();
  readonly pool = new Pool(this.channel);

  private constructor(heap: Heap) {
    this.heap = heap;
    stopWithHeap(heap, this.pool);
  }

  static of(heap: Heap): Team {
    const team = teams.get(heap) ?? new Team(heap);
    teams.set(heap, team);
    return team;
  }

  /**
   * Starts workers for `wanted` threads with the caller, and lets no more take work. Returns the threads to divide work
   * for. That ignores the cores, so that results are the same on every machine, but is 1 if the host refuses workers.
   */
  useThreads(wanted: number): number {
    const { control } = this.channel;
    this.pool.grow(wanted, this.heap.memory);
    const threads = this.pool.refused ? 1 : Math.min(wanted, mostThreads);
    if (Atomics.exchange(control, words.threads, threads) !== threads) Atomics.notify(control, words.threads);
    return threads;
  }

  /** Runs a job, and returns the sum of what its parts return. */
  run(module: KernelModule<unknown>, name: string, parts: number, args: readonly number[]): number {
    const { heap, channel } = this;
    const { control, results } = channel;
    const { address, length, names } = this.published.get(module) ?? this.publish(module);
    const kernel = (heap.load(module) as Record<string, (...args: number[]) => number | undefined>)[name];
    channel.args.set(args);
    control[words.argumentCount] = args.length;
    control[words.moduleAddress] = address;
    control[words.moduleLength] = length;
    control[words.exportIndex] = names.indexOf(name);
    control[words.parts] = parts;
    control[words.pages] = heap.buffer.byteLength / 2 ** 16;
    control[words.unfinished] = parts;
    Atomics.store(control, words.unclaimed, parts);
    if (Atomics.load(control, words.sleepers) > 0) Atomics.notify(control, words.unclaimed);

    const start = performance.now();
    for (let unclaimed = parts; unclaimed > 0; unclaimed = Atomics.load(control, words.unclaimed)) {
      if (!claim(control, unclaimed)) continue;
      try {
        results[parts - unclaimed] = kernel(parts - unclaimed, parts, ...args) ?? 0;
      } catch (error) {
        recordFailure(channel, error);
      }
      Atomics.sub(control, words.unfinished, 1);
    }
    if (Atomics.load(control, words.unfinished) > 0) this.waitForWorkers(start);
    const failure = takeFailure(channel);
    if (failure !== undefined) throw new Error(`The kernel "${name}" trapped. ${failure}`);
    return results.subarray(0, parts).reduce((sum, result) => sum + result, 0);
  }

  /** Waits for the parts that workers have claimed of a job that began at `start`. */
  private waitForWorkers(start: number): void {
    const { control } = this.channel;
    const done = performance.now();
    for (let unfinished, spins = 1; (unfinished = Atomics.load(control, words.unfinished)) > 0; spins++) {
      if (spins % 256 !== 0 || !maySleep() || performance.now() < done + spinMs) continue;
      Atomics.store(control, words.callerSleeps, 1);
      Atomics.wait(control, words.unfinished, unfinished);
      Atomics.store(control, words.callerSleeps, 0);
    }
    const rest = this.rests.after(start, done, performance.now());
    if (rest > 0) Atomics.store(control, words.rest, rest);
  }

  /** Puts a module's bytes where workers can compile them, since a busy caller cannot post them a message. */
  private publish(module: KernelModule<unknown>): Published {
    const bytes = moduleBytes(module, true);
    const address = this.heap.allocate(bytes.length);
    new Uint8Array(this.heap.buffer, address).set(bytes);
    const published = { address, length: bytes.length, names: Object.keys(this.heap.load(module) as object) };
    this.published.set(module, published);
    return published;
  }
}
