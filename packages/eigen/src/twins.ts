// In the real form of a Hermitian pencil, each eigenvector v has the twin i·v, with the same eigenvalue.
import { type Block, vectorsOf, withWorkspace } from "@ichol/wasm/internal";
import { dot } from "./blocks/small.js";
import { columnsOf, type Space } from "./blocks/space.js";
import { measureAfresh } from "./ritz.js";
import type { Finding, Search } from "./search.js";

/** Y ← i·X. */
export function writeTwins(space: Space, X: Block, Y: Block): void {
  for (let j = 0; j < X.columns; j++) {
    const [x, y] = [space.view(X, j), space.view(Y, j)];
    for (let i = 0; i < x.length; i += 2) {
      y[i] = -x[i + 1];
      y[i + 1] = x[i];
    }
  }
}

/**
 * A vector is kept if this part of its squared norm is left beside the ones before it and their twins. Of `count`
 * orthonormal vectors of an eigenspace, one has that much for as long as any of the space is left.
 */
export function leastRemainder(count: number): number {
  return 1 / (count + 1);
}

/** Half of the vectors, which are orthonormal as complex ones. The nearest to the target must come first. */
export function withoutTwins(search: Search, finding: Finding): Finding {
  const { space, pencil, settings } = search;
  return withWorkspace((workspace) => {
    const [S, scratch] = [space.create(workspace, settings.count), space.create(workspace, 1)];
    let size = 0;
    for (const vector of finding.vectors) {
      if (size === S.columns) break;
      const [basis, v] = [columnsOf(S, 0, size), columnsOf(S, size, size + 1)];
      space.view(v, 0).set(vector);
      const parts = space.removeParts(basis, v, scratch);
      const remainder = 1 - dot(parts, parts);
      if (remainder < leastRemainder(settings.count)) continue;
      vectorsOf(workspace, pencil.n).scale(1 / Math.sqrt(remainder), v.address, v.address);
      writeTwins(space, v, columnsOf(S, size + 1));
      size += 2;
    }
    const X = space.keep(
      S,
      Array.from({ length: size / 2 }, (_, k) => 2 * k),
    );
    return { ...finding, pairs: measureAfresh(search, X), vectors: space.take(X) };
  });
}
