// Lanczos on M⁻¹·K for a diagonal M, which needs only products with K.
import { type Block, vectorsOf, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { type BlockMap, columnsOf } from "../blocks/space.js";
import { tooManyWanted } from "../pencil/pencil.js";
import type { Finding, MeasuredPair, Search } from "../search.js";
import { runRounds } from "./rounds.js";
import type { Transformation } from "./transformation.js";

/** About the chance that the search for a missed eigenvalue overlooks one. */
const oversight = 1e-4;

class Products implements Transformation {
  readonly count: number;
  readonly widths = [1, 1] as const;
  readonly reach = Infinity;
  readonly isTooSlow?: () => boolean;
  private readonly search: Search;

  constructor(search: Search, isTooSlow?: () => boolean) {
    this.search = search;
    this.count = search.settings.count;
    this.isTooSlow = isTooSlow;
  }

  readonly distance = (value: number): number => value;

  bind(): BlockMap {
    const { space, pencil } = this.search;
    if (pencil.hasIdentityMass) return space.multiplyByK;
    const inverse = pencil.mass.map((entry) => entry && 1 / entry);
    return (X, Y) => {
      space.multiplyByK(X, Y);
      for (let j = 0; j < Y.columns; j++) {
        const y = space.view(Y, j);
        for (let i = 0; i < y.length; i++) y[i] *= inverse[i];
      }
    };
  }

  runOut(found: readonly MeasuredPair[]): boolean {
    if (found.length < this.count) throw tooManyWanted(this.count, found.length, this.search.pencil);
    return false;
  }

  /**
   * From a random vector Lanczos misses only copies of the values that it finds, and a copy of the last does not matter.
   * From a guess it can miss any.
   */
  countMissing(pairs: readonly MeasuredPair[], X: Block): number | undefined {
    const { settings, guesses, pencil } = this.search;
    const last = pairs[pairs.length - 1];
    const beforeLast = last.value - Math.max(Math.min(settings.rtol, 1e-4) * Math.abs(last.value), 100 * last.noise);
    const previous = pairs.findLast(({ value }) => value < beforeLast);
    if (X.columns === pencil.dimension || (!previous && guesses.length === 0)) return 0;
    const bound = previous && guesses.length === 0 ? previous.value + (beforeLast - previous.value) / 20 : beforeLast;
    const residual = Math.max(...pairs.map((pair) => pair.residual));
    return withWorkspace((workspace) => this.findBelow(workspace, bound, X, residual));
  }

  /**
   * 1 if an eigenvector that is orthogonal to X has a value below the bound, and 0 if not. CG for M⁻¹·K − bound·I cannot
   * reduce a random residual along such a vector without meeting negative curvature.
   */
  private findBelow(workspace: Workspace, bound: number, X: Block, residual: number): number | undefined {
    const { space, pencil, monitor } = this.search;
    const [T, vectors] = [this.bind(), vectorsOf(workspace, pencil.n)];
    const S = space.create(workspace, 4);
    const [r, p, w, scratch] = [0, 1, 2, 3].map((j) => columnsOf(S, j, j + 1));
    const product = (x: Block, y: Block): number => vectors.dot(x.address, space.weigh(y, scratch).address);
    space.randomize(r);
    space.removeParts(X, r, scratch);
    space.copy(r, p);
    let square = product(r, r);
    for (const target = (square * oversight ** 2) / pencil.n; square > target;) {
      T(p, w);
      vectors.combine(1, w.address, -bound, p.address, w.address);
      const [curvature, before] = [product(p, w), square];
      if (!(curvature > 0)) return 1;
      if (!monitor.record(X.columns, residual)) return undefined;
      vectors.combine(1, r.address, -square / curvature, w.address, r.address);
      space.removeParts(X, r, scratch);
      square = product(r, r);
      vectors.combine(1, r.address, square / before, p.address, p.address);
    }
    return 0;
  }
}

/** The lowest eigenpairs with no factor. It gives up as `stagnated` once `isTooSlow` says so. */
export function byProducts(search: Search, isTooSlow?: () => boolean): Finding {
  return {
    ...runRounds(search, new Products(search, isTooSlow)),
    confirmed: false,
    method: "lanczos",
    preconditioner: "none",
  };
}
