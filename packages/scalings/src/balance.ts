// The scaling for a factorization that pivots. It starts from the diagonal, so the scaled matrix is the same in any
// units of the unknowns, up to the rounding of its factors to powers of two.
import type { LoadedMatrix } from "@ichol/sparse/internal";
import { type Address, vectorsOf, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { equilibrate } from "./equilibration.js";
import { balanceKernels } from "./generated/balance.js";
import { normsKernels } from "./generated/norms.js";
import { symmetricDuals } from "./matching.js";

export interface Balance {
  /** s, in a new block. Each row of the scaled matrix has an entry near 1 in a column of its own, and none far larger. */
  readonly scale: Address;
  /** The column of that entry for each row, or −1 where there is none. Absent if the diagonal will do. */
  readonly matching?: Address;
}

/** If a diagonal of about ±1 leaves no larger entry than this, a matching would find little that is better. */
const largestEntry = 8;

/** Rows with a zero diagonal take their units from their neighbours, and those from theirs, up to this far. */
const farthestNeighbor = 3;
const averagingSteps = 20;

/**
 * The size up to which a diagonal entry is what rounding has left of a zero, as after a shift by its own value. That
 * can be told from a row in other units only if the largest entries of all rows are alike. Otherwise it is 0.
 */
function diagonalNoise(workspace: Workspace, { n, columnStart, rowIndex, values }: LoadedMatrix): number {
  const [ones, norms] = [workspace.doubles(n, 1), workspace.doubles(n)];
  workspace.load(normsKernels).scaledNorms(n, columnStart, rowIndex, values, ones, false, norms);
  const least = workspace.f64(norms, n).reduce((smallest, norm) => Math.min(smallest, norm), Infinity);
  const areAlike = vectorsOf(workspace, n).largest(norms) <= 100 * least;
  workspace.free(norms, ones);
  return areAlike ? 1e-14 * least : 0;
}

/** The cheap scaling by the diagonal, and from there, if the diagonal is too small, that of a matching. */
export function balance(workspace: Workspace, A: LoadedMatrix): Balance {
  const { scaleByDiagonal, scaleByNeighbors, scaleByMeans, roundedCosts, powersOfTwo, isBounded } =
    workspace.load(balanceKernels);
  const { n } = A;
  const entries = [n, A.columnStart, A.rowIndex, A.values] as const;
  const scale = workspace.doubles(n);
  const hasZeros = scaleByDiagonal(n, A.columnStart, A.values, 0, scale) > 0;
  if (!hasZeros) {
    powersOfTwo(n, scale, 0, scale);
    if (isBounded(...entries, scale, largestEntry)) return { scale };
  }

  const matching = workspace.ints(n);
  withWorkspace((scratch) => {
    const [logS, duals, costs] = [n, n, A.entries].map((length) => scratch.doubles(length));
    const noise = hasZeros ? 0 : diagonalNoise(scratch, A);
    let unscaled = scaleByDiagonal(n, A.columnStart, A.values, noise, logS);
    for (let step = 0; step < farthestNeighbor && unscaled > 0; step++)
      unscaled = scaleByNeighbors(...entries, logS, duals);
    if (unscaled > 0) scaleByMeans(...entries, averagingSteps, logS, scratch.doubles(3 * n));
    roundedCosts(...entries, noise, logS, costs);
    symmetricDuals(scratch, A, costs, duals, matching);
    // Along a chain of rows the duals can grow without bound.
    if (!powersOfTwo(n, logS, duals, scale)) powersOfTwo(n, logS, 0, scale);
  });
  return { scale, matching };
}

/** Each step of Ruiz's iteration halves the logarithms of the rows' norms. */
const equilibrationSteps = 8;

/** Ruiz's scaling from that of the diagonal, in a new block. There is none if the diagonal has a zero. */
export function equilibrateFromDiagonal(workspace: Workspace, A: LoadedMatrix): Address | undefined {
  const { scaleByDiagonal, powersOfTwo } = workspace.load(balanceKernels);
  const s = workspace.doubles(A.n);
  if (scaleByDiagonal(A.n, A.columnStart, A.values, diagonalNoise(workspace, A), s) > 0) return undefined;
  powersOfTwo(A.n, s, 0, s);
  return equilibrate(workspace, A, { infinityNormSteps: equilibrationSteps, oneNormSteps: 0 }, s);
}
