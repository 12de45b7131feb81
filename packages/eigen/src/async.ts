import type { AsyncOptions } from "@ichol/auto";
import { idleMs, Snapshot, splitOptions, Workers } from "@ichol/auto/internal";
import type { ComplexMatrix, ComplexVector, Progress, SymmetricMatrix } from "@ichol/core";
import { cores } from "@ichol/wasm/internal";
import { eigenWorker } from "./generated/eigen-worker.js";
import { type ComplexEigenOptions, type EigenOptions, isComplex, readSettings } from "./options.js";
import type { EigenResult } from "./result.js";

let workers: Workers<unknown> | undefined;

/** The same for a complex Hermitian matrix. */
export function eigenpairsAsync(
  K: ComplexMatrix,
  options: ComplexEigenOptions & AsyncOptions,
): Promise<EigenResult<ComplexVector>>;
/**
 * `eigenpairs` in a worker, with the same result. The input is copied before this returns, so the caller may go on to use
 * and change its arrays. It must be data: K cannot be an operator, and a preconditioner goes by its name.
 */
export function eigenpairsAsync(K: SymmetricMatrix, options: EigenOptions & AsyncOptions): Promise<EigenResult>;
export async function eigenpairsAsync(K: SymmetricMatrix | ComplexMatrix, options: object): Promise<unknown> {
  const [{ out, ...control }, sent] = splitOptions<{ onIteration?: (progress: Progress) => unknown }>(options);
  readSettings(out === undefined ? sent : { out }, "eigenpairsAsync");
  const snapshot = new Snapshot();
  const matrix = isComplex(K) ? snapshot.of({ real: K.real, imaginary: K.imaginary }, "K") : snapshot.ofMatrix(K);
  const work = [matrix, snapshot.ofFields(sent)];
  workers ??= new Workers(eigenWorker, cores(), idleMs);
  return workers.run(() => ({ work, buffers: snapshot.buffers }), control);
}
