// Whether the constraints of a saddle-point matrix must wait for the unknowns that they tie. That wait makes the
// factorization stable without pivoting, but can multiply the fill.
import type { SymmetricMatrix } from "@ichol/core";

/** Whether a row with a zero diagonal comes before all its neighbours, so that its pivot is certain to be zero. */
export function startsWithZero({ n, columnStart, rowIndex, values }: SymmetricMatrix, order?: Int32Array): boolean {
  const position = new Int32Array(n);
  for (let k = 0; k < n; k++) position[order ? order[k] : k] = k;
  const isFilled = new Uint8Array(n);
  for (let j = 0; j < n; j++) {
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
      const i = rowIndex[k];
      if (values[k] !== 0) isFilled[position[i] > position[j] ? i : j] = 1;
    }
  }
  return isFilled.includes(0);
}

/** An unknown in more constraints than this is a hub, such as the master of a rigid link. */
const mostConstraints = 32;

/** A slave's coefficient must be at least this fraction of a hub's, in the units that give both a diagonal of 1. */
const leastSlaveCoefficient = 1e-3;

/** Calls `visit` for each entry that joins a constraint to an unknown, with the coefficient's size in those units. */
function forEachCoefficient(
  { n, columnStart, rowIndex, values }: SymmetricMatrix,
  isConstraint: Uint8Array,
  visit: (constraint: number, unknown: number, size: number, entry: number) => void,
): void {
  for (let j = 0; j < n; j++) {
    for (let k = columnStart[j] + 1; k < columnStart[j + 1]; k++) {
      const i = rowIndex[k];
      if (isConstraint[i] === isConstraint[j]) continue;
      const unknown = isConstraint[i] ? j : i;
      visit(i + j - unknown, unknown, Math.abs(values[k]) / Math.sqrt(Math.abs(values[columnStart[unknown]])), k);
    }
  }
}

/**
 * The couplings that make constraints wait. An exact constraint with a slave, an unknown that no other has, need not wait
 * for a hub: the two pivots just eliminate the slave. If it did, all the hub's constraints would form a dense block.
 */
export function delayingCouplings(A: SymmetricMatrix, isConstraint: Uint8Array): SymmetricMatrix {
  const { n, columnStart, values } = A;
  const uses = new Int32Array(n);
  forEachCoefficient(A, isConstraint, (_, unknown) => uses[unknown]++);
  if (!uses.some((count) => count > mostConstraints)) return A;
  const slaveSize = new Float64Array(n);
  forEachCoefficient(A, isConstraint, (constraint, unknown, size) => {
    if (uses[unknown] === 1 && size > slaveSize[constraint] && size < Infinity) slaveSize[constraint] = size;
  });
  // An entry that is moved to the diagonal couples nothing.
  const rowIndex = A.rowIndex.slice();
  forEachCoefficient(A, isConstraint, (constraint, unknown, size, entry) => {
    const hasSlave = values[columnStart[constraint]] === 0 && slaveSize[constraint] > leastSlaveCoefficient * size;
    if (hasSlave && uses[unknown] > mostConstraints) rowIndex[entry] = Math.min(constraint, unknown);
  });
  return { n, columnStart, rowIndex, values };
}
