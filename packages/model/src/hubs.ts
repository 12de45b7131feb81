import type { SymmetricMatrix } from "@ichol/core";

/** A matrix of lower order is not worth the pass: whatever is chosen for it is quickly made. */
const leastOrder = 10_000;

/** A hub has so many times the mean number of neighbours. A few dense rows do not count: one unknown in so many must be a hub. */
const [hubFactor, leastShare] = [8, 1 / 2000];

/** The rows are counted from one entry in so many, which is enough to tell a hub. */
const stride = 5;

/**
 * Whether many unknowns have far more neighbours than the rest, as in a social network. Paths are then short, so Jacobi
 * needs few iterations, while hubs make every factor and every coarse level dense. This decides whether A is renumbered,
 * so it reads A before that is loaded or checked.
 */
export function hasHubs({ n, columnStart, rowIndex }: SymmetricMatrix): boolean {
  if (n < leastOrder) return false;
  const inRow = new Int32Array(n);
  for (let k = 0; k < rowIndex.length; k += stride) inRow[rowIndex[k]] += stride;
  const least = (hubFactor * 2 * (rowIndex.length - n)) / n;
  let hubs = 0;
  for (let j = 0; j < n; j++) if (inRow[j] + columnStart[j + 1] - columnStart[j] - 2 > least) hubs++;
  return hubs > leastShare * n;
}
