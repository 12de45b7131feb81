// The motions that the unsupported parts of a structure may be free to make.
import type { SymmetricMatrix } from "@ichol/core";
import { multiply } from "@ichol/sparse";
import { connectedPieces, type Pieces } from "./pieces.js";

/** A force of this size beside the diagonal is rounding. It may be generous, since each motion is tested later. */
const roundedForce = 1e-11;

/**
 * The pieces of a frame or a shell that a translation along all axes does not strain. The row sums cannot tell, since the
 * constant would turn the angles too. Each node has `size` unknowns, and the first `dimension` are displacements.
 */
export function floatingFrames(A: SymmetricMatrix, size: number, dimension: number): Pieces {
  const { n, columnStart, values } = A;
  const translation = new Float64Array(n);
  for (let first = 0; first < n; first += size) translation.fill(1, first, first + dimension);
  const forces = multiply(A, translation);
  const { count, pieceOf } = connectedPieces(A);
  const [moves, resists] = [new Uint8Array(count), new Uint8Array(count)];
  for (let first = 0; first < n; first += size) {
    let stiffness = 0;
    for (let i = first; i < first + dimension; i++) stiffness += Math.abs(values[columnStart[i]]);
    for (let i = first; i < first + dimension; i++) {
      moves[pieceOf[i]] = 1;
      if (Math.abs(forces[i]) > roundedForce * stiffness) resists[pieceOf[i]] = 1;
    }
  }
  let floating = 0;
  const numbers = Array.from(moves, (_, piece) => (moves[piece] && !resists[piece] ? floating++ : -1));
  return { count: floating, pieceOf: pieceOf.map((piece) => numbers[piece]) };
}

/** Each motion on each piece, where it is not zero. */
export function motionsOfPieces(motions: readonly Float64Array[], { count, pieceOf }: Pieces): Float64Array[] {
  return Array.from({ length: count }, (_, piece) =>
    motions.map((motion) => motion.map((value, i) => (pieceOf[i] === piece ? value : 0))),
  )
    .flat()
    .filter((motion) => motion.some((value) => value !== 0));
}
