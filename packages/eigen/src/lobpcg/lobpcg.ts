// A. Knyazev, Toward the optimal preconditioned eigensolver, SIAM J. Sci. Comput. 23 (2001), with the orthonormal basis
// of U. Hetmaniuk and R. Lehoucq, J. Comput. Phys. 218 (2006). K·X is computed anew in each step, so residuals are true.
import type { Block, Workspace } from "@ichol/wasm/internal";
import { orthonormalize } from "../blocks/orthonormalize.js";
import { measurePairs } from "../residuals.js";
import { extractPairs } from "../ritz.js";
import type { MeasuredPair, Search } from "../search.js";
import { addMultiple, diagonalize, dot, type Small, type SmallPair, times } from "../blocks/small.js";
import { type BlockMap, columnsOf } from "../blocks/space.js";

/** The vectors of the block. Those beyond `count` speed up the last wanted ones, and need not converge. */
export function blockColumns(count: number): number {
  return count + Math.max(2, Math.ceil(count / 5));
}

/** An orthonormal basis of the span of these short vectors, by Gram-Schmidt done twice. */
function basisOf(vectors: Small): Small {
  const basis: Small = [];
  for (const vector of vectors) {
    const before = dot(vector, vector);
    for (const q of [...basis, ...basis]) addMultiple(-dot(q, vector), q, vector);
    const square = dot(vector, vector);
    if (square > 1e-24 * before) basis.push(vector.map((entry) => entry / Math.sqrt(square)));
  }
  return basis;
}

/**
 * The search directions P of the next step, with PᵀKP. Each is the move of an active Ritz vector out of the old block,
 * the first m coordinates, and is written in terms of the `other` Ritz vectors so that it is orthogonal to the new one.
 */
function nextDirections(
  active: readonly SmallPair[],
  other: readonly SmallPair[],
  m: number,
): { P: Small; PKP: Small } {
  const move = ({ vector }: SmallPair): Float64Array =>
    Float64Array.from(other, (pair) => dot(pair.vector.subarray(m), vector.subarray(m)));
  const Y = basisOf(active.map(move));
  const vectors = other.map(({ vector }) => vector);
  const weighted = Y.map((y) => y.map((entry, k) => entry * other[k].value));
  return { P: Y.map((y) => times(vectors, y)), PKP: Y.map((y) => Float64Array.from(weighted, (z) => dot(y, z))) };
}

/** The state of the iteration. The columns of S are the block X, the directions P, and the preconditioned residuals W. */
export class Lobpcg {
  /** Those of X, in ascending order but for rounding. */
  pairs: MeasuredPair[] = [];
  X: Block;
  private readonly search: Search;
  private readonly S: Block;
  private readonly R: Block;
  private readonly scratch: Block;
  private PKP: Small = [];

  constructor(search: Search, workspace: Workspace) {
    const { space, pencil, settings } = search;
    const m = Math.min(blockColumns(settings.count), pencil.dimension);
    this.search = search;
    this.S = space.create(workspace, 3 * m);
    this.X = columnsOf(this.S, 0, m);
    this.R = space.create(workspace, m);
    this.scratch = columnsOf(this.S, 2 * m); // W's place is free whenever M·X is needed.
  }

  /** Starts from the guesses, and from random vectors to which the preconditioner is applied since that clears the rows of penalties. */
  start(precondition: BlockMap): void {
    const { search, S, X, R, scratch } = this;
    const { space } = search;
    const guesses = [...search.motions, ...search.guesses];
    space.randomize(R);
    precondition(space.timesM(R, scratch), X);
    guesses.forEach((guess, j) => space.view(S, X.columns + j).set(guess));
    const pairs = extractPairs(search, columnsOf(S, 0, X.columns + guesses.length), 0, X.columns, (value) => value);
    this.X = columnsOf(S, 0, pairs.length);
    this.measure();
  }

  step(precondition: BlockMap): void {
    const { search, S, X, pairs, PKP } = this;
    const { space } = search;
    const [m, old] = [X.columns, X.columns + PKP.length];
    // [X P]ᵀ·R would be 0 without rounding errors. With it, those of earlier steps do not build up in G = SᵀKS.
    const errors = space.innerProducts(columnsOf(S, 0, old), columnsOf(this.R, 0, m));
    const G = [
      ...errors.map((column, j) => column.fill(pairs[j].value, j, j + 1)),
      ...PKP.map((column, j) => Float64Array.from([...errors.map((error) => error[m + j]), ...column])),
    ];
    const active = [...pairs.keys()].filter((j) => !pairs[j].converged);
    precondition(space.keep(this.R, active), columnsOf(S, old, old + active.length));
    const basis = columnsOf(S, 0, orthonormalize(space, columnsOf(S, 0, old + active.length), old, this.R)[0].length);
    const KW = columnsOf(this.R, 0, basis.columns - old);
    space.multiplyByK(columnsOf(basis, old), KW);
    G.push(...space.innerProducts(basis, KW));

    const ritz = diagonalize(G, "diagonalizeByJacobi");
    const next = nextDirections(
      active.map((j) => ritz[j]),
      ritz.slice(m),
      m,
    );
    space.combine(basis, [...ritz.slice(0, m).map(({ vector }) => vector), ...next.P], S);
    this.PKP = next.PKP;
    this.measure();
  }

  /** Leaves the residuals in R. */
  private measure(): void {
    const { search, X, R, scratch } = this;
    search.space.multiplyByK(X, R);
    this.pairs = measurePairs(search, X, R, search.space.timesM(X, scratch));
  }
}
