// Solving with a complete factor: iterative refinement (Skeel 1980), and the error that rounding leaves.
import { type GeneralAssessment, type GeneralGoal, noisyResidual, type NullSpace } from "@ichol/accuracy/internal";
import type { Preconditioner, SolverOptions, Status } from "@ichol/core";
import type { KrylovResult } from "@ichol/krylov";
import { bindPreconditioner } from "@ichol/krylov/internal";
import { vectorsOf, withWorkspace } from "@ichol/wasm/internal";

/** Refinement ends when each equation holds to this part of its own terms. */
const refined = 1e-13;

/** Each step gains a digit or more, unless the matrix is singular to rounding. */
const mostSteps = 20;

/** An estimate below this is far from any limit, even if chance has made it much too low. */
const clearlySmall = 1e-9;

/** M⁻¹·r, added to x if that is given, without its part in the null space. It may have overflowed. */
export function correction(M: Preconditioner, nullSpace: NullSpace, r: Float64Array, x?: Float64Array): Float64Array {
  const e = withWorkspace((workspace) => {
    const z = workspace.doubles(r.length);
    bindPreconditioner(workspace, M, r.length)(workspace.put(r), z);
    if (x) vectorsOf(workspace, r.length).combine(1, workspace.put(x), 1, z, z);
    return workspace.f64(z, r.length).slice();
  });
  nullSpace.project(e);
  return e;
}

/** Corrects x by M⁻¹·r for as long as that gains something. The status says only why it stopped. */
export function refine(
  goal: GeneralGoal,
  M: Preconditioner,
  nullSpace: NullSpace,
  { x0, maxIterations = Infinity, onIteration }: SolverOptions,
): { result: KrylovResult; assessment: GeneralAssessment } {
  const start = x0 ? Float64Array.from(x0) : new Float64Array(goal.b.length);
  nullSpace.project(start);
  let best = goal.assess(start);
  const history = [best.relativeResidual];
  let status: Status = "stagnated";
  for (let gains = true; gains && !(best.termwiseError <= refined && best.meetsResidual && best.meetsRows);) {
    if (history.length > maxIterations) {
      status = "max-iterations";
      break;
    }
    const next = goal.assess(correction(M, nullSpace, best.r, best.x));
    if (!Number.isFinite(next.backwardError + next.relativeResidual)) {
      status = "breakdown";
      break;
    }
    const ratio = (error: "termwiseError" | "backwardError" | "relativeResidual"): number => next[error] / best[error];
    gains =
      history.length === 1 ||
      (ratio("backwardError") < 2 &&
        Math.min(ratio("termwiseError"), ratio("backwardError"), ratio("relativeResidual")) < 0.5);
    if (gains) best = next;
    const iteration = history.push(best.relativeResidual) - 1;
    if (onIteration?.({ iteration, relativeResidual: best.relativeResidual }) === false)
      [status, gains] = ["aborted", false];
    if (iteration >= mostSteps) break;
  }
  const { x, relativeResidual } = best;
  const iterations = history.length - 1;
  return {
    result: { x, status, relativeResidual, iterations, history: Float64Array.from(history), threads: 1 },
    assessment: best,
  };
}

/** The relative error of x: the correction for its residual, and for the rounding errors that this may hide. */
export function errorByFactor(
  goal: GeneralGoal,
  M: Preconditioner,
  nullSpace: NullSpace,
  assessment: GeneralAssessment,
): number {
  const sample = (seed: number): number =>
    goal.relativeError(correction(M, nullSpace, noisyResidual(assessment, seed)), assessment.x);
  const first = sample(1);
  return first < clearlySmall ? first : Math.max(first, sample(2), sample(3));
}
