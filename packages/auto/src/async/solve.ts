import type { SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { cores } from "@ichol/wasm/internal";
import { deliveryTo, type RightHandSide, withComponents } from "../delivery.js";
import { solverWorker } from "../generated/solver-worker.js";
import type { SolveOptions } from "../options/types.js";
import type { SolveResult } from "../result.js";
import { type AsyncOptions, splitOptions } from "./control.js";
import { Snapshot } from "./snapshot.js";
import { idleMs, Workers } from "./workers.js";

let workers: Workers | undefined;

/**
 * `solve` in a worker, with the same result. The input is copied before this returns, so the caller may go on to use and
 * change its arrays. Options must be data: methods go by their names.
 */
export async function solveAsync(
  A: SymmetricMatrix | SparseMatrix,
  b: RightHandSide,
  options?: SolveOptions & AsyncOptions,
): Promise<SolveResult> {
  const [control, sent] = splitOptions(options);
  const snapshot = new Snapshot();
  const matrix = snapshot.ofMatrix(A);
  const n = matrix.columnStart.length - 1;
  const system = { A: matrix, options: snapshot.ofFields(withComponents(b, n, sent)) };
  const work = { kind: "solve", system, b: snapshot.of(b, "b") as ArrayLike<number> } as const;
  const deliver = deliveryTo(control.out, n, system.options.components);
  workers ??= new Workers(solverWorker, cores(), idleMs);
  const result = await workers.run(() => ({ work, buffers: snapshot.buffers }), control);
  return deliver(result as SolveResult);
}
