// How the unknowns of a matrix hang together: the pieces that float, and the regions that are only weakly held.
import type { Survey } from "@ichol/core";
import type { LoadedMatrix } from "@ichol/sparse/internal";
import { inSlices, type Workspace } from "@ichol/wasm/internal";
import { couplingsLayout, piecesKernels } from "../generated/pieces.js";

/** The connected pieces on each of which the constant is a null vector. */
export interface FloatingPieces {
  readonly count: number;
  /** The piece of each unknown, or −1 if that is held. */
  readonly pieceOf: Int32Array;
}

export interface Connections extends Pick<Survey, "meanHold" | "hasWeakHold"> {
  /** Whether it is a network of springs to each other and to the ground. Then only its floating pieces make it singular. */
  readonly isNetwork: boolean;
  /** The least over the rows of (|aᵢᵢ| − Σⱼ |aᵢⱼ|)/‖Aᵢ‖₁, which is positive if the diagonal dominates them all. */
  readonly dominance: number;
  readonly floating?: FloatingPieces;
}

/** A coupling or a hold of this relative size is weak. A little is added for the rounding of a contrast of just 1e6. */
const weak = 1.001e-6;

/** A row sum of this relative size is the rounding of an assembly. */
const rounding = 1e-14;

/** With a diagonal that dominates every row by this much, the backward error bounds the error (Varah 1975). */
const dominant = 1e-2;

/** `sign` is that of the diagonal. Without `findsPieces`, nothing is said to float or to be weakly held. */
export function findConnections(
  workspace: Workspace,
  A: LoadedMatrix,
  sign: number,
  findsPieces: boolean,
): Connections {
  const { n, columnStart, rowIndex, values } = A;
  const kernels = workspace.load(piecesKernels);
  const [sums, hold] = [workspace.doubles(2 * n, 0), workspace.doubles(n)];
  const found = workspace.record(couplingsLayout, {
    weakest: Infinity,
    strongest: 0,
    contrary: 0,
    dominance: Infinity,
    leastHold: Infinity,
    totalHold: 0,
  });
  inSlices(n, (from, to) => kernels.measureRows(from, to, columnStart, rowIndex, values, sign, sums, hold, found));
  const { weakest, strongest, contrary, dominance, leastHold, totalHold } = workspace.read(couplingsLayout, found);
  const meanHold = totalHold / Math.max(n, 1);
  const isNetwork = contrary === 0 && dominance >= -rounding;
  const hasWeakCouplings = weakest <= weak * strongest;
  if (!findsPieces || dominance >= dominant || (!hasWeakCouplings && leastHold > weak))
    return { meanHold, dominance, hasWeakHold: false, isNetwork };

  const parent = sums;
  const joinAbove = (threshold: number): number => {
    let joins = 0;
    inSlices(n, (from, to) => (joins += kernels.join(from, to, columnStart, rowIndex, values, threshold, parent)));
    return joins;
  };
  kernels.separate(n, parent);
  const isOnePiece = joinAbove(weak * strongest) === n - 1;
  const isWeaklyJoined = hasWeakCouplings && !isOnePiece && joinAbove(0) > 0;
  kernels.gatherHolds(n, parent, hold);
  const loose = kernels.countLoose(n, parent, hold, weak);
  const count = loose && kernels.countLoose(n, parent, hold, rounding);
  const hasWeakHold = isWeaklyJoined || loose > count;
  if (count === 0) return { meanHold, dominance, hasWeakHold, isNetwork };
  kernels.numberLoose(n, parent, hold, rounding);
  return {
    meanHold,
    dominance,
    hasWeakHold,
    isNetwork,
    floating: { count, pieceOf: workspace.i32(parent, n).slice() },
  };
}
