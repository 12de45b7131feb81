// What the pivots of a complete factor say about its matrix.
import { rowName } from "@ichol/core/internal";
import { vectorsOf, withWorkspace } from "@ichol/wasm/internal";
import type { Decomposition } from "./decomposition.js";
import { solveChecked } from "./factor.js";
import { doublesIn } from "./matrix.js";

function isOdd(permutation: Int32Array): boolean {
  const isSeen = new Uint8Array(permutation.length);
  let exchanges = 0;
  for (let first = 0; first < permutation.length; first++) {
    for (let i = permutation[first]; !isSeen[i] && i !== first; i = permutation[i], exchanges++) isSeen[i] = 1;
    isSeen[first] = 1;
  }
  return exchanges % 2 === 1;
}

/** det A = exp(logarithm)·(real + i·imaginary), where the second factor has the magnitude 1 or is 0. */
export function determinantOf(decomposition: Decomposition): { logarithm: number; real: number; imaginary: number } {
  const { n, complex } = decomposition;
  if (decomposition.zeroPivots.length > 0) return { logarithm: -Infinity, real: 0, imaginary: 0 };
  return withWorkspace((workspace) => {
    const blocks = decomposition.open(workspace);
    const inverses = workspace.f64(blocks.inverses, doublesIn(decomposition, n));
    const [rowScale, columnScale] = [workspace.f64(blocks.rowScale, n), workspace.f64(blocks.columnScale, n)];
    const isNegated = isOdd(workspace.i32(blocks.rowOrder, n)) !== isOdd(workspace.i32(blocks.columnOrder, n));
    let [logarithm, real, imaginary] = [0, isNegated ? -1 : 1, 0];
    for (let k = 0; k < n; k++) {
      const [a, b] = complex ? [inverses[2 * k], -inverses[2 * k + 1]] : [inverses[k], 0];
      const size = Math.hypot(a, b);
      logarithm -= Math.log(size) + Math.log(rowScale[k]) + Math.log(columnScale[k]);
      [real, imaginary] = [(real * a - imaginary * b) / size, (real * b + imaginary * a) / size];
    }
    return { logarithm, real, imaginary };
  });
}

/** The rows, or the columns, whose pivots were zero. */
export function dependent(decomposition: Decomposition, which: "rowOrder" | "columnOrder"): number[] {
  return withWorkspace((workspace) => {
    const order = workspace.i32(decomposition.open(workspace)[which], decomposition.n);
    return decomposition.zeroPivots.map((k) => order[k]).sort((a, b) => a - b);
  });
}

/** Up to `count` unit vectors that A, or its transpose, takes to zero. Complex ones are interleaved. */
export function* nullVectorsOf(
  decomposition: Decomposition,
  count: number,
  transposed = false,
): Generator<Float64Array> {
  const length = doublesIn(decomposition, decomposition.n);
  for (const i of dependent(decomposition, transposed ? "columnOrder" : "rowOrder").slice(0, count)) {
    yield withWorkspace((workspace) => {
      // M is A plus an entry in row i, so M·x = eᵢ leaves A·x = 0.
      const x = workspace.doubles(length, 0);
      workspace.f64(x, length)[doublesIn(decomposition, i)] = 1;
      const solution = solveChecked(workspace, decomposition, x, transposed);
      const norm = vectorsOf(workspace, length).norm(x);
      return solution.map((xi) => xi / norm);
    });
  }
}

/** The scale of each column, twice over if the numbers are complex. */
export function columnScales(decomposition: Decomposition): Float64Array {
  return withWorkspace((workspace) => {
    const scales = workspace.f64(decomposition.open(workspace).columnScale, decomposition.n);
    return decomposition.complex ? new Float64Array(2 * scales.length).map((_, k) => scales[k >> 1]) : scales.slice();
  });
}

/** Some rows by name, and how many more there are. */
export function listRows(rows: readonly number[]): string {
  const named = rows.slice(0, 5).map(rowName).join(", ");
  return rows.length > 5 ? `${named} and ${rows.length - 5} more` : named;
}

/** A note for a factor whose matrix is singular. */
export function singularNotes(decomposition: Decomposition): string[] {
  if (decomposition.zeroPivots.length === 0) return [];
  const rows = dependent(decomposition, "rowOrder");
  const fault = `${listRows(rows)} ${rows.length > 1 ? "are combinations" : "is a combination"} of the others, or zero`;
  return [`The matrix is singular: ${fault}. The factor gives a solution only where there is one.`];
}
