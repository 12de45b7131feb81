import type { SymmetricMatrix } from "@ichol/core";
import { readDescription } from "@ichol/model/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import { findPairs } from "./choice.js";
import { type EigenOptions, type EigenResult, readSettings } from "./options.js";
import { readPencil } from "./pencil.js";
import { isZero, lowEigenvalue } from "./residuals.js";
import { type MeasuredPair, Monitor, type Search } from "./search.js";
import { Subspaces } from "./subspaces.js";

/** Of v and −v, the one whose largest entry is positive, in the same array. */
function withFixedSign(v: Float64Array): Float64Array {
  let largest = 0;
  for (let i = 0; i < v.length; i++) if (Math.abs(v[i]) > Math.abs(largest)) largest = v[i];
  if (largest < 0) for (let i = 0; i < v.length; i++) v[i] = 0 - v[i]; // Unlike −v[i], this leaves no −0.
  return v;
}

/** Notes what the rounding of K's entries does to the values. Returns whether it leaves them meaningful. */
function surviveRounding(search: Search, pairs: readonly MeasuredPair[]): boolean {
  const size = Math.max(lowEigenvalue(search), ...pairs.map(({ value }) => Math.abs(value)));
  const noise = Math.max(0, ...pairs.map((pair) => pair.noise));
  const survive = noise <= 1e-2 * size;
  if (!survive || pairs.some((pair) => !isZero(pair) && pair.noise > 1e-6 * Math.abs(pair.value))) {
    const cause = "Very stiff links or very short elements do that. Soften them, or merge the unknowns that they join.";
    search.notes.push(`Rounding in the matrix can move the eigenvalues by up to ${noise.toPrecision(2)}. ${cause}`);
  }
  return survive;
}

/**
 * The `count` lowest eigenpairs of K·v = λ·M·v, or those nearest to a value. Look at the result's `status`: only
 * `"converged"` means that all of them meet the tolerance.
 */
export function eigenpairs(K: SymmetricMatrix, options: EigenOptions): EigenResult {
  const settings = readSettings(options);
  return withWorkspace((workspace) => {
    const pencil = readPencil(workspace, K, settings);
    const search: Search = {
      pencil,
      settings,
      model: readDescription(K, settings),
      space: new Subspaces(workspace, pencil),
      monitor: new Monitor(settings),
      notes: [],
    };
    const { status, pairs, vectors, ...method } = findPairs(search);
    const isSpoilt = status === "converged" && !surviveRounding(search, pairs);
    const order = [...pairs.keys()]
      .filter((k) => Number.isFinite(pairs[k].residual))
      .sort((a, b) => pairs[a].value - pairs[b].value);
    return {
      status: isSpoilt ? "stagnated" : status,
      values: Float64Array.from(order, (k) => pairs[k].value),
      vectors: order.map((k) => withFixedSign(vectors[k])),
      residuals: Float64Array.from(order, (k) => pairs[k].residual),
      ...method,
      confirmed: method.confirmed && !isSpoilt,
      iterations: search.monitor.iterations,
      notes: [...search.notes, ...(workspace.threadNote ? [workspace.threadNote] : [])],
    };
  }, settings.threads);
}
