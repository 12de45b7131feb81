import { cores } from "@ichol/wasm/internal";

/** Below this many stored numbers, starting the workers costs more than they save. */
const entriesForThreads = 250_000;

/** From this many stored numbers on, a kernel's first call takes longer than compiling it well. */
const entriesForOptimizing = 1e6;

/** The default of `--threads`. */
export function threadsFor(entries: number): number {
  return entries < entriesForThreads ? 1 : cores();
}

/**
 * V8 runs the first call of a WebAssembly function to its end in quickly made, slow code. For a large problem this has
 * kernels optimized before they run, which takes a fifth off the set-up. It must precede their first use.
 */
export function tuneCompilerFor(entries: number): void {
  if (entries >= entriesForOptimizing) process.getBuiltinModule("node:v8").setFlagsFromString("--no-liftoff");
}
