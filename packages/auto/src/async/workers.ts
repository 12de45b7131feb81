import { IcholError, type Progress } from "@ichol/core";
import { canShareMemory, type StartedWorker, startWorker } from "@ichol/wasm/internal";
import { onAbort } from "./abort.js";
import type { Control } from "./control.js";
import type { Reply, Request, Work } from "./protocol.js";

/** The work for a worker that holds the prepared solver `held`, and the buffers to hand over with it. */
export type Task<Wanted = Work> = (held: number | undefined) => { work: Wanted; buffers: ArrayBuffer[] };

/** How long a worker waits for the next job, which then needs no start and finds its kernels compiled. */
export const idleMs = 2000;

interface Job {
  readonly task: Task<unknown>;
  readonly stop?: Int32Array;
  report?: Control["onIteration"];
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

interface Slot {
  readonly worker: StartedWorker;
  job?: Job;
  held?: number;
  idleTimer?: ReturnType<typeof setTimeout>;
}

function workerFailure(cause: unknown): IcholError {
  const message = `No worker could run the task, so call the synchronous function instead. ${(cause as Error | undefined)?.message}`;
  return new IcholError("unsupported", message, {}, { cause });
}

/** Workers that take jobs in turn. They start on demand, and an idle one never keeps the process alive. */
export class Workers<Wanted = Work> {
  private readonly script: string;
  private readonly limit: number;
  private readonly idleMs?: number;
  private readonly slots = new Set<Slot>();
  private readonly waiting = new Set<Job>();

  /** `script` is the text of a worker that calls `serve`. With `idleMs`, a worker that has been idle for so long ends, and gives back its memory. */
  constructor(script: string, limit: number, idleMs?: number) {
    this.script = script;
    this.limit = limit;
    this.idleMs = idleMs;
  }

  async run(task: Task<Wanted>, { signal, onIteration }: Control): Promise<unknown> {
    signal?.throwIfAborted();
    const stop = onIteration && canShareMemory() ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
    let stopListening: (() => void) | undefined;
    try {
      return await new Promise((resolve, reject) => {
        const job = { task, stop, report: onIteration, resolve, reject };
        stopListening = signal && onAbort(signal, () => this.cancel(job, signal.reason));
        this.waiting.add(job);
        this.startJobs();
      });
    } finally {
      stopListening?.();
    }
  }

  endIdle(): void {
    for (const slot of this.slots) if (!slot.job) this.end(slot);
  }

  private startJobs(): void {
    for (const job of this.waiting) {
      const idle = [...this.slots].find((slot) => !slot.job);
      if (!idle && this.slots.size >= this.limit) return;
      this.waiting.delete(job);
      try {
        this.start(job, idle ?? this.addSlot());
      } catch (error) {
        job.reject(workerFailure(error));
      }
    }
  }

  private start(job: Job, slot: Slot): void {
    const { work, buffers } = job.task(slot.held);
    slot.worker.post({ work, progress: job.report && { stop: job.stop } } satisfies Request<unknown>, buffers);
    slot.worker.keepAlive(true);
    slot.job = job;
    clearTimeout(slot.idleTimer);
  }

  private addSlot(): Slot {
    const slot: Slot = {
      worker: startWorker<Reply>(this.script, {
        onMessage: (reply) => this.receive(slot, reply),
        onError: (error) => (slot.job ? this.cancel(slot.job, workerFailure(error)) : this.end(slot)),
      }),
    };
    slot.worker.keepAlive(false);
    this.slots.add(slot);
    return slot;
  }

  private receive(slot: Slot, reply: Reply): void {
    const { job } = slot;
    if (!job) return;
    if (reply.kind === "progress") return this.report(job, reply.progress);
    if (reply.kind === "failed") return this.cancel(job, reply.error);
    if (reply.kind === "done") job.resolve(reply.value);
    else job.reject(new IcholError(reply.error.code, reply.error.message, reply.error.details));
    slot.job = undefined;
    slot.held = reply.held;
    slot.worker.keepAlive(false);
    if (this.idleMs !== undefined) (slot.idleTimer = setTimeout(() => this.end(slot), this.idleMs)).unref?.();
    this.startJobs();
  }

  private report(job: Job, progress: Progress): void {
    try {
      if (job.report?.(progress) !== false) return;
      job.report = undefined;
      if (job.stop) Atomics.store(job.stop, 0, 1);
    } catch (error) {
      this.cancel(job, error);
    }
  }

  /** A busy worker reads no messages, so the only way to stop it anywhere, as inside a factorization, is to end it. */
  private cancel(job: Job, reason: unknown): void {
    job.reject(reason);
    this.waiting.delete(job);
    for (const slot of this.slots) if (slot.job === job) this.end(slot);
    // Other jobs may share the signal, and must not be started before they have heard of it too.
    queueMicrotask(() => this.startJobs());
  }

  private end(slot: Slot): void {
    slot.job = undefined;
    clearTimeout(slot.idleTimer);
    slot.worker.terminate();
    this.slots.delete(slot);
  }
}
