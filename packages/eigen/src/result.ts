import type { Status } from "@ichol/core";

/** Only `converged` means that all the pairs meet the tolerance, and that no other is known to belong among them. */
export type EigenStatus = Extract<Status, "converged" | "max-iterations" | "stagnated" | "breakdown" | "aborted">;

/** The vectors of a complex matrix are `ComplexVector`s. */
export interface EigenResult<Vector = Float64Array> {
  readonly status: EigenStatus;
  /** In ascending order. Unless the status is `converged`, they are estimates, and there may be fewer than `count`. */
  readonly values: Float64Array;
  /** One for each value. They are M-orthonormal, or in `buckling` K-orthonormal. The largest entry of each is positive. */
  readonly vectors: readonly Vector[];
  /** The relative residual of each pair, recomputed from the vector that is returned. */
  readonly residuals: Float64Array;
  /** Whether the inertia of a complete factor has proved that no eigenvalue was missed. */
  readonly confirmed: boolean;
  /** The method that ran last, and its preconditioner, which for Lanczos is `"cholesky"` or `"none"`. */
  readonly method: "lanczos" | "lobpcg";
  readonly preconditioner: string;
  readonly iterations: number;
  /** Anything unusual that happened, in words. */
  readonly notes: readonly string[];
  /** The cause and what to try, if the search did not converge. */
  readonly advice?: string;
}
