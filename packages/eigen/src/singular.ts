// The largest singular triplets, from the eigenpairs of BᵀB, where B is A or Aᵀ, whichever is tall. Squaring loses the
// digits of values far below the largest, so those are sought anew once the larger ones have been projected out of B.
import type { SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { withWorkspace } from "@ichol/wasm/internal";
import { Deflation } from "./deflation.js";
import { readSingularSettings, type Settings, type SingularOptions } from "./options.js";
import { operatorNorm } from "./pencil/operator.js";
import type { EigenResult } from "./result.js";
import { scaleInPlace, signOfLargest, solvePencil } from "./solution.js";

export interface SingularResult extends Pick<EigenResult, "status" | "iterations" | "notes" | "advice"> {
  /** In descending order. Unless the status is `converged`, they are estimates, and there may be fewer than `count`. */
  readonly values: Float64Array;
  /** Orthonormal vectors with A·right[k] = values[k]·left[k]. The largest entry of each right one is positive. */
  readonly left: readonly Float64Array[];
  readonly right: readonly Float64Array[];
}

/** One search resolves the singular values down to this fraction of its largest. */
const resolution = 1e-3;

/** A singular value below this fraction of the largest is zero but for rounding. */
const negligible = 8 * Number.EPSILON;

function findTriplets(deflation: Deflation, settings: Settings): Pick<EigenResult, "status" | "iterations" | "advice"> {
  const { count, maxIterations, onIteration } = settings;
  let [iterations, largest] = [0, 0];
  while (deflation.size < count) {
    const K = deflation.normalOperator();
    const next = Math.sqrt(operatorNorm(K, Infinity));
    largest ||= next;
    if (next <= negligible * largest) break;
    const rest: Settings = {
      ...settings,
      count: count - deflation.size,
      maxIterations: maxIterations === undefined ? undefined : maxIterations - iterations,
      onIteration: (progress) =>
        onIteration?.({
          ...progress,
          iteration: iterations + progress.iteration,
          converged: deflation.size + progress.converged,
        }),
    };
    // The rounding errors of a product are those of a matrix of this norm.
    const result = solvePencil(rest, () => ({ kind: "real", K, norm: largest * next }));
    const { status, values, vectors, advice } = result;
    iterations += result.iterations;
    const least = resolution ** 2 * Math.abs(values[values.length - 1]);
    const resolved = vectors.filter((_, k) => values[k] >= least || k === values.length - 1).reverse();
    const isRounding = status === "stagnated" && next < 1e3 * negligible * largest;
    deflation.add(resolved);
    if (status !== "converged" && !isRounding) return { status, iterations, advice };
    if (resolved.length === 0) break;
  }
  deflation.complete();
  return { status: "converged", iterations };
}

/**
 * The `count` largest singular values of a matrix of any shape, with their vectors. Look at the result's `status`: only
 * `"converged"` means that all of them meet the tolerance.
 */
export function singularTriplets(A: SparseMatrix | SymmetricMatrix, options: SingularOptions): SingularResult {
  const settings = readSingularSettings(options);
  return withWorkspace((workspace) => {
    const deflation = new Deflation(workspace, A, settings.count);
    const outcome = findTriplets(deflation, settings);
    const { values, left, right } = deflation.triplets();
    const signs = right.map(signOfLargest);
    return {
      ...outcome,
      values,
      left: left.map((u, k) => scaleInPlace(u, signs[k])),
      right: right.map((v, k) => scaleInPlace(v, signs[k])),
      notes: workspace.threadNote ? [workspace.threadNote] : [],
    };
  }, settings.threads);
}
