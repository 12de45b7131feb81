// The scaling for a factorization that pivots. It starts from the diagonal, so the scaled matrix is the same in any
// units of the unknowns, up to the rounding of its factors to powers of two.
import type { LoadedMatrix } from "@ichol/sparse/internal";
import { type Address, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { equilibrate } from "./equilibration.js";
import { balanceKernels } from "./generated/balance.js";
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

/** The cheap scaling by the diagonal, and from there, if the diagonal is too small, that of a matching. */
export function balance(workspace: Workspace, A: LoadedMatrix): Balance {
  const { scaleByDiagonal, scaleByNeighbors, roundedCosts, powersOfTwo, isBounded } = workspace.load(balanceKernels);
  const { n } = A;
  const entries = [n, A.columnStart, A.rowIndex, A.values] as const;
  const scale = workspace.doubles(n);
  let unscaled = scaleByDiagonal(n, A.columnStart, A.values, scale);
  if (unscaled === 0) {
    powersOfTwo(n, scale, 0, scale);
    if (isBounded(...entries, scale, largestEntry)) return { scale };
  }

  const matching = workspace.ints(n);
  withWorkspace((scratch) => {
    const [logS, duals, costs] = [n, n, A.entries].map((length) => scratch.doubles(length));
    scaleByDiagonal(n, A.columnStart, A.values, logS);
    for (let step = 0; step < farthestNeighbor && unscaled > 0; step++)
      unscaled = scaleByNeighbors(...entries, logS, duals);
    roundedCosts(...entries, logS, costs);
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
  if (scaleByDiagonal(A.n, A.columnStart, A.values, s) > 0) return undefined;
  powersOfTwo(A.n, s, 0, s);
  return equilibrate(workspace, A, { infinityNormSteps: equilibrationSteps, oneNormSteps: 0 }, s);
}
