// Where null vectors come from, besides the floating pieces and the user: the motions of a free body, and the pivots of a complete factor.
import { isNullVector, type NullSpace } from "@ichol/accuracy/internal";
import { nullVector, pivotReview } from "@ichol/cholesky/internal";
import type { Factor, Preconditioner, SymmetricMatrix } from "@ichol/core";
import type { ModelOptions } from "@ichol/multigrid/internal";
import type { FloatingPieces } from "../choice/pieces.js";

/** The null vectors that are taken from a factor: at most so many, in at most so many bytes. */
const most = { vectors: 200, bytes: 2 ** 29 };

/** The translations of the floating pieces of a model with several unknowns a node, and with coordinates their rotations. */
export function freeMotions(
  A: SymmetricMatrix,
  floating: FloatingPieces | undefined,
  model: ModelOptions,
): Float64Array[] {
  const { blockSize: size = 1 } = model;
  if (!floating || size === 1 || 6 * floating.count > Math.min(most.vectors, most.bytes / (8 * A.n))) return [];
  const coordinates = model.coordinates as Float64Array | undefined;
  const position = coordinates?.length === A.n ? coordinates : undefined;
  const motions: ((i: number) => number)[] = [];
  for (let p = 0; p < size; p++) {
    motions.push((i) => Number(i % size === p));
    for (let q = 0; position && q < p; q++) {
      motions.push((i) => (i % size === p ? position[i - p + q] : i % size === q ? -position[i - q + p] : 0));
    }
  }
  const onPiece = (piece: number): Float64Array[] =>
    motions.map((motion) => new Float64Array(A.n).map((_, i) => (floating.pieceOf[i] === piece ? motion(i) : 0)));
  return Array.from({ length: floating.count }, (_, piece) => onPiece(piece).filter((v) => isNullVector(A, v))).flat();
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
