// Block Gram-Schmidt in which one product gives both the projections and the Cholesky factor of what remains, repeated
// until nothing cancels: E. Carson, K. Lund and M. Rozložník, SIAM J. Matrix Anal. Appl. 42 (2021).
import type { Block } from "@ichol/wasm/internal";
import { addMultiple, diagonalOf, dot, type Small, times } from "./small.js";
import { columnsOf, type Space } from "./space.js";

/** A column that keeps less than this fraction of its squared norm cannot be normalized in the same pass. */
const lost = 1e-10;

/** A pass in which every column keeps more than this is the last. With less, errors of the old columns would grow. */
const intact = 0.5;

/** A column that has kept less in this many passes depends on the others. */
const mostLosses = 5;

/** One pass, which takes the new columns W, with the old ones Q, to W′ = [Q W]·T, so that W = [Q W′]·U. */
interface Pass {
  readonly T: Small;
  readonly U: Small;
  /** The fraction of its squared norm that each column keeps. */
  readonly kept: number[];
}

/** The pass for the products G = [Q W]ᵀ·B·W. */
function planPass(G: Small): Pass {
  const old = G[0].length - G.length;
  const pass: Pass = { T: [], U: [], kept: [] };
  G.forEach((g, j) => {
    const [t, u] = [new Float64Array(g.length), new Float64Array(g.length)];
    for (let i = 0; i < old; i++) t[i] = -(u[i] = g[i]);
    t[old + j] = 1;
    for (let i = 0; i < j; i++) {
      if (pass.kept[i] <= lost) continue;
      u[old + i] = (g[old + i] - dot(pass.U[i], u, old + i)) / pass.U[i][old + i];
      addMultiple(-u[old + i], pass.T[i], t);
    }
    const square = g[old + j];
    const kept = square > 0 && square < Infinity ? 1 - dot(u, u) / square : 0;
    const norm = (u[old + j] = Math.sqrt(Math.max(kept, lost) * square) || 1);
    pass.T.push(t.map((entry) => entry / norm));
    pass.U.push(u);
    pass.kept.push(kept);
  });
  return pass;
}

/**
 * Makes the columns of S from `old` on orthonormal, also to those before them, which are so already. Columns that
 * depend on the others are dropped. It returns the coefficients of each given column in the S that results, so their
 * length is its number of columns.
 *
 * If the new columns lie mostly along the last `recent` old ones, a first pass against only those saves work.
 */
export function orthonormalize(space: Space, S: Block, old: number, scratch: Block, recent = old): Small {
  let losses = Array.from({ length: S.columns - old }, () => 0);
  const inOld: Small = losses.map(() => new Float64Array(old));
  let inNew = diagonalOf(losses.map(() => 1));
  for (let first = old - recent, done = false; !done && losses.length > 0; first = 0) {
    const [basis, W] = [columnsOf(S, first, old + losses.length), columnsOf(S, old, old + losses.length)];
    const { T, U, kept } = planPass(space.innerProducts(basis, space.weigh(W, scratch)));
    losses = losses.map((count, j) => (kept[j] > intact ? count : count + 1));
    const chosen = [...losses.keys()].filter((j) => losses[j] < mostLosses);
    space.combine(
      basis,
      chosen.map((j) => T[j]),
      W,
    );

    const images = inNew.map((column) => times(U, column));
    images.forEach((image, j) => addMultiple(1, image.subarray(0, old - first), inOld[j].subarray(first)));
    inNew = images.map((image) => Float64Array.from(chosen, (j) => image[old - first + j]));
    losses = chosen.map((j) => losses[j]);
    done = first === 0 && kept.every((fraction) => fraction > intact);
  }
  return inOld.map((column, j) => Float64Array.from([...column, ...inNew[j]]));
}
