// A zero pivot k gives the null vector L̄⁻ᵀ·eₖ, and those of all zero pivots are a basis of the null space.
import { IcholError } from "@ichol/core";
import type { Workspace } from "@ichol/wasm/internal";
import { Solves } from "./solves.js";
import type { OpenFactor, Pivots } from "./stored.js";
import type { UnitSolve } from "./triangle.js";

/** The entries of a vector that are not zero, with ascending indices. */
export interface SparseVector {
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** The pivots that are exactly zero, in pivot order. */
export function findZeroPivots(workspace: Workspace, { n, d, hasSubdiagonal }: Pivots): number[] {
  const D = workspace.f64(d, hasSubdiagonal ? 2 * n : n);
  const zeros: number[] = [];
  for (let k = 0; k < n; k++) {
    if (hasSubdiagonal && D[n + k] !== 0) k++;
    else if (D[k] === 0) zeros.push(k);
  }
  return zeros;
}

/** L̄⁻ᵀ·eₖ by a sweep over all of L. */
function bySweep(workspace: Workspace, factor: OpenFactor): (pivot: number) => SparseVector {
  const { n } = factor;
  const solves = new Solves(workspace, factor, false);
  const [unit, image] = [workspace.doubles(n), workspace.doubles(n)];
  return (pivot) => {
    workspace.f64(unit, n).fill(0)[pivot] = 1;
    solves.upper(unit, image);
    const x = workspace.f64(image, n);
    const indices = Int32Array.from(x.keys()).filter((i) => x[i] !== 0);
    return { indices, values: Float64Array.from(indices, (i) => x[i]) };
  };
}

/** L̄⁻ᵀ·eₖ from the entries of L⁻ᵀ·eₖ, which are few for a redundant constraint or a small mechanism. */
function byEntries(workspace: Workspace, factor: OpenFactor, solve: UnitSolve): (pivot: number) => SparseVector {
  const { n, permutation, scale } = factor;
  const [x, found] = [new Float64Array(n), new Int32Array(n)];
  return (pivot) => {
    const [order, s] = [permutation && workspace.i32(permutation, n), scale && workspace.f64(scale, n)];
    let count = 0;
    solve(pivot, (k, value) => {
      const i = (found[count++] = order ? order[k] : k);
      x[i] = s ? s[i] * value : value;
    });
    const indices = found.slice(0, count).sort();
    return { indices, values: new Float64Array(count).map((_, k) => x[indices[k]]) };
  };
}

function normalize({ indices, values }: SparseVector): SparseVector {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (!Number.isFinite(largest)) throw new IcholError("not-finite", "A null vector overflowed. Scale the matrix.");
  const length = Math.sqrt(values.reduce((sum, value) => sum + (value / largest) ** 2, 0));
  return { indices, values: values.map((value) => value / largest / length) };
}

/** The scalings after which the entries in every row are about 1. */
const balancedScalings = ["diagonal", "matching", "equilibration"];

/** The null vectors of these pivots, each of length 1. */
export function nullVectorsOf(
  workspace: Workspace,
  factor: OpenFactor,
  scaling: string,
  pivots: readonly number[],
): SparseVector[] {
  const { triangle } = factor;
  const unitSolve = triangle.format.unitSolve?.(workspace, triangle, balancedScalings.includes(scaling));
  const solve = unitSolve ? byEntries(workspace, factor, unitSolve) : bySweep(workspace, factor);
  return pivots.map((pivot) => normalize(solve(pivot)));
}
