// The solves of a factor on ordinary arrays, which are copied into WebAssembly memory and out again.
import { IcholError } from "@ichol/core";
import { type Address, vectorsOf, type Workspace } from "@ichol/wasm/internal";
import { batchSize, type Solves } from "./solves.js";

/** Copies a result out of WebAssembly memory. */
function deliver(workspace: Workspace, x: Address, result: Float64Array): Float64Array {
  if (!Number.isFinite(vectorsOf(workspace, result.length).largest(x))) {
    throw new IcholError(
      "not-finite",
      "The solve with the factor overflowed. Scale the vector down, or shift the factor.",
    );
  }
  result.set(workspace.f64(x, result.length));
  return result;
}

/** result ← M⁻¹·r. */
export function solveOne(workspace: Workspace, solves: Solves, r: Float64Array, result: Float64Array): Float64Array {
  const x = workspace.put(r);
  solves.inverse()(x, x);
  return deliver(workspace, x, result);
}

/** M⁻¹·r for each of the columns, which have length n, a batch at a time. */
export function solveMany(
  workspace: Workspace,
  solves: Solves,
  n: number,
  columns: readonly Float64Array[],
): Float64Array[] {
  const inverse = solves.inverseOfMany();
  const length = n * Math.min(columns.length, batchSize(n));
  const x = workspace.doubles(length);
  const results: Float64Array[] = [];
  while (results.length < columns.length) {
    const batch = columns.slice(results.length, results.length + batchSize(n));
    batch.forEach((r, column) => workspace.f64(x, length).set(r, n * column));
    inverse(x, x, batch.length);
    batch.forEach((_, column) => results.push(deliver(workspace, x + 8 * n * column, new Float64Array(n))));
  }
  return results;
}

/** D⁻¹·L̄⁻¹·r for the lower half, and L̄⁻ᵀ·r for the upper. */
export function solveHalf(
  workspace: Workspace,
  solves: Solves,
  half: "lower" | "upper",
  r: Float64Array,
): Float64Array {
  const output = workspace.doubles(r.length);
  solves[half](workspace.put(r), output);
  return deliver(workspace, output, new Float64Array(r.length));
}
