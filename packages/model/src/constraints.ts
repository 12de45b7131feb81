import { IcholError, type SymmetricMatrix } from "@ichol/core";
import { invalidArgument } from "@ichol/core/internal";
import { loadMatrix, readMatrix } from "@ichol/sparse/internal";
import type { Workspace } from "@ichol/wasm/internal";
import { rowsKernels } from "./generated/rows.js";

/** The split of a matrix into sign·[A Bᵀ; B −C], with A and C positive semidefinite and the rows in any order. */
export interface Blocks {
  /** The sign of the pivots of the definite block. Those of the constraint rows have the other. */
  readonly sign: 1 | -1;
  /** The number of constraint rows, which is 0 if the matrix can be definite. */
  readonly constraints: number;
  /** 1 for each constraint row, in the original numbering. It is absent if there are none. */
  readonly isConstraint?: Uint8Array;
}

interface Census {
  positive: number;
  negative: number;
}

/** Counts the signs on the diagonal. Those of the rows in `opposite` count the other way round. */
function countSigns({ n, columnStart, values }: SymmetricMatrix, opposite?: Uint8Array, flip = -1): Census {
  const census = { positive: 0, negative: 0 };
  for (let j = 0; j < n; j++) {
    const diagonal = opposite?.[j] ? flip * values[columnStart[j]] : values[columnStart[j]];
    if (diagonal > 0) census.positive++;
    else if (diagonal < 0) census.negative++;
  }
  return census;
}

/** The one block of a matrix whose diagonal is all of one sign, as most are. It is quicker to find than other blocks. */
export function definiteBlock(workspace: Workspace, A: SymmetricMatrix): Blocks | undefined {
  const { n, columnStart, values } = loadMatrix(workspace, A);
  const sign = workspace.load(rowsKernels).diagonalSign(n, columnStart, values);
  return sign === 0 ? undefined : { sign: sign > 0 ? 1 : -1, constraints: 0 };
}

/** No constraints. The sign is −1 only if the diagonal has negative entries and no positive one. */
export function singleBlock(A: SymmetricMatrix): Blocks {
  const { positive, negative } = countSigns(readMatrix(A));
  return { sign: positive === 0 && negative > 0 ? -1 : 1, constraints: 0 };
}

/** The blocks with the given constraint rows, and the sign that the other rows have. */
function orient(A: SymmetricMatrix, isConstraint: Uint8Array, constraints: number, remedy: string): Blocks {
  const own = countSigns(A, isConstraint, 0);
  const { positive, negative } = own.positive === own.negative ? countSigns(A, isConstraint) : own;
  const sign = negative > positive ? -1 : 1;
  for (let row = 0; row < A.n; row++) {
    const diagonal = A.values[A.columnStart[row]];
    if (!((isConstraint[row] ? -sign : sign) * diagonal < 0)) continue;
    const place = isConstraint[row] ? "is a constraint row" : "is in the definite block";
    const message =
      `Row ${row + 1} ${place}, so its diagonal cannot be ${diagonal > 0 ? "positive" : "negative"}, ` +
      `but A[${row + 1},${row + 1}] is ${diagonal}. That row has index ${row}. ${remedy}`;
    throw new IcholError("invalid-argument", message, { argument: "constraints", row });
  }
  return constraints > 0 ? { sign, constraints, isConstraint } : { sign, constraints };
}

/** The blocks of new values on the same pattern: the same rows, with a sign that may have changed. */
export function carryBlocks(A: SymmetricMatrix, { isConstraint, constraints }: Blocks): Blocks {
  if (!isConstraint) return singleBlock(A);
  return orient(A, isConstraint, constraints, "A matrix with other blocks needs a new factorization.");
}

/** For a sign, the rows with a zero diagonal that have a nonzero entry in a row whose diagonal has that sign. */
function zeroRowsCoupledTo({ n, columnStart, rowIndex, values }: SymmetricMatrix, sign: number): Uint8Array {
  const [coupled, signs] = [new Uint8Array(n), new Int8Array(n)];
  for (let j = 0; j < n; j++) signs[j] = Math.sign(sign * values[columnStart[j]]);
  for (let j = 0; j < n; j++) {
    const own = signs[j];
    for (let k = columnStart[j] + 1, end = columnStart[j + 1]; own >= 0 && k < end && !coupled[j]; k++) {
      if (own + signs[rowIndex[k]] === 1 && values[k] !== 0) coupled[own === 0 ? j : rowIndex[k]] = 1;
    }
  }
  return coupled;
}

function total(flags: Uint8Array): number {
  let sum = 0;
  for (let i = 0; i < flags.length; i++) sum += flags[i];
  return sum;
}

/** Which sign the definite block has, when the diagonal has both. */
function definiteSign(A: SymmetricMatrix, { positive, negative }: Census): 1 | -1 {
  const { n, columnStart, values } = A;
  if (positive + negative < n) {
    // A semidefinite C is zero in every row where its diagonal is, so such a row is coupled to the definite block only.
    const lead = total(zeroRowsCoupledTo(A, 1)) - total(zeroRowsCoupledTo(A, -1));
    if (lead !== 0) return lead > 0 ? 1 : -1;
  }
  // Either sign would do in exact arithmetic. The leading block is meant, unless it looks like a regularization.
  let [first, highest, lowest] = [0, 0, 0];
  for (let j = 0; j < n; j++) {
    const diagonal = values[columnStart[j]];
    first ||= diagonal;
    highest = Math.max(highest, diagonal);
    lowest = Math.min(lowest, diagonal);
  }
  if (first > 0) return positive < negative && highest < -lowest ? -1 : 1;
  return negative < positive && -lowest < highest ? 1 : -1;
}

/**
 * Finds the blocks. With `constraints`, they are the last so many rows, and a diagonal entry of the wrong sign is an
 * error. Without it the diagonal tells, and only the diagonal is read unless it has zeros.
 */
export function findBlocks(A: SymmetricMatrix, constraints?: number): Blocks {
  const { n, columnStart, values } = readMatrix(A);
  if (constraints !== undefined) {
    if (constraints >= Math.max(n, 1)) throw invalidArgument("constraints", `less than the order, ${n}`, constraints);
    const remedy = `Check that the last ${constraints} rows are the constraints, or leave "constraints" out to have them found.`;
    return orient(A, new Uint8Array(n).fill(1, n - constraints), constraints, remedy);
  }
  const census = countSigns(A);
  const { positive, negative } = census;
  const sign = negative === 0 ? 1 : positive === 0 ? -1 : definiteSign(A, census);
  if (positive === n || negative === n) return { sign, constraints: 0 };

  const isConstraint = positive + negative < n ? zeroRowsCoupledTo(A, sign) : new Uint8Array(n);
  for (let j = 0; j < n; j++) if (sign * values[columnStart[j]] < 0) isConstraint[j] = 1;
  const found = total(isConstraint);
  return found > 0 ? { sign, constraints: found, isConstraint } : { sign, constraints: 0 };
}
