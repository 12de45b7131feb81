import type { SparseMatrix, SymmetricMatrix } from "./matrix.js";
import type { Preconditioner } from "./plugins.js";

/** What a result says about its preconditioner. */
export interface PreconditionerSummary {
  readonly name: string;
  readonly ordering: string;
  readonly scaling: string;
  /** What was added to the diagonal of the scaled matrix, with its sign. `shifts[1]` is that of the constraint rows. */
  readonly shifts: readonly number[];
  /** The entries of L, with its diagonal. */
  readonly entries: number;
  /** For multigrid: the order and the entries of each level, from the finest. `entries` is then their sum. */
  readonly levels?: readonly { readonly n: number; readonly entries: number }[];
}

/**
 * A factor as plain arrays. With p the permutation and s the scaling, B[k,l] = s[p[k]]·A[p[k],p[l]]·s[p[l]], and
 * L·D·Lᵀ ≈ B + shifts.
 */
export interface FactorParts {
  /** Unit lower triangular, with its diagonal stored. */
  readonly L: SparseMatrix;
  /** The diagonal of D. */
  readonly d: Float64Array;
  /** From `ldl`: `e[k]` is D[k + 1, k], which is zero outside 2 × 2 pivots. It has length n. Other factors have a diagonal D. */
  readonly e?: Float64Array;
  /** `permutation[k]` is the original index of pivot k. */
  readonly permutation: Int32Array;
  /** In the original numbering. */
  readonly scaling: Float64Array;
}

/** How many eigenvalues of a symmetric matrix have each sign. Those that are zero to rounding count as zero. */
export interface Inertia {
  readonly positive: number;
  readonly negative: number;
  readonly zero: number;
}

/**
 * What a complete factor of A can do beside solving. Each method throws an `IcholError` if the factor is not `exact`, and
 * leaves the factor as it was.
 */
export interface FactorOperations {
  /**
   * The diagonal of A⁻¹, such as the variances for a precision matrix A. With a `blockSize` that divides n, it is
   * n·blockSize numbers: each diagonal block of A⁻¹ by rows. A must not be singular.
   */
  inverseDiagonal(options?: { readonly blockSize?: number | undefined }): Float64Array;
  /** A⁻¹ on the pattern of A, which must not be singular. Store a zero in A wherever another entry is wanted. */
  selectedInverse(): SymmetricMatrix;
  /** For a positive definite A, and z of n independent standard normal numbers: a vector whose covariance is A⁻¹. */
  sample(z: ArrayLike<number>): Float64Array;
  /**
   * A new factor, of A + sign·W·Wᵀ. W has n rows and any pattern, and `sign` defaults to 1. A factor from `cholesky`
   * throws a `breakdown` error if the matrix would lose its definiteness.
   */
  update(W: SparseMatrix, options?: { readonly sign?: number | undefined }): this;
}

/** A sparse factorization M = L̄·D·L̄ᵀ ≈ A, where L̄ is L with the permutation and the scaling undone. */
export interface Factor extends Preconditioner, PreconditionerSummary {
  readonly n: number;
  /** The memory that the factor holds. */
  readonly bytes: number;
  /** Anything unusual that happened while factoring, in words. */
  readonly notes: readonly string[];
  /** Whether it is complete, with no shift and no pivot replaced, so that M is A but for rounding. All built-in factors say. */
  readonly exact?: boolean;
  /** That of A. Only complete factors have it. */
  readonly inertia?: Inertia;
  /** Returns M⁻¹·r, in `z` if that is given. */
  apply(r: ArrayLike<number>, z?: Float64Array): Float64Array;
  /** Returns M⁻¹·r for each of several vectors. */
  applyMany(columns: readonly ArrayLike<number>[]): Float64Array[];
  /** The preconditioner L̄·|D|·L̄ᵀ. */
  definite(): Preconditioner & { apply(r: ArrayLike<number>, z?: Float64Array): Float64Array };
  /** The first half of `apply`: D⁻¹·L̄⁻¹·r in pivot order, or with `definite`, |D|⁻¹·L̄⁻¹·r. */
  solveLower(r: ArrayLike<number>, options?: { readonly definite?: boolean }): Float64Array;
  /** The second half of `apply`: L̄⁻ᵀ·y, for y in pivot order. */
  solveUpper(y: ArrayLike<number>): Float64Array;
  /** log |det M|. */
  logDeterminant(): number;
  /**
   * The `inertia.zero` vectors of a basis of the null space of A, or the first `count` of them. Each has length 1, but
   * they are not orthogonal. All built-in factors have this method, and incomplete ones return none.
   */
  nullVectors?(options?: { readonly count?: number }): Float64Array[];
  /** A copy of the factor as plain arrays. */
  parts(): FactorParts;
  /** A new factor, of new values on the same pattern, made without repeating the ordering or the analysis. */
  refactor(A: SymmetricMatrix): Factor;
  /** The factor as bytes with a format version, which `loadFactor` reads. */
  save(): Uint8Array;
}

/** What the built-in factorizations return. Only an `exact` one can do the `FactorOperations`. */
export interface SparseFactor extends Factor, FactorOperations {
  refactor(A: SymmetricMatrix): SparseFactor;
}
