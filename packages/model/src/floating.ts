// The rigid motions that the supports of a piece leave free: all of them if it floats, and the rotations if it is pinned.
import type { SymmetricMatrix } from "@ichol/core";
import { multiply } from "@ichol/sparse";
import type { Nodes } from "./nodes.js";
import type { Pieces } from "./pieces.js";
import type { Rows } from "./rows.js";

/** The products of each two of some motions. */
export type Gram = number[][];

/** The unknowns of each piece. */
export function listPieces({ count, pieceOf }: Pieces): number[][] {
  const pieces = Array.from({ length: count }, (): number[] => []);
  for (let i = 0; i < pieceOf.length; i++) pieces[pieceOf[i]]?.push(i);
  return pieces;
}

/** Σ left[p][i]·right[q][i] over some unknowns. */
export function gramOf(
  unknowns: readonly number[],
  left: readonly Float64Array[],
  right: readonly Float64Array[],
): Gram {
  return left.map((x) =>
    right.map((y) => {
      let sum = 0;
      for (const i of unknowns) sum += x[i] * y[i];
      return sum;
    }),
  );
}

function product(gram: Gram, x: readonly number[], y: readonly number[]): number {
  return gram.reduce((sum, row, p) => sum + x[p] * row.reduce((inner, entry, q) => inner + entry * y[q], 0), 0);
}

/**
 * The weights of the combinations of some motions whose energy is below `rounding` times the mass of their terms, found by
 * making the motions conjugate.
 */
export function freeCombinations(energies: Gram, masses: Gram, rounding: number): number[][] {
  const supported: { weights: number[]; energy: number; terms: number }[] = [];
  const free: number[][] = [];
  for (let p = 0; p < energies.length; p++) {
    let [weights, terms] = [energies.map((_, q) => Number(p === q)), masses[p][p]];
    for (const other of supported) {
      const share = product(energies, weights, other.weights) / other.energy;
      weights = weights.map((weight, q) => weight - share * other.weights[q]);
      terms += share * share * other.terms;
    }
    const energy = product(energies, weights, weights);
    if (energy / terms > rounding) supported.push({ weights, energy, terms });
    else if (product(masses, weights, weights) / terms > 1e-12) free.push(weights); // Otherwise it is no motion at all.
  }
  return free;
}

/** A combination of motions at unknown i. */
export function combinationAt(i: number, weights: readonly number[], motions: readonly Float64Array[]): number {
  return weights.reduce((sum, weight, p) => sum + weight * motions[p][i], 0);
}

/** A row with this relative sum fixes its unknown, by a penalty or as a row of the identity. */
const fixedRowSum = 1 - 1e-6;

/**
 * Whether the supports of a solid may leave it a rigid motion: they are few enough to lie on a line, or they fix single
 * components and never one of them.
 */
export function mayBeLoose({ relativeSums, decoupled }: Rows, { size, slots }: Nodes): boolean {
  const fixed = new Array<number>(size).fill(0);
  let supported = -decoupled;
  for (let i = 0; i < relativeSums.length; i++) {
    if (relativeSums[i] > 1e-9) supported++;
    if (relativeSums[i] > fixedRowSum) fixed[i % size]++;
  }
  const lacksComponent = fixed.includes(0) && fixed.some((count) => count > 0);
  return slots !== undefined || lacksComponent || supported < 300 + 4 * Math.sqrt(relativeSums.length);
}

/** It may be generous, since the caller tests each motion. */
const roundedEnergy = 1e-14;

/** The free combinations of the motions on each piece, or none if they are more than `most`. It clears the fixed unknowns. */
export function freeMotions(
  A: SymmetricMatrix,
  rows: Rows,
  motions: Float64Array[],
  pieces: Pieces,
  most: number,
): Float64Array[] {
  const { n, columnStart, values } = A;
  for (let i = 0; i < n; i++) if (rows.relativeSums[i] > fixedRowSum) for (const motion of motions) motion[i] = 0;
  const forces = motions.map((motion) => multiply(A, motion));
  const momenta = motions.map((motion) => motion.map((value, i) => values[columnStart[i]] * value));
  const free = listPieces(pieces)
    .filter((unknowns) => unknowns.length > 1)
    .flatMap((unknowns) =>
      freeCombinations(gramOf(unknowns, motions, forces), gramOf(unknowns, motions, momenta), roundedEnergy).map(
        (weights) => ({ unknowns, weights }),
      ),
    );
  if (free.length > most) return [];
  return free.map(({ unknowns, weights }) => {
    const v = new Float64Array(n);
    for (const i of unknowns) v[i] = combinationAt(i, weights, motions);
    return v;
  });
}
