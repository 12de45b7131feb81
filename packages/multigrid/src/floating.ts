// A factor ends a floating piece on pivots that are the rounding error of its stiffest part. It may not recognise them,
// and would then blow up the null space. The near-null vectors show which motions are free, so those get supports first.
import type { SymmetricMatrix } from "@ichol/core";
import { combinationAt, connectedPieces, freeCombinations, gramOf, listPieces } from "@ichol/model/internal";
import { multiply } from "@ichol/sparse";

/** A motion with less energy than this fraction of its mass is free. */
const roundedEnergy = 2e-15;

/** The largest vᵀ·A·v/vᵀ·v of the vectors that are not zero. */
export function largestRayleighQuotient(A: SymmetricMatrix, vectors: readonly Float64Array[]): number {
  const all = Array.from({ length: A.n }, (_, i) => i);
  return Math.max(
    ...vectors.map((v) => gramOf(all, [v], [multiply(A, v), v])[0]).map(([energy, mass]) => energy / mass || 0),
  );
}

/**
 * Doubles a diagonal entry of A, in place, for each free combination of the `modes` on each piece, and returns A. The
 * unknowns' masses are 1 if they are `normalized`, and else their diagonal entries.
 */
export function supportFloatingPieces(
  A: SymmetricMatrix,
  modes: readonly Float64Array[],
  normalized: boolean,
): SymmetricMatrix {
  const { n, columnStart, values } = A;
  const diagonal = new Float64Array(n).map((_, i) => values[columnStart[i]]);
  const massOf = (i: number): number => (normalized ? 1 : diagonal[i]);
  const forces = modes.map((mode) => multiply(A, mode));
  const momenta = modes.map((mode) => mode.map((value, i) => massOf(i) * value));
  for (const piece of listPieces(connectedPieces(A, { joinsZeros: true }))) {
    const [energies, masses] = [gramOf(piece, modes, forces), gramOf(piece, modes, momenta)];
    for (let supports = 0; supports < modes.length; supports++) {
      const [weights] = freeCombinations(energies, masses, roundedEnergy);
      if (!weights) break;
      const gains = piece.map((i) => diagonal[i] * combinationAt(i, weights, modes) ** 2);
      const i = piece[gains.reduce((best, gain, k) => (gain > gains[best] ? k : best), 0)];
      const spring = diagonal[i] > roundedEnergy * massOf(i) ? diagonal[i] : 1;
      values[columnStart[i]] += spring;
      modes.forEach((x, p) => modes.forEach((y, q) => (energies[p][q] += spring * x[i] * y[i])));
    }
  }
  return A;
}
