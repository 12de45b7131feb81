import type { SparseFactor } from "@ichol/core";
import { type Check, oneOf, withDefault } from "@ichol/core/internal";
import { type Address, vectorsOf, type Workspace } from "@ichol/wasm/internal";
import { sweepsKernels } from "../generated/sweeps.js";
import { columnFormat } from "./columns.js";
import type { FactorDescription } from "./description.js";
import { FactorObject } from "./factor.js";
import { identityFormat } from "./identity.js";
import { type LoadedFactor, type Pivots, storeFactor } from "./stored.js";
import type { Columns, TriangleFormat } from "./triangle.js";

/** How the entries of L are stored. D, the vectors and all arithmetic are always in double precision. */
export type Precision = "single" | "double";

export const precisionCheck: Check<Precision> = /* @__PURE__ */ withDefault(
  "double",
  /* @__PURE__ */ oneOf("single", "double"),
);

const largestFloat = 3.4e38;

/** Shrinks the blocks to their sizes, and drops a permutation that changes nothing. */
function trim(workspace: Workspace, { n, d, hasSubdiagonal, permutation, scale }: Pivots): Pivots {
  if (permutation && workspace.load(sweepsKernels).isIdentity(n, permutation)) {
    workspace.free(permutation);
    permutation = undefined;
  }
  const fit = (block: Address | undefined, bytes: number): Address | undefined =>
    block && workspace.resize(block, bytes);
  const pivots = workspace.resize(d, hasSubdiagonal ? 16 * n : 8 * n);
  return { n, d: pivots, hasSubdiagonal, permutation: fit(permutation, 4 * n), scale: fit(scale, 8 * n) };
}

/** Whether the magnitudes lie between 1e-100 and 1e100, and within the given ratio of each other. */
function isModerate(workspace: Workspace, n: number, x: Address, ratio: number): boolean {
  const largest = vectorsOf(workspace, n).largest(x);
  const smallest = workspace.load(sweepsKernels).smallestMagnitude(n, x);
  return largest <= ratio * smallest && smallest >= 1e-100 && largest <= 1e100;
}

/** Replaces L by S⁻¹·L·S, unless solves make a pass for a permutation anyway, or entries could leave their range. */
function fold(
  workspace: Workspace,
  { n, permutation, scale }: Pivots,
  L: Columns | undefined,
  single: boolean,
): boolean {
  if (permutation || !scale || !isModerate(workspace, n, scale, single ? 1e10 : 1e100)) return false;
  if (!L) return true;
  const scratch = workspace.doubles(n);
  workspace.load(sweepsKernels).foldScale(n, L.columnStart, L.rowIndex, L.values, scale, scratch);
  workspace.free(scratch);
  return true;
}

/** Whether no entry overflows as a float, and the pivots are so close that none which underflows can matter. */
function fitsFloats(workspace: Workspace, { n, d }: Pivots, values: Address, length: number): boolean {
  const spread = vectorsOf(workspace, n).largest(d) / workspace.load(sweepsKernels).smallestMagnitude(n, d);
  return spread <= 1e40 && vectorsOf(workspace, length).largest(values) <= largestFloat;
}

/** A factor with L in any format. It takes over all the blocks. */
export function createFactor<Report extends object = object>(
  workspace: Workspace,
  factor: LoadedFactor,
  description: FactorDescription<Report>,
): SparseFactor & Report {
  return takeOver(workspace, { ...factor, ...trim(workspace, factor) }, description);
}

function takeOver<Report extends object>(
  workspace: Workspace,
  factor: LoadedFactor,
  description: FactorDescription<Report>,
): SparseFactor & Report {
  const stored = storeFactor(workspace, factor);
  return new FactorObject(stored, description) as SparseFactor as SparseFactor & Report;
}

interface SparseParts extends Pivots {
  readonly L?: Columns;
  readonly precision?: Precision;
  readonly format?: TriangleFormat<keyof Columns>;
}

/** An incomplete factor, or without L a diagonal one. It takes over all the blocks, and may overwrite them. */
export function sparseFactor<Report extends object = object>(
  workspace: Workspace,
  { L, precision, format = columnFormat, ...given }: SparseParts,
  description: FactorDescription<Report>,
): SparseFactor & Report {
  const pivots = trim(workspace, given);
  const { n } = pivots;
  const folded = fold(workspace, pivots, L, precision === "single");
  if (!L) {
    const triangle = { format: identityFormat, n, entries: n, blocks: {} };
    return takeOver(workspace, { ...pivots, triangle, folded }, description);
  }

  const below = workspace.i32(L.columnStart, n + 1)[n];
  const notes = [...(description.notes ?? [])];
  const wanted = precision === "single" && below > 0;
  const single = wanted && fitsFloats(workspace, pivots, L.values, below);
  if (single) workspace.load(sweepsKernels).narrow(below, L.values, L.values);
  else if (wanted) notes.push("L is kept in double precision, because its range is too wide for single.");
  const blocks = {
    columnStart: workspace.resize(L.columnStart, 4 * (n + 1)),
    rowIndex: workspace.resize(L.rowIndex, 4 * below),
    values: workspace.resize(L.values, (single ? 4 : 8) * below),
  };
  const triangle = { format, n, entries: n + below, blocks };
  return takeOver(workspace, { ...pivots, triangle, folded }, { ...description, notes });
}
