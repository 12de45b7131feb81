// One preconditioner's turn at a right-hand side, and the verdict on its x.
import { acceptableError, defaultRtol, type GeneralAssessment, GeneralGoal, NullSpace } from "@ichol/accuracy/internal";
import type { Preconditioner, SparseMatrix, Status } from "@ichol/core";
import type { KrylovResult } from "@ichol/krylov";
import { columnScales, RealFactor } from "@ichol/lu/internal";
import { generalOperator } from "@ichol/sparse/internal";
import type { RunOptions } from "../options/types.js";
import type { AttemptLog } from "../run/attempt-log.js";
import { runSolver } from "../run/solver.js";
import { solverNamed } from "../solvers.js";
import type { Candidate } from "./candidates.js";
import { correction, errorByFactor, refine } from "./direct.js";
import { aimAt, errorAlongConstant, errorBySolving, type Errors, type Run } from "./iterative.js";
import type { GeneralSettings } from "./settings.js";
import { aboutContradiction, nullSpaceOf } from "./singular.js";

export interface Verdict {
  readonly result: KrylovResult;
  readonly status: Status;
  readonly assessment: GeneralAssessment;
  readonly estimatedError?: number;
  /** Whether x is converged only by its residuals, where evidence about its error was wanted. */
  readonly lacksEvidence?: boolean;
  /** Whether that is because the tolerance was too loose to pay for a second solve. */
  readonly isUnchecked?: boolean;
  readonly advice?: string;
}

/** An error that is still too large after so many lower targets will not fall. */
const mostLowerings = 2;

/** A solve whose iterations times the entries of A are no more than this takes a few milliseconds. */
const negligibleWork = 5e5;

function judge(
  { tolerances }: GeneralGoal,
  result: KrylovResult,
  assessment: GeneralAssessment,
  estimatedError?: number,
  limit = tolerances.errorLimit,
): Verdict {
  const needsEvidence = tolerances.needsEvidence(assessment.relativeResidual);
  const isTrusted = !needsEvidence || (estimatedError === undefined ? !tolerances.verifies : estimatedError <= limit);
  const isConverged =
    (assessment.meetsResidual && assessment.meetsRows && isTrusted) ||
    (tolerances.isAsGoodAsDoubles(assessment) && (estimatedError ?? 1) <= acceptableError);
  const status = isConverged ? "converged" : result.status === "converged" ? "stagnated" : result.status;
  return {
    result,
    status,
    assessment,
    estimatedError,
    lacksEvidence: isConverged && needsEvidence && estimatedError === undefined,
  };
}

/** A candidate with its preconditioner made. */
export class Built {
  readonly nullSpace: NullSpace;
  readonly complete?: RealFactor;
  private readonly units: Float64Array;
  private outsideRange?: NullSpace;

  constructor(
    private readonly A: SparseMatrix,
    private readonly settings: GeneralSettings,
    readonly candidate: Candidate,
    readonly M: Preconditioner | undefined,
  ) {
    const own = M instanceof RealFactor && M.n === A.rows ? M : undefined;
    this.complete = candidate.solver ? undefined : own;
    this.units = own ? columnScales(own.decomposition) : new Float64Array(A.rows).fill(1);
    this.nullSpace = this.complete?.exact === false ? nullSpaceOf(this.complete, false) : NullSpace.of(A.rows);
  }

  attempt(b: Float64Array, run: RunOptions, log: AttemptLog): Verdict {
    const goal = new GeneralGoal(this.A, this.units, b, run);
    const { complete } = this;
    if (!complete) return this.iterate(goal, run, log);
    const verdict = this.solveCompletely(complete, goal, run, log);
    if (complete.exact || (verdict.status !== "stagnated" && verdict.status !== "breakdown")) return verdict;

    const solvable = b.slice();
    (this.outsideRange ??= nullSpaceOf(complete, true)).project(solvable);
    const nearest = this.solveCompletely(complete, new GeneralGoal(this.A, this.units, solvable, run), run, log);
    const again = judge(goal, nearest.result, goal.assess(nearest.result.x), nearest.estimatedError);
    const { meetsResidual, meetsRows } = again.assessment;
    if (again.status === "converged" || (meetsResidual && meetsRows) || solvable.every((value, i) => value === b[i]))
      return again;
    return {
      ...again,
      status: "inconsistent",
      estimatedError: undefined,
      advice: aboutContradiction(b, solvable, complete, this.outsideRange),
    };
  }

  private get solverName(): string {
    return this.settings.solver?.name ?? this.candidate.solver ?? "refinement";
  }

