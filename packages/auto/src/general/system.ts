// A matrix that is not symmetric, with the preconditioner that has been reached for it.
import { mostNullVectors } from "@ichol/accuracy/internal";
import { IcholError, type Preconditioner, type PreconditionerSummary, type SparseMatrix } from "@ichol/core";
import { RealFactor } from "@ichol/lu/internal";
import { release } from "@ichol/wasm/internal";
import { advise } from "../advice.js";
import type { RunOptions } from "../options/types.js";
import { type Outcome, summarize } from "../result.js";
import { AttemptLog } from "../run/attempt-log.js";
import { Built, type Verdict } from "./attempt.js";
import { type Candidate, candidatesFor } from "./candidates.js";
import type { GeneralSettings } from "./settings.js";

function isLackOfRoom(error: unknown): error is IcholError {
  return error instanceof IcholError && ["limit-exceeded", "out-of-memory", "breakdown"].includes(error.code);
}

function notesOn(verdict: Verdict, { M, nullSpace }: Built): string[] {
  const { status, assessment, estimatedError, lacksEvidence, isUnchecked } = verdict;
  const [residual, error] = [assessment.relativeResidual, estimatedError].map((figure) => figure?.toExponential(1));
  const isConverged = status === "converged";
  return [
    ...(M instanceof RealFactor ? M.notes : []),
    isConverged &&
      nullSpace.dimension > 0 &&
      "x is not unique. This one has no part in the null vectors that are known.",
    isConverged &&
      !assessment.meetsResidual &&
      `The relative residual is ${residual}, which is as small as doubles allow here. The relative error of x is estimated at ${error}.`,
    lacksEvidence &&
      (isUnchecked
        ? 'The equations are satisfied, but the error is unknown. "verify" estimates it by a second solve.'
        : "The error of x is unknown, since a second solve could not show that it is small. The matrix may be nearly singular."),
  ].filter((note) => typeof note === "string");
}

export class GeneralSystem {
  /** The time that making preconditioners has taken. */
  setupMs = 0;
  private readonly candidates: readonly Candidate[];
  private index: number;
  private built: Built;
  /** The candidates that could not be made, and why, until a solve has reported them. */
  private readonly failures: [Candidate, string][] = [];

  /** `solves` right-hand sides are expected. A system of `earlier` values gives its choice, and what its factor can. */
  constructor(
    private readonly A: SparseMatrix,
    private readonly settings: GeneralSettings,
    solves: number,
    earlier?: GeneralSystem,
  ) {
    this.candidates = candidatesFor(A, settings, solves);
    this.index = earlier?.index ?? 0;
    this.built = this.build(earlier?.built.complete);
  }

  get summary(): PreconditionerSummary {
    return summarize(this.built.M, this.built.candidate.name, this.settings.tuning);
  }

  solve(b: Float64Array, run: RunOptions): Outcome {
    const log = new AttemptLog(b.length, run);
    for (;;) {
      for (const [candidate, cause] of this.failures.splice(0)) log.addFailure(candidate, cause, 1);
      const verdict = this.built.attempt(b, b.some(Boolean) ? run : { ...run, x0: undefined }, log);
      const isDone =
        verdict.status === "converged" ? !verdict.lacksEvidence || verdict.isUnchecked : verdict.status === "aborted";
      // Only a candidate with limited patience has stronger ones behind it.
      if (isDone || this.built.candidate.patience === undefined || log.iterationsLeft === 0)
        return this.conclude(verdict, log);
      this.index++;
      this.built = this.build();
    }
  }

  release(): void {
    if (this.built.M && !this.settings.preconditioner) release(this.built.M);
  }

  /** The first candidate from `index` on that can be made. */
  private build(earlier?: Preconditioner): Built {
    const begun = performance.now();
    for (; ; this.index++, earlier = undefined) {
      const candidate = this.candidates[this.index];
      try {
        const M = candidate.make(earlier);
        if (M === false) continue;
        const built = new Built(this.A, this.settings, candidate, M);
        this.setupMs += performance.now() - begun;
        return built;
      } catch (error) {
        if (!isLackOfRoom(error) || this.index === this.candidates.length - 1) throw error;
        this.failures.push([candidate, error.message]);
      }
    }
  }

  private conclude(verdict: Verdict, log: AttemptLog): Outcome {
    const { status, assessment, estimatedError } = verdict;
    const { nullSpace, complete } = this.built;
    const conclusion = {
      status,
      relativeResidual: assessment.relativeResidual,
      backwardError: assessment.backwardError,
      ...(estimatedError !== undefined && { estimatedError }),
      nullVectors: nullSpace.vectors(mostNullVectors),
      nullity: (this.settings.isRealForm ? 2 : 1) * (complete?.decomposition.zeroPivots.length ?? 0),
      notes: notesOn(verdict, this.built),
    };
    const outcome = log.conclude(verdict.result, conclusion, this.summary, []);
    return status === "converged" ? outcome : { ...outcome, advice: verdict.advice ?? this.advise(outcome, verdict) };
  }

  private advise(outcome: Outcome, { assessment, estimatedError = 0, status }: Verdict): string {
    const { complete } = this.built;
    if (status === "aborted" || status === "max-iterations" || !complete) return advise(outcome, assessment);
    if (status === "breakdown")
      return "The solution overflows. Scale b down, and check that the matrix is not nearly singular.";
    if (estimatedError <= 1e-4) return advise(outcome, assessment);
    return (
      `The relative error of x is estimated at ${estimatedError.toExponential(1)}, and doubles allow little better: the matrix is ` +
      "nearly singular. Look for a part that is only weakly connected, or for equations that are nearly the same."
    );
  }
}
