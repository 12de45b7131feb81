// A second solve, whose solution g is random and known. It has a part along every eigenvector, so its error shows the
// small eigenvalues of M⁻¹·A that the user's b does not excite, and what is left of it in the end is a null vector.
import type { Preconditioner, SolverOptions } from "@ichol/core";
import { seededRandom } from "@ichol/core/internal";
import type { KrylovResult } from "@ichol/krylov";
import { acceptance, type AcceptanceTest, bindOperator, bindPreconditioner } from "@ichol/krylov/internal";
import { vectorsOf, withWorkspace } from "@ichol/wasm/internal";
import type { Equations } from "./equations.js";
import { norm } from "./null-space.js";
import { isNullVector } from "./null-vectors.js";
import type { System } from "./system.js";

/** Runs a solver with the preconditioner that is to be tested. */
export type Run = (b: Float64Array, options: SolverOptions) => KrylovResult;

export interface Probe {
  /** The magnitude of the eigenvalue of M⁻¹·A that is nearest to zero, if the solve has found g. */
  readonly smallest?: number;
  /** If it has not: g less the best x. */
  readonly remainder?: Float64Array;
}

/**
 * At a unit diagonal, the part of g along an eigenvector is about 1, and the error must fall below this. An eigenvector
 * along which g happens to have less goes unnoticed, so this is also about the chance of that.
 */
export const probeTolerances = { usual: 2e-4, verified: 1e-5 };

/** About ‖Â‖∞ at a unit diagonal. */
const typicalRowNorm = 3;

/** The relative residual at which the error is first looked at. */
const firstLook = 1e-4;

/** Entries of either sign, whose magnitudes are from a half to one and a half. */
function randomVector(n: number, seed: number): Float64Array {
  const [random, v] = [seededRandom(seed), new Float64Array(n)];
  for (let i = 0; i < n; i++) {
    const fraction = random() - 0.5;
    v[i] = 2 * fraction + Math.sign(fraction) / 2;
  }
  return v;
}

/** The condition of A at a unit diagonal, as its complete factor M shows it on a random residual. */
export function estimateCondition(equations: Equations, M: Preconditioner): number {
  return withWorkspace((workspace) => {
    const { n } = equations;
    const [roots, residual] = [equations.roots(), randomVector(n, 1)];
    for (let i = 0; i < n; i++) residual[i] *= roots[i];
    const e = workspace.doubles(n);
    if (!Number.isFinite(bindPreconditioner(workspace, M, n)(workspace.put(residual), e))) return Infinity;
    return Math.max(typicalRowNorm * equations.sizesOf(e)[1], 1);
  });
}

function product({ A }: System, x: Float64Array): Float64Array {
  return withWorkspace((workspace) => {
    const y = workspace.doubles(A.n);
    bindOperator(workspace, A)(workspace.put(x), y);
    return workspace.f64(y, A.n).slice();
  });
}

/** The Ritz value nearest to zero, if the solver gives any. */
export function smallestRitzValue({ eigenvalues, condition }: KrylovResult): number | undefined {
  return eigenvalues && condition && Math.max(-eigenvalues.smallest, eigenvalues.largest) / condition;
}

export function probe(system: System, run: Run, tolerance: number): Probe {
  const { A, equations, nullSpace } = system;
  const roots = equations?.roots() ?? new Float64Array(A.n).fill(1);
  const scaledNullSpace = nullSpace.weighted(roots);
  const g = randomVector(A.n, 1 + nullSpace.dimension).map((value, i) => value / roots[i]);
  const scaled = new Float64Array(A.n);
  /** ‖u − v‖₂ at a unit diagonal, without its part in the null space. */
  const distance = (u: Float64Array, v?: Float64Array): number => {
    for (let i = 0; i < scaled.length; i++) scaled[i] = roots[i] * (v ? u[i] - v[i] : u[i]);
    scaledNullSpace.project(scaled);
    return norm(scaled);
  };

  let [leastRatio, lastCorrection] = [Infinity, Infinity];
  const test: AcceptanceTest = ({ workspace, n }, _, M) => ({
    miss: (x, r) =>
      withWorkspace((scratch) => {
        const z = scratch.doubles(n);
        equations?.clearRounding(x, equations.sizesOf(x), r, 0);
        if (M) M(r, z);
        else vectorsOf(scratch, n).copy(r, z);
        const error = distance(g, workspace.f64(x, n));
        lastCorrection = distance(workspace.f64(z, n));
        // An error that is only rounding says nothing of the eigenvalues.
        if (error > tolerance) leastRatio = Math.min(leastRatio, lastCorrection / error);
        return error / tolerance;
      }),
  });
  const result = run(product(system, g), { rtol: firstLook, [acceptance]: test } as SolverOptions);
  if (distance(g, result.x) > tolerance) return { remainder: g.map((value, i) => value - result.x[i]) };
  // An eigenvector's part of g was resolved only once the correction fell below its eigenvalue.
  return {
    smallest: Math.min(leastRatio, smallestRitzValue(result) ?? Math.min(Math.max(lastCorrection, tolerance ** 2), 1)),
  };
}

/** The null vector that is left of a probe's remainder once a solver has removed all that it can, if any is. */
export function nullVectorIn(system: System, run: Run, remainder: Float64Array): Float64Array | undefined {
  const { A, nullSpace } = system;
  let v = remainder;
  for (let pass = 0; pass < 3 && "values" in A; pass++) {
    nullSpace.project(v);
    if (isNullVector(A, v)) return v;
    const { x } = run(product(system, v), { rtol: 1e-5 });
    v = v.map((value, i) => value - x[i]);
  }
  return undefined;
}