  private readonly run: Run = (b, options) => {
    const solver = this.settings.solver ?? solverNamed(this.candidate.solver ?? "gmres");
    return runSolver(solver, generalOperator(this.A), b, { ...options, preconditioner: this.M }, this.settings);
  };

  private solveCompletely(M: RealFactor, goal: GeneralGoal, run: RunOptions, log: AttemptLog): Verdict {
    const options = log.nextOptions(M, run.x0);
    const refined = this.settings.solver ? undefined : refine(goal, M, this.nullSpace, options);
    const result = refined?.result ?? this.run(goal.b, { ...aimAt(goal, 1, run.x0), ...options });
    if (!refined) this.nullSpace.project(result.x);
    const assessment = refined?.assessment ?? goal.assess(result.x);
    const verdict = judge(goal, result, assessment, errorByFactor(goal, M, this.nullSpace, assessment));
    log.add(this.candidate, this.solverName, verdict.status, result);
    return verdict;
  }

  /** Solves, estimates the error, and aims lower while that is too large. */
  private iterate(goal: GeneralGoal, run: RunOptions, log: AttemptLog): Verdict {
    const { residual, errorAim, errorLimit, boundLimit } = goal.tolerances;
    const { patience = Infinity } = this.candidate;
    for (let [lowerings, factor, x0] = [0, 1, run.x0]; ; lowerings++) {
      const options = { ...aimAt(goal, factor, run.x0), ...log.nextOptions(this.M, x0) };
      const result = this.run(goal.b, { ...options, maxIterations: Math.min(log.iterationsLeft, patience) });
      const assessment = goal.assess(result.x);
      const found =
        result.status === "aborted" ? undefined : this.errorsOf(goal, assessment, log.iterations + result.iterations);
      const errors = found === "unchecked" ? undefined : found;
      const limit = errors?.isBound ? boundLimit : errorLimit;
      // An overall error that is small proves nothing while the local one is large.
      const isUnknown = !errors || (errors.overall <= limit && errors.local > limit);
      const verdict = judge(goal, result, assessment, isUnknown ? undefined : errors.overall, limit);
      log.add(this.candidate, this.solverName, verdict.status, result);
      if (!errors || errors.local <= limit || result.status !== "converged" || lowerings === mostLowerings)
        return { ...verdict, isUnchecked: found === "unchecked" };
      factor = (Math.min(factor, assessment.relativeResidual / residual) * errorAim) / errors.local;
      x0 = result.x;
    }
  }

  /** The errors of an x that needs only evidence to be converged. Without `verify` they may cost a few times its iterations. */
  private errorsOf(
    goal: GeneralGoal,
    assessment: GeneralAssessment,
    iterations: number,
  ): Errors | "unchecked" | undefined {
    const { tolerances } = goal;
    const isNear = (assessment.meetsResidual && assessment.meetsRows) || tolerances.isAsGoodAsDoubles(assessment);
    if (!isNear || !tolerances.needsEvidence(assessment.relativeResidual)) return undefined;
    const bound = assessment.meetsResidual ? goal.errorBound(assessment) : undefined;
    if (bound !== undefined) return { overall: bound, local: bound, isBound: true };
    if (this.mayGoUnchecked(goal, assessment, iterations)) return "unchecked";
    const maxIterations =
      tolerances.verifies && this.candidate.patience === undefined ? undefined : 3 * iterations + 100;
    const run: Run = (b, options) => this.run(b, { ...options, maxIterations });
    if (!tolerances.verifies || assessment.x.some(Boolean)) return errorBySolving(goal, run, assessment);
    // x = 0 gives the noise no size, so another x stands in to show whether A is regular.
    const errors = errorBySolving(goal, run, { ...goal.assess(goal.units), r: assessment.r });
    return errors && errors.local <= tolerances.errorLimit ? { overall: 0, local: 0 } : undefined;
  }

  /**
   * A loose tolerance pays for a second solve only if that costs next to nothing, or something hints at a large error.
   * Complex matrices get it in any case, since they are mostly those of waves, and indefinite.
   */
  private mayGoUnchecked(goal: GeneralGoal, assessment: GeneralAssessment, iterations: number): boolean {
    const { rtol, verifies, errorAim } = goal.tolerances;
    if (rtol <= defaultRtol || verifies || this.settings.isRealForm || !this.M) return false;
    if (iterations * this.A.values.length <= negligibleWork) return false;
    const byPreconditioner = goal.relativeError(correction(this.M, this.nullSpace, assessment.r), assessment.x);
    return byPreconditioner <= errorAim && errorAlongConstant(goal, assessment) <= errorAim;
  }
}
