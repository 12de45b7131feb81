import type { ComplexMatrix, ComplexVector, Ordering, SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { limit, memoryCheck, optional, readOptions, withDefault } from "@ichol/core/internal";
import { orderingCheck } from "@ichol/factor/internal";
import { amd, dissection, natural } from "@ichol/orderings";
import type { ComplexArray } from "@ichol/sparse";
import { fromPairs, onOnePattern, toPairs } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import { analyze, decomposeAgain, type LuSettings } from "./analysis.js";
import type { Decomposition } from "./decomposition.js";
import { FactorBase, type LuSolves, type LuSummary, RealFactor, solveChecked } from "./factor.js";
import { isComplex, readReal, type Square } from "./matrix.js";
import { determinantOf, nullVectorsOf, singularNotes } from "./pivots.js";

export interface LuOptions {
  /** Orders the columns, by the pattern of A + Aᵀ after the matching. Default: minimum degree, or dissection where it pays. */
  readonly ordering?: Ordering | "natural" | "amd" | "dissection";
  /** The most bytes that factoring may take. More is an error. Default: what WebAssembly can address. */
  readonly maxMemory?: number;
}

/** The complete factor of a real matrix. If that is singular, `apply` solves the systems that have a solution. */
export interface LuFactor extends LuSummary, LuSolves {
  /** log |det A|, which is −Infinity for a singular matrix. */
  logDeterminant(): number;
  /** The sign of det A: 1, −1, or 0 for a singular matrix. */
  determinantSign(): number;
  /** A basis of the null space of A, or `count` vectors of one. Each has length 1. */
  nullVectors(options?: { readonly count?: number }): Float64Array[];
  /** A new factor, of new values. It reuses the order and the pivots while the pattern is the same and they are stable. */
  refactor(A: SparseMatrix | SymmetricMatrix): LuFactor;
}

/** As `LuFactor`, for a complex matrix. */
export interface ComplexLuFactor extends LuSummary {
  /** Returns A⁻¹·b. */
  apply(b: ComplexArray): ComplexVector;
  /** Returns A⁻ᵀ·b, with no conjugation. */
  applyTransposed(b: ComplexArray): ComplexVector;
  logDeterminant(): number;
  /** det A / |det A|, or 0 for a singular matrix. */
  determinantSign(): { real: number; imaginary: number };
  nullVectors(options?: { readonly count?: number }): ComplexVector[];
  refactor(A: ComplexMatrix): ComplexLuFactor;
}

function countOf(options: unknown): number {
  return readOptions("nullVectors", options, { count: withDefault(Infinity, limit) }).count;
}

function again(A: Square, earlier: Decomposition, settings: LuSettings): Decomposition {
  return withWorkspace((workspace) => decomposeAgain(workspace, A, earlier, settings));
}

export class RealLu extends RealFactor implements LuFactor {
  constructor(
    decomposition: Decomposition,
    private readonly settings: LuSettings,
  ) {
    super("lu", decomposition, decomposition.zeroPivots.length === 0, singularNotes(decomposition));
  }

  logDeterminant(): number {
    return determinantOf(this.decomposition).logarithm;
  }

  determinantSign(): number {
    return Math.sign(determinantOf(this.decomposition).real);
  }

  nullVectors(options?: { readonly count?: number }): Float64Array[] {
    return [...nullVectorsOf(this.decomposition, countOf(options))];
  }

  refactor(A: SparseMatrix | SymmetricMatrix): RealLu {
    const square = readReal(A);
    this.requireOrder(square.real.rows);
    return new RealLu(again(square, this.decomposition, this.settings), this.settings);
  }
}

class ComplexLu extends FactorBase implements ComplexLuFactor {
  constructor(
    decomposition: Decomposition,
    private readonly settings: LuSettings,
  ) {
    super("lu", decomposition, decomposition.zeroPivots.length === 0, singularNotes(decomposition));
  }

  apply(b: ComplexArray): ComplexVector {
    return this.solve(b, false);
  }

  applyTransposed(b: ComplexArray): ComplexVector {
    return this.solve(b, true);
  }

  logDeterminant(): number {
    return determinantOf(this.decomposition).logarithm;
  }

  determinantSign(): { real: number; imaginary: number } {
    const { real, imaginary } = determinantOf(this.decomposition);
    return { real, imaginary };
  }

  nullVectors(options?: { readonly count?: number }): ComplexVector[] {
    return Array.from(nullVectorsOf(this.decomposition, countOf(options)), fromPairs);
  }

  refactor(A: ComplexMatrix): ComplexLu {
    const square = onOnePattern(A);
    this.requireOrder(square.real.rows);
    return new ComplexLu(again(square, this.decomposition, this.settings), this.settings);
  }

  private solve(b: ComplexArray, transposed: boolean): ComplexVector {
    const pairs = toPairs(b, "b", this.n);
    return withWorkspace((workspace) =>
      fromPairs(solveChecked(workspace, this.decomposition, workspace.put(pairs), transposed)),
    );
  }
}

/** The complete factorization of a square complex matrix. */
export function lu(A: ComplexMatrix, options?: LuOptions): ComplexLuFactor;
/**
 * The complete factorization of any square matrix, with pivoting, so that `apply` solves A·x = b. For a singular matrix
 * `exact` is false, and a note names rows that depend on the others.
 */
export function lu(A: SparseMatrix | SymmetricMatrix, options?: LuOptions): LuFactor;
export function lu(A: SparseMatrix | SymmetricMatrix | ComplexMatrix, options?: LuOptions): LuFactor | ComplexLuFactor {
  const settings = readOptions("lu", options, {
    ordering: optional(orderingCheck(natural(), { amd, dissection })),
    maxMemory: withDefault(Infinity, memoryCheck),
  });
  const square = isComplex(A) ? onOnePattern(A) : readReal(A);
  const decomposition = withWorkspace((workspace) => analyze(workspace, square, settings).decompose());
  return decomposition.complex ? new ComplexLu(decomposition, settings) : new RealLu(decomposition, settings);
}
