// Workers, in the same terms for browsers and for the runtimes that have Node's modules: Node, Bun and Deno.
import type * as WorkerThreads from "node:worker_threads";
import { ownQuota } from "./quota.js";

export interface Port {
  post(message: unknown, transfer?: ArrayBuffer[]): void;
}

export interface StartedWorker extends Port {
  terminate(): void;
  /** Whether the worker keeps the process from ending, as it does at first. */
  keepAlive(alive: boolean): void;
}

export interface WorkerHandlers<Message> {
  onMessage?(message: Message): void;
  /** The worker could not start, or threw. */
  onError(error: Error): void;
}

/** Node's threads, fetched in a way that bundlers for the browser do not follow. */
function nodeThreads(): typeof WorkerThreads | undefined {
  return globalThis.process?.getBuiltinModule?.("node:worker_threads");
}

/** Set once Node's threads have failed to start where there are Web Workers, as in Electron's renderer. */
let usesWebWorkers = false;

/** Whether a worker starts while the thread that asked for it is busy. A Web Worker does not. */
export function startsAtOnce(): boolean {
  return !usesWebWorkers && nodeThreads() !== undefined;
}

/** Whether this thread may block. A page's main thread may not. */
export function maySleep(): boolean {
  return startsAtOnce() || typeof document === "undefined";
}

/** Whether workers can share memory here. A web page must be cross-origin isolated for that. */
export function canShareMemory(): boolean {
  if (typeof SharedArrayBuffer === "undefined") return false;
  return nodeThreads()?.Worker !== undefined || (globalThis.crossOriginIsolated && typeof Worker !== "undefined");
}

/** The threads that can run at the same time here. */
export function cores(): number {
  const os = globalThis.process?.getBuiltinModule?.("node:os");
  return Math.min(os?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 2, ownQuota());
}

const scriptUrls = /* @__PURE__ */ new Map<string, string>();

function startWebWorker<Message>(text: string, handlers: WorkerHandlers<Message>): StartedWorker {
  const url = scriptUrls.get(text) ?? URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
  scriptUrls.set(text, url);
  const worker = new Worker(url);
  worker.onmessage = ({ data }) => handlers.onMessage?.(data);
  worker.onerror = (event) => {
    event.preventDefault();
    // A browser gives no message for a worker that it would not load.
    const refusal = 'The page would not start a worker. A Content-Security-Policy must allow "worker-src blob:".';
    handlers.onError(new Error(event.message || refusal));
  };
  return {
    post: (message, transfer = []) => worker.postMessage(message, transfer),
    terminate: () => worker.terminate(),
    keepAlive: () => undefined,
  };
}

/** Starts a worker from the text that the build made of a `NAME.worker.ts`. It throws if the host refuses at once. */
export function startWorker<Message>(text: string, handlers: WorkerHandlers<Message>): StartedWorker {
  const node = nodeThreads();
  if (!node || usesWebWorkers) return startWebWorker(text, handlers);
  try {
    return startNodeWorker(node, text, handlers);
  } catch (error) {
    if (typeof Worker === "undefined") throw error;
    usesWebWorkers = true;
    return startWebWorker(text, handlers);
  }
}

function startNodeWorker<Message>(
  node: typeof WorkerThreads,
  text: string,
  handlers: WorkerHandlers<Message>,
): StartedWorker {
  const worker = new node.Worker(text, { eval: true, execArgv: [] });
  worker.on("error", handlers.onError);
  if (handlers.onMessage) worker.on("message", handlers.onMessage);
  return {
    post: (message, transfer) => worker.postMessage(message, transfer),
    terminate: () => void worker.terminate(),
    keepAlive: (alive) => (alive ? worker.ref() : worker.unref()),
  };
}

/** Inside a worker, the thread that started it. */
export function parent(): Port & { listen<Message>(handler: (message: Message) => void): void } {
  const port = nodeThreads()?.parentPort;
  return {
    post: (message, transfer) => (port ? port.postMessage(message, transfer) : postMessage(message, { transfer })),
    listen: (handler) =>
      port ? port.on("message", handler) : addEventListener("message", ({ data }) => handler(data)),
  };
}
