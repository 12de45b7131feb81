// Solving with a complete factor: iterative refinement (Skeel 1980), and the error that rounding leaves.
import type { GeneralAssessment, GeneralGoal, NullSpace } from "@ichol/accuracy/internal";
import type { Preconditioner, SolverOptions, Status } from "@ichol/core";
import { seededRandom } from "@ichol/core/internal";
import type { KrylovResult } from "@ichol/krylov";
import { bindPreconditioner } from "@ichol/krylov/internal";
import { withWorkspace } from "@ichol/wasm/internal";

/** Refinement ends when each equation holds to this part of its own terms. */
const refined = 1e-13;

/** Each step gains a digit or more, unless the matrix is singular to rounding. */
const mostSteps = 20;

/** An estimate below this is far from any limit, even if chance has made it much too low. */
const clearlySmall = 1e-9;

/** M⁻¹·r without its part in the null space. It may have overflowed. */
export function correction(M: Preconditioner, nullSpace: NullSpace, r: Float64Array): Float64Array {
  const e = withWorkspace((workspace) => {
    const z = workspace.doubles(r.length);
    bindPreconditioner(workspace, M, r.length)(workspace.put(r), z);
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
    const x = correction(M, nullSpace, best.r);
    for (let i = 0; i < x.length; i++) x[i] += best.x[i];
    const next = goal.assess(x);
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
  { x, r, terms }: GeneralAssessment,
): number {
  const random = seededRandom(1);
  const sample = (): number => {
    const noisy = new Float64Array(r.length);
    for (let i = 0; i < r.length; i++) noisy[i] = r[i] + Number.EPSILON * terms[i] * (2 * random() - 1);
    return goal.relativeError(correction(M, nullSpace, noisy), x);
  };
  const first = sample();
  return first < clearlySmall ? first : Math.max(first, sample(), sample());
}
