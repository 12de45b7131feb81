// Where null vectors come from: the user, the model, and the pivots of a complete factor.
import { isNullVector, norm, NullSpace, type SparseVector } from "@ichol/accuracy/internal";
import type { Factor, SymmetricMatrix } from "@ichol/core";
import { sparseNullVectors } from "@ichol/factor/internal";
import type { FullSurvey, Model } from "@ichol/model/internal";
import { multiply } from "@ichol/sparse";
import type { Settings } from "../options/settings.js";

/** The work, about a second, that orthogonalizing thousands of null vectors may take unless the user asks to verify. */
const mostOrthogonalization = 5e8;

/** How many vectors are tested for being null vectors: at most 200, in at most 512 MiB. */
function roomFor({ n }: SymmetricMatrix): number {
  return Math.min(200, 2 ** 29 / (8 * n));
}

/** The rigid motions that the floating pieces of a structure are free to make. */
function freeMotions(model: Model): Float64Array[] {
  const A = model.matrix;
  return model.floatingMotions(roomFor(A)).filter((v) => isNullVector(A, v));
}

/** The constant pressure, which is free where a flow is enclosed. One product rules it out for most matrices. */
function freePressure(model: Model): Float64Array[] {
  const [A, { isConstraint }] = [model.matrix, model.blocks];
  if (!isConstraint) return [];
  const pressure = new Float64Array(isConstraint);
  return norm(multiply(A, pressure)) <= 1e-6 * model.rows.strongestCoupling && isNullVector(A, pressure)
    ? [pressure]
    : [];
}

/** The unit vectors of the empty rows, in the numbering of the solve. */
function emptyRowVectors({ emptyRows, permutation }: Settings): SparseVector[] {
  if (!emptyRows) return [];
  const place = permutation && new Int32Array(permutation.length);
  permutation?.forEach((i, k) => place && (place[i] = k));
  return Array.from(emptyRows, (i) => ({ indices: Int32Array.of(place?.[i] ?? i), values: Float64Array.of(1) }));
}

/** The null vectors that need no factor: the empty rows, the user's, the constants of floating pieces, their rigid motions, and a free pressure. */
export function evidentNullSpace(model: Model, { floating }: FullSurvey, settings: Settings): NullSpace {
  const motions = settings.run.stopping === "residual" ? [] : [...freeMotions(model), ...freePressure(model)];
  return NullSpace.of(model.matrix.n, floating).with([
    ...emptyRowVectors(settings),
    ...settings.nullVectors,
    ...motions,
  ]);
}

/**
 * A null space, with the vectors that the zero pivots of a complete factor add to it. Unless the factor `isTrusted` to
 * reveal the rank, each is tested, since a pivot can be small for other reasons.
 */
export function withPivotVectors(
  known: NullSpace,
  A: SymmetricMatrix,
  M: Factor,
  isTrusted: boolean,
  isVerified = false,
): NullSpace {
  if (isTrusted) return known.with(sparseNullVectors(M) ?? [], isVerified ? Infinity : mostOrthogonalization);
  const found = M.nullVectors?.({ count: Math.floor(roomFor(A)) }) ?? [];
  return known.with(found.filter((v) => isNullVector(A, v)));
}
