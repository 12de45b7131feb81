// A factor ends a floating piece on pivots that are the rounding error of its stiffest part. It may not recognise them,
// and would then blow up the null space. The near-null vectors show which motions are free, so those get supports first.
import type { SymmetricMatrix } from "@ichol/core";
import { connectedPieces } from "@ichol/model/internal";
import { multiply } from "@ichol/sparse";

/** A motion with less energy than this fraction of its mass is free. */
const roundedEnergy = 2e-15;

/** The unknowns of each connected piece. */
function piecesOf(A: SymmetricMatrix): number[][] {
  const { count, pieceOf } = connectedPieces(A, { joinsZeros: true });
  const pieces = Array.from({ length: count }, (): number[] => []);
  pieceOf.forEach((piece, i) => pieces[piece].push(i));
  return pieces;
}

/** A motion v of one piece, with its force A·v, and the mass of the terms that were summed to give it. */
interface Motion {
  readonly v: number[];
  readonly force: number[];
  readonly mass: number;
}

function dot(x: ArrayLike<number>, y: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < x.length; k++) sum += x[k] * y[k];
  return sum;
}

/** vᵀ·A·v/vᵀ·v, or 0 if v is zero. */
export function rayleighQuotient(A: SymmetricMatrix, v: Float64Array): number {
  return dot(v, multiply(A, v)) / dot(v, v) || 0;
}

/** A combination of the motions that has no energy, found by making them conjugate. `masses` are the unknowns'. */
function freeMotion(motions: readonly Motion[], masses: readonly number[]): number[] | undefined {
  const supported: (Motion & { energy: number })[] = [];
  for (const motion of motions) {
    let { v, force, mass } = motion;
    for (const other of supported) {
      const share = dot(other.force, v) / other.energy;
      v = v.map((value, k) => value - share * other.v[k]);
      force = force.map((value, k) => value - share * other.force[k]);
      mass += share * share * other.mass;
    }
    const energy = dot(v, force);
    if (energy > roundedEnergy * mass) supported.push({ v, force, mass, energy });
    else if (
      dot(
        masses,
        v.map((value) => value * value),
      ) >
      1e-12 * mass
    )
      return v; // Otherwise it is no motion at all.
  }
  return undefined;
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
  const { columnStart, values } = A;
  const forces = modes.map((mode) => multiply(A, mode));
  for (const piece of piecesOf(A)) {
    const diagonal = piece.map((i) => values[columnStart[i]]);
    const masses = normalized ? piece.map(() => 1) : diagonal;
    const motions = modes.map((mode, p) => {
      const v = piece.map((i) => mode[i]);
      return {
        v,
        force: piece.map((i) => forces[p][i]),
        mass: dot(
          masses,
          v.map((value) => value * value),
        ),
      };
    });
    for (let supports = 0, v; supports < modes.length && (v = freeMotion(motions, masses)); supports++) {
      const gains = v.map((value, k) => diagonal[k] * value * value);
      const k = gains.reduce((best, gain, at) => (gain > gains[best] ? at : best), 0);
      const spring = diagonal[k] > roundedEnergy * masses[k] ? diagonal[k] : 1;
      values[columnStart[piece[k]]] += spring;
      for (const { v, force } of motions) force[k] += spring * v[k];
    }
  }
  return A;
}
