// Saad and Schultz, "GMRES: a generalized minimal residual algorithm for solving nonsymmetric linear systems", 1986.
import type { LinearOperator, SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { numberThat, readOptions, withDefault } from "@ichol/core/internal";
import type { Address, Vectors } from "@ichol/wasm/internal";
import { testIn } from "./acceptance.js";
import { asOperator, orderOf } from "./binding.js";
import { solveWith } from "./driver.js";
import { recurrencesKernels } from "./generated/recurrences.js";
import type { Ending, Pass } from "./method.js";
import { type KrylovOptions, type KrylovResult, solverChecks } from "./options.js";

export interface GmresOptions extends KrylovOptions {
  /**
   * The iterations after which it starts afresh, or Infinity. Each costs a vector of memory and more time than the one
   * before, but too few can stall the solve. Default: 100.
   */
  readonly restart?: number;
}

/** min ‖β·e₁ − H·y‖₂ for a growing Hessenberg matrix H, which rotations keep triangular. */
class LeastSquares {
  private readonly columns: number[][] = [];
  private readonly rotations: { c: number; s: number }[] = [];
  private readonly rightHand: number[];
  private largest = 0;

  constructor(beta: number) {
    this.rightHand = [beta];
  }

  get residual(): number {
    return Math.abs(this.rightHand[this.columns.length]);
  }

  /** Appends a column to H, unless it depends on the others to working precision. */
  append(h: number[]): boolean {
    const { rightHand } = this;
    const k = this.columns.length;
    for (const entry of h) this.largest = Math.max(this.largest, Math.abs(entry));
    this.rotations.forEach(({ c, s }, i) => ([h[i], h[i + 1]] = [c * h[i] + s * h[i + 1], c * h[i + 1] - s * h[i]]));
    const gamma = Math.hypot(h[k], h[k + 1]);
    if (gamma <= 4 * Number.EPSILON * this.largest) return false;
    const [c, s] = [h[k] / gamma, h[k + 1] / gamma];
    h[k] = gamma;
    [rightHand[k], rightHand[k + 1]] = [c * rightHand[k], -s * rightHand[k]];
    this.rotations.push({ c, s });
    this.columns.push(h);
    return true;
  }

  solve(): number[] {
    const y = this.rightHand.slice(0, -1);
    for (let j = y.length - 1; j >= 0; j--) {
      y[j] /= this.columns[j][j];
      for (let i = 0; i < j; i++) y[i] -= this.columns[j][i] * y[j];
    }
    return y;
  }
}

/** Makes w orthogonal to the basis by modified Gram-Schmidt. Returns its components, and then the norm that is left. */
function orthogonalize(vectors: Vectors, basis: readonly Address[], w: Address): number[] {
  const { workspace, parts, n } = vectors;
  const h = [vectors.dot(w, basis[0])];
  basis.forEach((v, i) =>
    h.push(workspace.sum(recurrencesKernels, "subtract", parts, n, h[i], v, w, basis[i + 1] ?? w, 0)),
  );
  h[basis.length] = vectors.norm(w, h[basis.length]);
  return h;
}

/**
 * A run of up to so many iterations, as with a complete factor, keeps each M⁻¹·v. That saves applying M to get x, and the
 * rounding errors of doing so (Arioli, Duff, Gratton and Pralet 2007). They take the room of a longer basis.
 */
const mostKept = 6;

function run({ vectors, A, M, r, residualNorm, x, report }: Pass, restart: number): Ending {
  const z = vectors.create();
  const [basis, kept]: Address[][] = [[], []];
  const leastSquares = new LeastSquares(residualNorm);
  let written = 0;
  /** x ← M⁻¹·V·y, unless that is done. */
  const update = (): void => {
    if (written === basis.length) return;
    written = basis.length;
    const needsM = M && kept.length < basis.length;
    const [directions, combination] = [M && !needsM ? kept : basis, vectors.clear(needsM ? z : x)];
    leastSquares.solve().forEach((y, j) => vectors.combine(1, combination, y, directions[j], combination));
    if (needsM) M(combination, x);
  };
  const write = (iterate: Address): void => {
    update();
    vectors.copy(x, iterate);
  };
  let ending: Ending | undefined;
  for (let w = r, norm = residualNorm; !ending;) {
    const v = w;
    vectors.scale(1 / norm, v, v);
    basis.push(v);
    if (M && basis.length <= Math.min(mostKept, restart / 2)) kept.push(vectors.create());
    else vectors.workspace.free(...kept.splice(0));
    const direction = M ? (kept.at(-1) ?? z) : v;
    M?.(v, direction);
    A(direction, (w = vectors.create()));
    const h = orthogonalize(vectors, basis, w);
    norm = h[basis.length];
    if (!Number.isFinite(norm)) ending = "breakdown";
    else if (!leastSquares.append(h)) ending = "singular";
    else ending = report(leastSquares.residual, write) ?? (basis.length < restart ? undefined : "restart");
  }
  update();
  return ending;
}

export const restartCheck = /* @__PURE__ */ numberThat(
  "a whole number, 1 or more, or Infinity",
  (x) => x >= 1 && Math.floor(x) === x,
);

/**
 * Solves A·x = b with the least residual in the 2-norm over each Krylov space. The preconditioner acts on the right and
 * may be indefinite. Neither it nor A need be symmetric.
 */
export function gmres(
  A: SparseMatrix | SymmetricMatrix | LinearOperator,
  b: ArrayLike<number>,
  options?: GmresOptions,
): KrylovResult {
  const settings = readOptions("gmres", options, { ...solverChecks, restart: withDefault(100, restartCheck) });
  const operator = asOperator(A);
  const restart = Math.min(settings.restart, orderOf(operator));
  // The basis grows as it is needed, so only a finite `restart` promises memory.
  const vectors = 1 + (settings.restart < Infinity ? Math.min(restart, settings.maxIterations ?? restart) : 1);
  const title = `GMRES with a "restart" of ${restart}`;
  return solveWith({ title, vectors, run: (pass) => run(pass, restart) }, operator, b, settings, testIn(options));
}
