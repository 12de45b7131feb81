// The complete factor that a prepared solver gives its user.
import type { SparseFactor, SymmetricMatrix } from "@ichol/core";
import { hasMethod } from "./options/names.js";
import type { Reduction } from "./reduction.js";
import { keepForever } from "./run/build.js";
import type { Selection } from "./run/selection.js";

/** For each preconditioner that could not be given as it is, the factor that was made in its place. */
const substitutes = new WeakMap<object, unknown>();

/**
 * An exact factor of A itself, if the solver has a complete one and nothing is fixed or tied. One in single precision, or
 * of a renumbered matrix, is made again in double precision and in the user's numbering.
 */
export function factorOf(
  A: SymmetricMatrix,
  { fixed, elimination }: Reduction,
  selection: Selection,
): SparseFactor | undefined {
  const { M, candidate, isBorrowed, revealsError } = selection.current();
  const { permutation, emptyRows, threads } = selection.settings;
  const isOfA = !fixed?.indices.length && !elimination && !emptyRows && !isBorrowed;
  if (!isOfA || !hasMethod<SparseFactor>(M, "inverseDiagonal") || !M.exact) return undefined;
  if (revealsError && !permutation) return keepForever(M);
  if (!substitutes.has(M)) substitutes.set(M, candidate.method.factor(A, { threads }));
  return substitutes.get(M) as SparseFactor;
}
