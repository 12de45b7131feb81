// Where null vectors come from: the user, the model, and the pivots of a complete factor.
import { isNullVector, NullSpace, requireNullVectors } from "@ichol/accuracy/internal";
import { nullVector, pivotReview } from "@ichol/cholesky/internal";
import type { Factor, Preconditioner, SymmetricMatrix } from "@ichol/core";
import type { FullSurvey, Model } from "@ichol/model/internal";
import type { Settings } from "../options/settings.js";

/** The null vectors that are taken from a factor: at most so many, in at most so many bytes. */
const most = { vectors: 200, bytes: 2 ** 29 };

/** The rigid motions that the floating pieces of a structure are free to make. */
function freeMotions(model: Model): Float64Array[] {
  const A = model.matrix;
  return model.floatingMotions(Math.min(most.vectors, most.bytes / (8 * A.n))).filter((v) => isNullVector(A, v));
}

/** The null vectors that need no factor: the user's, the constants of floating pieces, and their rigid motions. */
export function evidentNullSpace(model: Model, { floating }: FullSurvey, { nullVectors, run }: Settings): NullSpace {
  requireNullVectors(model.matrix, nullVectors);
  return NullSpace.of(floating).with([...nullVectors, ...(run.stopping === "residual" ? [] : freeMotions(model))]);
}

/** A null space, with the vectors that the negligible pivots of a complete factor add to it. */
export function withPivotVectors(known: NullSpace, A: SymmetricMatrix, M: Preconditioner): NullSpace {
  const suspects = pivotReview(M)?.suspects.filter(({ negligible }) => negligible) ?? [];
  if (suspects.length <= known.dimension) return known;
  suspects.sort((a, b) => Math.abs(a.fraction) - Math.abs(b.fraction));
  const found: Float64Array[] = [];
  const room = Math.min(most.vectors, most.bytes / (8 * A.n), suspects.length);
  // A pivot can be small for other reasons. The search ends after a few such, since the rest are larger still.
  for (let k = 0; k < room && k < found.length + 3; k++) {
    const v = nullVector(M as Factor, suspects[k].pivot);
    if (isNullVector(A, v)) found.push(v);
  }
  return known.with(found);
}
