import type { Graph, SymmetricMatrix } from "./matrix.js";

/** Chooses the order of the pivots. */
export interface Ordering {
  readonly name: string;
  /** Returns a permutation: its entry k is the original index of pivot k. */
  order(graph: Graph): ArrayLike<number>;
}

/** Chooses the positive vector s for which diag(s)·A·diag(s) is factored in the place of A. */
export interface Scaling {
  readonly name: string;
  /** Returns s. What is passed to `note`, such as a fall-back that was taken, appears in the factor's `notes`. */
  scale(A: SymmetricMatrix, note?: (message: string) => void): ArrayLike<number>;
}

/** A square matrix that is known only by its product. */
export interface LinearOperator {
  readonly n: number;
  /** Writes A·x into y. */
  multiply(x: Float64Array, y: Float64Array): unknown;
  /** As that of a `Preconditioner`. */
  readonly usesViews?: boolean;
}

/** An approximation M of a matrix, with which systems are cheap to solve. */
export interface Preconditioner {
  /** Computes M⁻¹·r. A solver passes `z`: write the result there, or return it. */
  // eslint-disable-next-line @typescript-eslint/no-invalid-void-type
  apply(r: Float64Array, z?: Float64Array): ArrayLike<number> | void;
  /** A positive definite counterpart of an indefinite M, which MINRES and SYMMLQ use in its place. */
  definite?(): Preconditioner;
  /** Says that M⁻¹·r is not quite linear in r, as with an inner iteration. CG allows for that; the others cannot. */
  readonly variable?: boolean;
  /**
   * Asks for views of the solver's own vectors in the place of copies. The method must then write every entry of its
   * second argument, leave the first unchanged, keep neither, and call nothing of ichol.
   */
  readonly usesViews?: boolean;
}

/** The options that every factorization takes. */
export interface FactorizationOptions {
  readonly ordering?: Ordering;
  readonly scaling?: Scaling;
}
