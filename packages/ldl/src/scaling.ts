// The scaling of a factorization, and the sizes in the scaled matrix that a zero pivot is measured against.
import type { Scaling, SymmetricMatrix } from "@ichol/core";
import { nameOf } from "@ichol/core/internal";
import { fingerprintOfValues } from "@ichol/factor/internal";
import { balance, type Balance, equilibrateFromDiagonal, runScaling } from "@ichol/scalings/internal";
import { type LoadedMatrix, loadMatrix } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";

/** The scale that a matching gave during the analysis, which spares the same values a second one. */
export interface KeptScale {
  readonly fingerprint: number;
  readonly factors: Float64Array;
}

export interface Scaled {
  readonly name: string;
  /** s, in a new block. */
  readonly scale: Address;
  /** The size of the entries around each diagonal of the scaled matrix. Absent if that is 1 everywhere. */
  readonly sizes?: Float64Array;
  readonly notes: readonly string[];
  /** Whether it is the default, and comes from a matching. */
  readonly isMatched?: boolean;
}

export function keepScale(workspace: Workspace, A: LoadedMatrix, { scale, matching }: Balance): KeptScale | undefined {
  if (!matching) return undefined;
  return { fingerprint: fingerprintOfValues(workspace, A), factors: workspace.f64(scale, A.n).slice() };
}

function ownScale(workspace: Workspace, A: LoadedMatrix, kept?: KeptScale): Scaled {
  if (kept && kept.fingerprint === fingerprintOfValues(workspace, A))
    return { name: "matching", scale: workspace.put(kept.factors), notes: [], isMatched: true };
  const { scale, matching } = balance(workspace, A);
  return { name: matching ? "matching" : "diagonal", scale, notes: [], isMatched: Boolean(matching) };
}

/** Runs the given scaling, or else the one that makes the units of the unknowns irrelevant. The rank follows the latter. */
export function scaleFor(workspace: Workspace, A: SymmetricMatrix, given?: Scaling, kept?: KeptScale): Scaled {
  const own = ownScale(workspace, loadMatrix(workspace, A), kept);
  if (!given) return own;
  const notes: string[] = [];
  const scale = runScaling(workspace, given, A, (note) => void notes.push(String(note))) ?? workspace.doubles(A.n, 1);
  const s = workspace.f64(scale, A.n);
  const sizes = workspace.f64(own.scale, A.n).map((factor, i) => (s[i] / factor) ** 2);
  return { name: nameOf(given), scale, sizes, notes };
}

/** Factors that differ by less than this lead to much the same pivots. */
const leastDifference = 100;

/** A second scaling that makes units irrelevant, if A has one that is unlike the first. */
export function otherScale(workspace: Workspace, A: SymmetricMatrix, first: Scaled): Scaled | undefined {
  const scale = equilibrateFromDiagonal(workspace, loadMatrix(workspace, A));
  if (!scale) return undefined;
  const s = workspace.f64(first.scale, A.n);
  const differs = workspace
    .f64(scale, A.n)
    .some((factor, i) => Math.max(factor / s[i], s[i] / factor) > leastDifference);
  return differs ? { name: "equilibration", scale, notes: [] } : undefined;
}
