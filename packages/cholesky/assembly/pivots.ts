// The size that each pivot is measured against: that of the terms which are summed to give it.
import { isFlagged } from "@ichol/factor/assembly";
import { Doubles, Ints } from "@ichol/wasm/assembly";

/**
 * Writes |aⱼⱼ|, to which a constraint row adds the diagonal of B·diag(A)⁻¹·Bᵀ. Where that is zero or the matrix
 * is `indefinite`, the row's largest entry counts too. An empty row gets 1.
 * All is in the original numbering, and `largest` is scratch of length n.
 */
export function pivotSizes(
  n: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  isConstraint: Ints,
  indefinite: bool,
  size: Doubles,
  largest: Doubles,
): void {
  let hasZero = false;
  for (let j = 0; j < n; j++) {
    size[j] = abs(value[start[j]]);
    if (size[j] === 0) hasZero = true;
  }
  if (!hasZero && !isConstraint && !indefinite) return;

  largest.clear(n);
  for (let j = 0; j < n; j++) {
    for (let k = start[j] + 1, end = start[j + 1]; k < end; k++) {
      const i = row[k];
      const entry = abs(value[k]);
      largest[i] = max(largest[i], entry);
      largest[j] = max(largest[j], entry);
      if (isFlagged(isConstraint, i) === isFlagged(isConstraint, j)) continue;
      const constraint = isConstraint[i] ? i : j;
      const diagonal = size[i + j - constraint];
      if (diagonal > 0) size[constraint] += entry * (entry / diagonal);
    }
  }
  for (let j = 0; j < n; j++) {
    if (size[j] === 0 || indefinite) size[j] = max(size[j], largest[j]);
    if (size[j] === 0) size[j] = 1;
  }
}

/** Writes fraction·size in pivot order, with the sign that each pivot must have. A null `size` gives signed zeros. */
export function signedFractions(
  n: i32,
  permutation: Ints,
  sign: f64,
  isConstraint: Ints,
  fraction: f64,
  size: Doubles,
  result: Doubles,
): void {
  for (let k = 0; k < n; k++) {
    const i = permutation[k];
    result[k] = copysign(size ? fraction * size[i] : 0, isFlagged(isConstraint, i) ? -sign : sign);
  }
}

export function countNegative(n: i32, d: Doubles): i32 {
  let count = 0;
  for (let k = 0; k < n; k++) count += i32(d[k] < 0);
  return count;
}

export function countReplaced(n: i32, replaced: Doubles): i32 {
  let count = 0;
  for (let k = 0; k < n; k++) count += i32(replaced[k] !== 0);
  return count;
}

/** The first pivot from `from` on that came out as at most `fraction` of its size, or n. `replaced` may be null. */
export function nextSmall(
  from: i32,
  n: i32,
  d: Doubles,
  replaced: Doubles,
  permutation: Ints,
  size: Doubles,
  fraction: f64,
): i32 {
  for (; from < n; from++) {
    const pivot = replaced && replaced[from] !== 0 ? replaced[from] : d[from];
    if (abs(pivot) <= fraction * size[permutation[from]]) break;
  }
  return from;
}
