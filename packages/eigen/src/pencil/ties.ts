import { Reduction } from "@ichol/auto/internal";
import { IcholError, type SymmetricMatrix } from "@ichol/core";
import { isOperator } from "@ichol/krylov/internal";
import { fromDiagonal } from "@ichol/sparse";
import type { Settings } from "../options.js";
import { readFixed } from "./fixed.js";
import type { Stiffness } from "./pencil.js";

/** The matrices in the unknowns that the ties leave. The others keep their places, and count as fixed. */
export interface Tied {
  readonly K: Stiffness;
  readonly M?: SymmetricMatrix;
  readonly fixed: Int32Array;
  /** From a vector of these matrices to the user's, and back. */
  expand(y: Float64Array): Float64Array;
  restrict(x: Float64Array): Float64Array;
}

export function identity(n: number): SymmetricMatrix {
  return fromDiagonal(new Float64Array(n).fill(1));
}

export function eliminateTies(K: Stiffness, M: SymmetricMatrix | undefined, { ties, ...settings }: Settings): Tied {
  const fixed = readFixed(settings.fixed, K.n);
  if (!ties?.length) return { K, M, fixed, expand: (y) => y, restrict: (x) => x.slice() };
  if (isOperator(K)) {
    throw new IcholError("unsupported", '"ties" need the entries of the matrix, which an operator does not have.', {
      argument: "ties",
    });
  }
  const reduction = new Reduction(K, { fixed: Int32Array.from(new Set(fixed)), ties });
  return {
    K: reduction.matrix,
    M: reduction.transform(M ?? identity(K.n)),
    fixed: reduction.removed,
    expand: (y) => reduction.expand(y),
    restrict: (x) => reduction.restrict(x),
  };
}
