// The side of the protocol that runs in a worker.
import { IcholError, type Progress } from "@ichol/core";
import { parent, startThreads } from "@ichol/wasm/internal";
import type { Control } from "./control.js";
import type { Reply, Request } from "./protocol.js";
import { Snapshot } from "./snapshot.js";

export type Reporting = Pick<Control, "onIteration">;

export interface Service<Wanted> {
  /** The option `threads` of the work, which has not been checked yet. */
  threadsFor(work: Wanted): number | undefined;
  /** The answer. What it has copied by `snapshot` is handed over with no further copy. */
  perform(work: Wanted, reporting: Reporting, snapshot: Snapshot): unknown;
  /** The id of the prepared solver that the worker now has. */
  held?(): number | undefined;
}

/** Answers the requests of `Workers`. */
export function serve<Wanted>(service: Service<Wanted>): void {
  const port = parent();
  const reply = (message: Reply, transfer?: ArrayBuffer[]): void => port.post(message, transfer);

  function reporting({ progress: wanted }: Request<Wanted>): Reporting {
    if (!wanted) return {};
    const onIteration = (progress: Progress): boolean => {
      reply({ kind: "progress", progress });
      return !wanted.stop || Atomics.load(wanted.stop, 0) === 0;
    };
    return { onIteration };
  }

  async function answer(request: Request<Wanted>): Promise<void> {
    const threads = service.threadsFor(request.work);
    try {
      if (threads !== undefined && Number.isInteger(threads) && threads > 1) await startThreads(threads);
      const snapshot = new Snapshot();
      const value = service.perform(request.work, reporting(request), snapshot);
      reply({ kind: "done", held: service.held?.(), value }, snapshot.buffers);
    } catch (error) {
      if (!(error instanceof IcholError)) return reply({ kind: "failed", error });
      const { code, message, details } = error;
      reply({ kind: "refused", held: service.held?.(), error: { code, message, details } });
    }
  }

  port.listen<Request<Wanted>>((request) => void answer(request));
}
