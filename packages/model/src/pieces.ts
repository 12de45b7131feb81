// How the unknowns of a matrix hang together: the pieces that float, and the regions that are only weakly supported.
import type { SymmetricMatrix } from "@ichol/core";
import { loadMatrix } from "@ichol/sparse/internal";
import { type Address, inSlices, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { piecesKernels } from "./generated/pieces.js";
import { roundedRowSum, type Rows } from "./rows.js";

/** Sets of unknowns that are not coupled to each other, numbered in the order of their first unknowns. */
export interface Pieces {
  readonly count: number;
  /** The piece of each unknown, or −1 if it is in none of them. */
  readonly pieceOf: Int32Array;
}

export interface Supports {
  /** Whether some region is tied to the rest or to the ground only by couplings six decades below the strongest. */
  readonly hasWeakRegion: boolean;
  /** Whether a whole piece has no other supports than such. */
  readonly hasWeakSupport?: boolean;
  /** The connected pieces on each of which the constant is a null vector, if there are any. */
  readonly floating?: Pieces;
}

/** A coupling or a row sum of this relative size is weak. A little is added for the rounding of a contrast of just 1e6. */
const weak = 1.001e-6;

/** With a diagonal that dominates every row by this much, the backward error bounds the error (Varah 1975). */
const dominant = 1e-2;

/** A union-find forest of A's unknowns. `joinAbove` joins those that are coupled by more, and counts the joins. */
function forestOf(workspace: Workspace, A: SymmetricMatrix): { parent: Address; joinAbove(threshold: number): number } {
  const { n, columnStart, rowIndex, values } = loadMatrix(workspace, A);
  const { separate, join } = workspace.load(piecesKernels);
  const parent = workspace.ints(n);
  separate(n, parent);
  return {
    parent,
    joinAbove(threshold) {
      let joins = 0;
      inSlices(n, (from, to) => (joins += join(from, to, columnStart, rowIndex, values, threshold, parent)));
      return joins;
    },
  };
}

/** All connected pieces. With `joinsZeros`, a stored zero connects its row and its column too. */
export function connectedPieces(A: SymmetricMatrix, { joinsZeros = false } = {}): Pieces {
  return withWorkspace((workspace) => {
    const forest = forestOf(workspace, A);
    const count = A.n - forest.joinAbove(joinsZeros ? -1 : 0);
    workspace.load(piecesKernels).numberPieces(A.n, forest.parent);
    return { count, pieceOf: workspace.i32(forest.parent, A.n).slice() };
  });
}

export function findSupports(A: SymmetricMatrix, rows: Rows): Supports {
  const hasWeakCouplings = rows.weakestCoupling <= weak * rows.strongestCoupling;
  if (rows.dominance >= dominant || (!hasWeakCouplings && rows.leastRowSum > weak)) return { hasWeakRegion: false };
  return withWorkspace((workspace) => {
    const { n } = A;
    const { gatherSums, countUnsupported, numberUnsupported } = workspace.load(piecesKernels);
    const { parent, joinAbove } = forestOf(workspace, A);
    const isOnePiece = joinAbove(weak * rows.strongestCoupling) === n - 1;
    const isWeaklyJoined = hasWeakCouplings && !isOnePiece && joinAbove(0) > 0;
    const sums = workspace.put(rows.relativeSums);
    gatherSums(n, parent, sums);
    const loose = countUnsupported(n, parent, sums, weak);
    const count = loose && countUnsupported(n, parent, sums, roundedRowSum);
    const weakness = { hasWeakRegion: isWeaklyJoined || loose > count, hasWeakSupport: loose > count };
    if (count === 0) return weakness;
    numberUnsupported(n, parent, sums, roundedRowSum);
    return { ...weakness, floating: { count, pieceOf: workspace.i32(parent, n).slice() } };
  });
}
