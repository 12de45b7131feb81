// What the ways to a result cost, in the units in which a sweep over L takes about 1 for each entry.
import type { Workspace } from "@ichol/wasm/internal";
import { modificationKernels } from "../generated/modification.js";
import type { OpenLdl } from "./open.js";

/** With less work than this, the JavaScript around a factorization takes most of its time. */
const overhead = 2e5;

export interface Work {
  /** Of factoring new values in the same order. */
  readonly factoring: number;
  /** Of a change of rank one that starts at a pivot. */
  modifying(pivot: number): number;
}

export function workOf(workspace: Workspace, { L, n, count, owner, blocks }: OpenLdl): Work {
  const paths = workspace.doubles(count);
  const operations = workspace.load(modificationKernels).measurePaths(L, paths);
  return {
    factoring: overhead + 100 * n + workspace.heap.sizeOf(blocks.values) + 0.07 * operations,
    modifying: (pivot) => workspace.f64(paths, count)[workspace.i32(owner, n)[pivot]],
  };
}
