// The program of a team's workers. The build bundles it into text, which no user's compiler or bundler rewrites.
import { claim, recordFailure, words, type WorkerStart } from "./control.js";
import { parent } from "./host.js";

type Kernel = (...args: number[]) => number | undefined;

/** The next job comes as soon as the slowest part ends, and waking is slow, so a worker spins for some milliseconds. */
const spins = 500_000;

/** The exports of each module that the caller has published, by its address. */
const modules = new Map<number, Kernel[]>();
let pages = 0;

function kernelOfJob(memory: WebAssembly.Memory, control: Int32Array): Kernel {
  if (pages < control[words.pages]) pages = memory.grow(0); // Learns the size that another thread grew it to.
  const address = control[words.moduleAddress] >>> 0;
  let kernels = modules.get(address);
  if (!kernels) {
    const bytes = new Uint8Array(memory.buffer, address, control[words.moduleLength]).slice();
    const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory } });
    kernels = Object.values(instance.exports) as Kernel[];
    modules.set(address, kernels);
  }
  return kernels[control[words.exportIndex]];
}

/** Runs a part that was claimed. A job cannot change while one of its parts is unfinished, so it is read only now. */
function runPart({ memory, channel }: WorkerStart, unclaimed: number): void {
  const { control, args, results } = channel;
  const parts = control[words.parts];
  const part = parts - unclaimed;
  try {
    results[part] = kernelOfJob(memory, control)(part, parts, ...args.subarray(0, control[words.argumentCount])) ?? 0;
  } catch (error) {
    recordFailure(channel, error);
  }
  const wasLast = Atomics.sub(control, words.unfinished, 1) === 1;
  if (wasLast && Atomics.load(control, words.callerSleeps)) Atomics.notify(control, words.unfinished);
}

/** Claims a part of the current job, runs it, and waits for more, for ever. */
function work(start: WorkerStart): never {
  const { control } = start.channel;
  for (let idle = 0; ;) {
    const threads = Atomics.load(control, words.threads);
    const unclaimed = Atomics.load(control, words.unclaimed);
    const rest = Atomics.load(control, words.rest);
    if (start.rank >= threads) {
      Atomics.wait(control, words.threads, threads);
    } else if (rest > 0) {
      Atomics.wait(control, words.rest, rest, rest);
      Atomics.compareExchange(control, words.rest, rest, 0);
    } else if (unclaimed > 0) {
      idle = 0;
      if (claim(control, unclaimed)) runPart(start, unclaimed);
    } else if (++idle >= spins) {
      idle = 0;
      Atomics.add(control, words.sleepers, 1);
      Atomics.wait(control, words.unclaimed, 0);
      Atomics.sub(control, words.sleepers, 1);
    }
  }
}

parent().listen((start: WorkerStart) => {
  Atomics.add(start.channel.control, words.started, 1);
  Atomics.notify(start.channel.control, words.started);
  work(start);
});
