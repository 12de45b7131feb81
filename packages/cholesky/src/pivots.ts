import { type Blocks, breakdownError } from "@ichol/factor/internal";
import type { LoadedMatrix } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { choleskyKernels } from "./generated/cholesky.js";
import type { PivotOptions } from "./options.js";

/** A pivot below this fraction of the terms that were summed to give it is rounding error. */
const negligible = { double: 1e-14, single: 2e-6 };

/**
 * The fraction of those terms that a repaired pivot gets. In a semidefinite matrix the column under a zero pivot is
 * zero too, so a full-sized substitute just pins one unknown. In other matrices it is not, and the substitute is a
 * compromise between the change to A and the growth of L: about the root of the precision.
 */
const substitute = { definite: 1, double: 1e-7, single: 1e-3 };

/** Which pivots are sound. Its arrays are in pivot order. */
export interface PivotRule {
  readonly n: number;
  readonly permutation: Address;
  readonly blocks: Blocks;
  /** Whether the pivots are computed in single precision. */
  readonly single: boolean;
  /** The signed floors, which the pivots overwrite. */
  readonly d: Address;
  readonly anySign: boolean;
  /** 0 if a bad pivot is an error. */
  readonly substitutes: Address;
  /** The size of the terms that are summed to give each pivot, in the original numbering. */
  readonly size: Address;
}

/** The rule for B, a matrix in the original numbering. */
export function pivotRule(
  workspace: Workspace,
  B: LoadedMatrix,
  permutation: Address,
  blocks: Blocks,
  { repair, indefinite: anySign = false }: PivotOptions,
  single: boolean,
): PivotRule {
  const { n } = B;
  const { sign, isConstraint } = blocks;
  const { pivotSizes, signedFractions } = workspace.load(choleskyKernels);
  const flags = isConstraint ? workspace.put(new Int32Array(isConstraint)) : 0;
  const definite = !isConstraint && !anySign;
  const precision = single ? "single" : "double";
  const d = workspace.doubles(n);
  const substitutes = repair ? workspace.doubles(n) : 0;
  // The factorization of a definite matrix is backward stable however small a pivot is, so there the sign suffices.
  // In single precision it does not, since the factor must also be near enough to the inverse for refinement.
  const signSuffices = definite && !repair && !single;
  const size = workspace.doubles(n);
  pivotSizes(n, B.columnStart, B.rowIndex, B.values, flags, anySign, size, d);
  signedFractions(n, permutation, sign, flags, negligible[precision], signSuffices ? 0 : size, d);
  if (repair)
    signedFractions(n, permutation, sign, flags, substitute[definite ? "definite" : precision], size, substitutes);
  return { n, permutation, blocks, single, d, anySign, substitutes, size };
}

/** What to do about a pivot that came out as `value`, and why it did. */
function advice(value: number, { blocks, anySign, single }: PivotRule): [remedy: string, why: string] {
  if (single) return ['Set "precision" to "double".', "Single precision has too few digits for this matrix."];
  if (!Number.isFinite(value)) return ["", "The matrix is badly scaled, or needs pivoting for stability."];
  if (anySign)
    return ['Set "repair" to get a preconditioner.', "The matrix is singular, or needs pivoting for stability."];
  const expected = blocks.isConstraint
    ? "definite, nor a saddle-point matrix with a definite block and independent constraints"
    : `${blocks.sign > 0 ? "positive" : "negative"} definite`;
  return ['Set "repair" if it is singular, and "indefinite" to accept either sign.', `The matrix is not ${expected}.`];
}

/** Throws a breakdown at the pivot that a kernel returned, unless that is −1. */
export function requireSound(workspace: Workspace, rule: PivotRule, pivot: number): void {
  if (pivot < 0) return;
  const value = workspace.f64(rule.d, rule.n)[pivot];
  throw breakdownError({ pivot, value, row: workspace.i32(rule.permutation, rule.n)[pivot] }, ...advice(value, rule));
}
