// What complete and incomplete factors, real and complex, have in common.
import { IcholError, type PreconditionerSummary } from "@ichol/core";
import { readOutput, readVector } from "@ichol/core/internal";
import {
  type Address,
  bind,
  type BoundMap,
  freeMemory,
  vectorKernels,
  vectorsOf,
  withWorkspace,
  type Workspace,
} from "@ichol/wasm/internal";
import type { Decomposition } from "./decomposition.js";
import { scalingKernels } from "./generated/scaling.js";
import { doublesIn } from "./matrix.js";

/** A factorization M = L·U of a matrix whose rows and columns have been scaled and permuted. */
export interface LuSummary extends PreconditionerSummary {
  readonly n: number;
  /** The entries of L and U, with the diagonal once. */
  readonly entries: number;
  /** The memory that the factor holds. */
  readonly bytes: number;
  /** Whether it is complete, with no pivot replaced. */
  readonly exact: boolean;
  /** Anything unusual that happened while factoring, in words. */
  readonly notes: readonly string[];
}

/** The solves of a real factor. */
export interface LuSolves {
  /** Returns M⁻¹·b, in `x` if that is given. */
  apply(b: ArrayLike<number>, x?: Float64Array): Float64Array;
  /** Returns M⁻ᵀ·b, in `x` if that is given. */
  applyTransposed(b: ArrayLike<number>, x?: Float64Array): Float64Array;
}

/** output ← M⁻¹·input, or M⁻ᵀ·input. They may be the same vector. */
export function bindSolve(
  workspace: Workspace,
  decomposition: Decomposition,
  transposed: boolean,
): (input: Address, output: Address) => void {
  const { n } = decomposition;
  const complex = Number(decomposition.complex);
  const { gather, scatter } = workspace.load(scalingKernels);
  const { rowOrder, columnOrder, rowScale, columnScale, solve } = decomposition.open(workspace);
  const x = workspace.doubles(doublesIn(decomposition, 2 * n));
  return (input, output) => {
    gather(complex, n, transposed ? columnOrder : rowOrder, transposed ? columnScale : rowScale, input, x);
    solve(x, transposed);
    scatter(complex, n, transposed ? rowOrder : columnOrder, transposed ? rowScale : columnScale, x, output);
  };
}

/** Solves in place for a caller, who must get finite numbers. Returns a view of them. */
export function solveChecked(
  workspace: Workspace,
  decomposition: Decomposition,
  x: Address,
  transposed: boolean,
): Float64Array {
  const length = doublesIn(decomposition, decomposition.n);
  bindSolve(workspace, decomposition, transposed)(x, x);
  if (Number.isFinite(workspace.load(vectorKernels).largest(length, x))) return workspace.f64(x, length);
  const message = 'The solution overflows. The factor is nearly singular, or "b" must be scaled down.';
  throw new IcholError("not-finite", message, { argument: "b" });
}

const noShifts = [0] as const;

export abstract class FactorBase implements LuSummary {
  readonly n: number;
  readonly entries: number;
  readonly bytes: number;
  readonly ordering: string;
  readonly scaling = "matching";
  readonly shifts: readonly number[] = noShifts;

  constructor(
    readonly name: string,
    readonly decomposition: Decomposition,
    readonly exact: boolean,
    readonly notes: readonly string[],
  ) {
    ({ n: this.n, entries: this.entries, bytes: this.bytes, ordering: this.ordering } = decomposition);
  }

  /** Checks that new values are of a matrix of the same order. */
  protected requireOrder(n: number): void {
    if (n === this.n) return;
    const message = `"A" must have the order of the matrix that was factored, ${this.n}, but it has order ${n}.`;
    throw new IcholError("dimension-mismatch", message, { argument: "A" });
  }

  [freeMemory](): void {
    this.decomposition.release();
  }
}

/** A factor that solves with real vectors. Of a complex matrix it is that of the real form, whose parts alternate. */
export class RealFactor extends FactorBase implements LuSolves {
  override readonly n = doublesIn(this.decomposition, this.decomposition.n);

  apply(b: ArrayLike<number>, x?: Float64Array): Float64Array {
    return this.solve(b, x, false);
  }

  applyTransposed(b: ArrayLike<number>, x?: Float64Array): Float64Array {
    return this.solve(b, x, true);
  }

  [bind](workspace: Workspace): BoundMap {
    const [solve, vectors] = [bindSolve(workspace, this.decomposition, false), vectorsOf(workspace, this.n)];
    return (r, z) => {
      solve(r, z);
      return vectors.dot(r, z);
    };
  }

  private solve(given: ArrayLike<number>, out: Float64Array | undefined, transposed: boolean): Float64Array {
    const [b, x] = [readVector(given, "b", this.n), readOutput(out, "x", this.n)];
    withWorkspace((workspace) => x.set(solveChecked(workspace, this.decomposition, workspace.put(b), transposed)));
    return x;
  }
}
