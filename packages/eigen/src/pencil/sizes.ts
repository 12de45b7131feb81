// The sizes of rows and of eigenvalues, against which residuals and shifts are measured.
import type { SymmetricMatrix } from "@ichol/core";
import { loadMatrix } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import { eigenKernels } from "../generated/eigen.js";
import { decouple } from "./fixed.js";

/** Numbers within 2^±100 are left as they are, since the squares of their products and quotients stay in range. */
const safeExponent = 100;

/** Σⱼ |A[i,j]| for each row. */
export function absoluteRowSums(A: SymmetricMatrix): Float64Array {
  return withWorkspace((workspace) => {
    const { n, columnStart, rowIndex, values } = loadMatrix(workspace, A);
    const sums = workspace.doubles(n, 0);
    workspace.load(eigenKernels).absoluteRowSums(n, columnStart, rowIndex, values, sums);
    return workspace.f64(sums, n).slice();
  });
}

/**
 * The row sums of K without its multipliers, whose units are arbitrary. A multiplier is a force, not a displacement, so its
 * row gets the size of its pivot, Σⱼ K[i,j]² / rowSums[j].
 */
export function rowSizes(K: SymmetricMatrix, multipliers: Int32Array): Float64Array {
  const { n, columnStart, rowIndex, values } = K;
  const isMultiplier = new Uint8Array(n);
  for (const i of multipliers) isMultiplier[i] = 1;
  const sizes = absoluteRowSums(decouple(K, isMultiplier, (entry) => entry));
  if (multipliers.length === 0) return sizes;
  const usual = medianOf(n, (i) => sizes[i]);
  const partner = sizes.map((size, i) => (isMultiplier[i] ? 0 : size) || usual);
  for (let j = 0; j < n; j++) {
    for (let k = columnStart[j] + 1; k < columnStart[j + 1]; k++) {
      const i = rowIndex[k];
      if (isMultiplier[j]) sizes[j] += values[k] ** 2 / partner[i];
      if (isMultiplier[i]) sizes[i] += values[k] ** 2 / partner[j];
    }
  }
  return sizes;
}

/** The median of the positive, finite ones of n numbers, from a sample of them. It is 1 if there are none. */
export function medianOf(n: number, numberAt: (i: number) => number): number {
  for (const step of [Math.ceil(n / 2000), 1]) {
    const sample: number[] = [];
    for (let k = 0; k * step < n; k++) {
      // The offset keeps the sample from meeting the same unknown of every node.
      const value = numberAt(Math.min(k * step + (k % step), n - 1));
      if (value > 0 && value < Infinity) sample.push(value);
    }
    if (sample.length > 0) return Float64Array.from(sample).sort()[(sample.length - 1) >> 1];
  }
  return 1;
}

/** What to divide a matrix of this size by: 1, or an even power of 2, which changes no digit of it or of its root. */
export function unitFor(size: number): number {
  const exponent = 2 * Math.round(Math.log2(size) / 2);
  return size === 0 || Math.abs(exponent) <= safeExponent ? 1 : 2 ** Math.max(-1022, Math.min(exponent, 1022));
}

export function dividedBy(A: SymmetricMatrix, unit: number): SymmetricMatrix {
  if (unit === 1) return A;
  const { n, columnStart, rowIndex } = A;
  const values = Float64Array.from(A.values);
  for (let k = 0; k < values.length; k++) values[k] /= unit;
  return { n, columnStart, rowIndex, values };
}
