import type { Factorization, Preconditioner } from "@ichol/core";
import { seededRandom } from "@ichol/core/internal";
import { bindPreconditioner, definiteForm } from "@ichol/krylov/internal";
import { type Address, vectorsOf, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import type { Budget } from "./budget.js";
import { factorWithin, listingBytes } from "./factors.js";
import type { Arrays, OpenLevel, SmoothedLevel } from "./level.js";

/** The two halves of a symmetric smoother. */
export interface Smoother {
  /** Smooths A·x = r from x = 0, and leaves A·x − r in the level's `pending`. */
  before(r: Address, x: Address): void;
  /** Smooths on from x, with the transpose of `before`. Returns r·x. */
  after(r: Address, x: Address): number;
}

const [interior, border] = [0, 1];

/** Backward before and forward after. The parts' borders come first and last, so threads need no Jacobi steps. */
export function gaussSeidel(workspace: Workspace, { kernels, record, parts }: OpenLevel): Smoother {
  return {
    before(r, x) {
      if (parts > 1) workspace.parallel(kernels, "sweepBackward", parts, record, border, r, x);
      workspace.parallel(kernels, "sweepBackward", parts, record, interior, r, x);
      if (parts > 1) workspace.parallel(kernels, "link", parts, record, border, x);
    },
    after(r, x) {
      const dot = workspace.sum(kernels, "sweepForward", parts, record, interior, r, x);
      return parts > 1 ? dot + workspace.sum(kernels, "sweepForward", parts, record, border, r, x) : dot;
    },
  };
}

/** The step x ← x + damping·M⁻¹·(r − A·x). */
export interface FactorSmoother {
  readonly factor: Preconditioner;
  readonly damping: number;
}

const powerSteps = 15;

/** The step converges if damping·λ < 2 for all eigenvalues λ of M⁻¹·A. The rest allows for the estimate's error. */
const largestDamped = 4 / 3;

/** Factors a level, and damps the factor by the largest eigenvalue of M⁻¹·A, which the power method estimates. */
export function factorSmoother(
  budget: Budget,
  level: SmoothedLevel,
  arrays: Arrays,
  factorization: Factorization,
): FactorSmoother {
  budget.require(listingBytes * level.entries);
  return withWorkspace((workspace) => {
    const { multiply, toMatrix } = level.open(workspace, arrays);
    const factor = factorWithin(budget, toMatrix(), factorization);
    const solve = bindPreconditioner(workspace, definiteForm(factor), level.n);
    const vectors = vectorsOf(workspace, level.n);
    const [x, y] = [workspace.put(Float64Array.from({ length: level.n }, seededRandom(1))), vectors.create()];
    let largest = 0;
    for (let step = 0; step < powerSteps; step++) {
      const energy = multiply(x, y);
      if (!(energy > 0)) break;
      vectors.scale(1 / Math.sqrt(energy), y, y);
      largest = solve(y, x); // (A·x)ᵀ·M⁻¹·(A·x) for xᵀ·A·x = 1.
    }
    return { factor, damping: Math.min(1, largestDamped / largest) };
  });
}

export function bindSmoother(
  workspace: Workspace,
  n: number,
  { multiply, pending }: OpenLevel,
  { factor, damping }: FactorSmoother,
): Smoother {
  const solve = bindPreconditioner(workspace, definiteForm(factor), n);
  const vectors = vectorsOf(workspace, n);
  const step = vectors.create();
  const leaveResidual = (r: Address, x: Address): void => {
    multiply(x, pending);
    vectors.combine(1, pending, -1, r, pending);
  };
  return {
    before(r, x) {
      solve(r, x);
      vectors.scale(damping, x, x);
      leaveResidual(r, x);
    },
    after(r, x) {
      leaveResidual(r, x);
      solve(pending, step);
      vectors.combine(1, x, -damping, step, x);
      return vectors.dot(r, x);
    },
  };
}
