// What a factor consists of beside its numbers.
import type { Factor, Inertia, SparseFactor, SymmetricMatrix } from "@ichol/core";
import type { Pattern } from "../preparation/pattern.js";
import type { StoredFactor } from "./stored.js";

/** What a factorization says about the factor that it made. */
export interface FactorDescription<Report extends object = object> {
  readonly name: string;
  readonly ordering: string;
  readonly scaling: string;
  readonly shifts: readonly number[];
  readonly notes?: readonly string[];
  /** Default: false. */
  readonly exact?: boolean;
  /** That of the matrix. Default: that of D, if the factor is exact. */
  readonly inertia?: Inertia;
  /** The pivots that count as zero, in pivot order. Default: those that are. */
  readonly zeroPivots?: readonly number[];
  /** That of the matrix, by which `parts` tells the zeros of L from padding. A loaded factor has those `zeros` instead. */
  readonly pattern?: Pattern;
  readonly zeros?: Int32Array;
  /** The threads that made it. Its own calls use them too, which keeps it in the memory that they share. */
  readonly threads?: number;
  /** Further fields of the factor. They are saved as JSON. */
  readonly report?: Report;
  /** Gets a matrix of the factor's order. It lives as long as the factor, so it should hold on to little. */
  refactor(A: SymmetricMatrix): Factor;
  /** As `refactor`, with a new analysis, for a matrix of any pattern. */
  factorAnew?(A: SymmetricMatrix): Factor;
  /** The entries of L before updates added to the pattern, if any have. */
  readonly analysedEntries?: number;
  /** Whether its method can factor a matrix of any inertia. Default: false. */
  readonly takesAnyInertia?: boolean;
  /** Complete factorizations give `completeOperations`, so that programs without one do not bundle them. */
  readonly operations?: Operations;
}

/** A factor with what it is made of. */
export interface FactorContents {
  readonly factor: SparseFactor;
  readonly stored: StoredFactor;
  readonly description: FactorDescription;
}

/** The `FactorOperations`, as functions of an exact factor's contents and of arguments that are yet to be checked. */
export interface Operations {
  inverseDiagonal(contents: FactorContents, options: unknown): Float64Array;
  selectedInverse(contents: FactorContents): SymmetricMatrix;
  sample(contents: FactorContents, z: unknown): Float64Array;
  update(contents: FactorContents, W: unknown, options: unknown): Factor;
}
