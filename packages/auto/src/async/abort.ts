/** The calls that wait for each signal. They share one listener, since Node warns of more than ten. */
const waiting = /* @__PURE__ */ new WeakMap<AbortSignal, Set<() => void>>();

function notify({ target }: Event): void {
  for (const callback of waiting.get(target as AbortSignal) ?? []) callback();
}

/** Calls back when the signal aborts, until the function that it returns is called. */
export function onAbort(signal: AbortSignal, callback: () => void): () => void {
  const callbacks = waiting.get(signal) ?? new Set();
  waiting.set(signal, callbacks.add(callback));
  signal.addEventListener("abort", notify); // A listener that is already there is not added again.
  return () => {
    callbacks.delete(callback);
    if (callbacks.size === 0) signal.removeEventListener("abort", notify);
  };
}
