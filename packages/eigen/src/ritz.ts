import { type Block, withWorkspace } from "@ichol/wasm/internal";
import { orthonormalize } from "./blocks/orthonormalize.js";
import { diagonalize } from "./blocks/small.js";
import { columnsOf } from "./blocks/space.js";
import { measurePairs } from "./residuals.js";
import type { MeasuredPair, Search } from "./search.js";

/** How far an eigenvalue is from those that are wanted. Only the order of distances matters. */
export type Distance = (value: number) => number;

/** Measures the columns of X from new products. */
export function measureAfresh(search: Search, X: Block): MeasuredPair[] {
  const { space, pencil } = search;
  return withWorkspace((workspace) => {
    const KX = space.create(workspace, X.columns);
    space.multiplyByK(X, KX);
    return measurePairs(
      search,
      X,
      KX,
      pencil.hasIdentityMass ? X : space.timesM(X, space.create(workspace, X.columns)),
    );
  });
}

/**
 * The Rayleigh-Ritz method on the span of S, whose first `old` columns are orthonormal. The `count` Ritz vectors at the
 * least distance replace its first columns, and are measured from scratch.
 */
export function extractPairs(search: Search, S: Block, old: number, count: number, distance: Distance): MeasuredPair[] {
  const { space, pencil } = search;
  const found = withWorkspace((workspace) => {
    const scratch = space.create(workspace, S.columns);
    const basis = columnsOf(S, 0, orthonormalize(space, S, old, scratch)[0]?.length ?? old);
    // A K-orthonormal basis leaves M to be projected, whose eigenvalues are the inverses.
    const isInverse = pencil.kind === "buckling";
    const image = isInverse ? space.timesM(basis, scratch) : space.timesK(basis, scratch);
    const chosen = diagonalize(space.innerProducts(basis, image), "diagonalizeByJacobi")
      .map(({ value, vector }) => ({ vector, distance: distance(isInverse ? 1 / value : value) }))
      .sort((a, b) => a.distance - b.distance)
      .slice(0, count);
    space.combine(
      basis,
      chosen.map(({ vector }) => vector),
      S,
    );
    return chosen.length;
  });
  return measureAfresh(search, columnsOf(S, 0, found));
}
