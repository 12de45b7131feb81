import type { Pieces } from "@ichol/model/internal";

/** A vector that keeps less than this of its norm, once its part in the space is removed, adds nothing to the space. */
const dependent = 1e-8;

/** A vector without its zeros, since the motion of one part among many has few other entries. */
interface SparseVector {
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

function toSparse(x: Float64Array, divisor: number): SparseVector {
  let count = 0;
  for (let i = 0; i < x.length; i++) if (x[i] !== 0) count++;
  const [indices, values] = [new Int32Array(count), new Float64Array(count)];
  for (let i = 0, k = 0; k < count; i++) {
    if (x[i] === 0) continue;
    indices[k] = i;
    values[k++] = x[i] / divisor;
  }
  return { indices, values };
}

/** Removes from x its part along a vector whose norm is 1. */
function removePart({ indices, values }: SparseVector, x: Float64Array): void {
  let part = 0;
  for (let k = 0; k < indices.length; k++) part += values[k] * x[indices[k]];
  for (let k = 0; k < indices.length; k++) x[indices[k]] -= part * values[k];
}

/** ‖x‖₂, with no overflow or underflow on the way. */
export function norm(x: Float64Array): number {
  let [largest, sum] = [0, 0];
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]));
  for (let i = 0; largest > 0 && i < x.length; i++) sum += (x[i] / largest) ** 2;
  return largest * Math.sqrt(sum);
}

/** One vector for each floating piece. They do not overlap, so `values` holds them all, each with a norm of 1. */
interface PieceVectors extends Pieces {
  readonly values: Float64Array;
}

function pieceVectors({ count, pieceOf }: Pieces, weights?: Float64Array): PieceVectors {
  const squares = new Float64Array(count);
  const values = weights?.slice() ?? new Float64Array(pieceOf.length).fill(1);
  for (let i = 0; i < values.length; i++) if (pieceOf[i] >= 0) squares[pieceOf[i]] += values[i] ** 2;
  for (let i = 0; i < values.length; i++) if (pieceOf[i] >= 0) values[i] /= Math.sqrt(squares[pieceOf[i]]);
  return { count, pieceOf, values };
}

/** The known null vectors of a matrix, as an orthonormal basis. */
export class NullSpace {
  static readonly empty = new NullSpace(undefined, []);

  private constructor(
    private readonly pieces: PieceVectors | undefined,
    private readonly vectors: readonly SparseVector[],
  ) {}

  static of(pieces: Pieces | undefined): NullSpace {
    return pieces ? new NullSpace(pieceVectors(pieces), []) : NullSpace.empty;
  }

  get dimension(): number {
    return (this.pieces?.count ?? 0) + this.vectors.length;
  }

  /** The space that these vectors span together with this one. It is this one if they add nothing. */
  with(more: readonly Float64Array[]): NullSpace {
    return more.reduce<NullSpace>((space, given) => {
      const size = norm(given);
      const v = given.map((value) => value / size);
      space.project(v);
      space.project(v); // Once more, for what rounding has left.
      const left = norm(v);
      return left > dependent ? new NullSpace(space.pieces, [...space.vectors, toSparse(v, left)]) : space;
    }, this);
  }

  /** The space of the vectors diag(weights)·v. */
  weighted(weights: Float64Array): NullSpace {
    const pieces = this.pieces && pieceVectors(this.pieces, weights);
    return this.vectors.reduce(
      (space, { indices, values }) => {
        const v = new Float64Array(weights.length);
        indices.forEach((i, k) => (v[i] = weights[i] * values[k]));
        return space.with([v]);
      },
      new NullSpace(pieces, []),
    );
  }

  /** Removes from x its part in the space. */
  project(x: Float64Array): void {
    if (this.pieces) {
      const { count, pieceOf, values } = this.pieces;
      const parts = new Float64Array(count);
      for (let i = 0; i < x.length; i++) if (pieceOf[i] >= 0) parts[pieceOf[i]] += values[i] * x[i];
      for (let i = 0; i < x.length; i++) if (pieceOf[i] >= 0) x[i] -= parts[pieceOf[i]] * values[i];
    }
    for (const v of this.vectors) removePart(v, x);
  }
}
