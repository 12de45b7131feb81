// The scaling of a factorization, and the sizes in the scaled matrix that a zero pivot is measured against.
import type { Scaling, SymmetricMatrix } from "@ichol/core";
import { nameOf } from "@ichol/core/internal";
import { fingerprintOfValues } from "@ichol/factor/internal";
import { balance, type Balance, runScaling } from "@ichol/scalings/internal";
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
  readonly notes: string[];
}

export function keepScale(workspace: Workspace, A: LoadedMatrix, { scale, matching }: Balance): KeptScale | undefined {
  if (!matching) return undefined;
  return { fingerprint: fingerprintOfValues(workspace, A), factors: workspace.f64(scale, A.n).slice() };
}

function ownScale(workspace: Workspace, A: LoadedMatrix, kept?: KeptScale): Scaled {
  if (kept && kept.fingerprint === fingerprintOfValues(workspace, A))
    return { name: "matching", scale: workspace.put(kept.factors), notes: [] };
  const { scale, matching } = balance(workspace, A);
  return { name: matching ? "matching" : "diagonal", scale, notes: [] };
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
