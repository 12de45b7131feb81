import type { ErrorCode, MatrixKind, SymmetricMatrix } from "@ichol/core";
import type { FullSurvey } from "@ichol/model/internal";
import { entriesOf } from "@ichol/sparse/internal";
import type { Settings } from "../options/settings.js";
import { type Candidate, candidatesFor, isComplete, lastResort } from "./candidates.js";
import { decide, type Event, type Progress } from "./policy.js";

/** A decision of the policy, after the analyses that it asked for. */
export type Verdict =
  | { readonly action: "stay" | "stop" }
  | { readonly action: "switch"; readonly to: Candidate; readonly remaining?: number; readonly skipsTrial?: boolean };

function needsAnalysis({ method, analysis }: Candidate): boolean {
  return method.analyze !== undefined && !analysis;
}

/** The candidates that are left for one matrix. It asks the policy which comes next, and builds none. */
export class CandidateList {
  /** The survey's, until solving shows that the matrix is indefinite. */
  kind: MatrixKind;
  /** The candidates that are stronger than any that has been tried, in ascending strength. */
  untried: readonly Candidate[];
  /** The candidates that could not be made, until a solve takes them for its log. */
  readonly failures: { readonly candidate: Candidate; readonly cause: ErrorCode }[] = [];
  /** The candidates that were passed over for a stronger one. They are tried if that fails and is not exact. */
  private skipped: readonly Candidate[] = [];

  /** `timed` runs each analysis, so that it counts as set-up. */
  constructor(
    private readonly A: SymmetricMatrix,
    private readonly survey: FullSurvey,
    private readonly settings: Settings,
    private readonly timed: <Result>(task: () => Result) => Result,
  ) {
    this.kind = survey.kind;
    this.untried = candidatesFor(A, survey, settings);
  }

  /** What to start with, for so many right-hand sides. */
  first(maySkipTrial: boolean, solves: number): Verdict {
    return this.consult({ type: "start", maySkipTrial }, solves);
  }

  /** Whether to go on with the preconditioner in use. */
  review(progress: Omit<Progress, "type">, solves: number): Verdict {
    return this.consult({ type: "progress", ...progress }, solves);
  }

  /** The candidate to turn to when the `last` has failed, however much it costs. */
  after(last: Candidate | undefined, solves: number): Candidate | undefined {
    const verdict = this.consult({ type: "failure" }, solves);
    if (verdict.action === "switch") return verdict.to;
    return last && isComplete(last) && last.estimate.revealsError ? undefined : this.skipped.at(-1);
  }

  /** The candidate to turn to when the error of x must be estimated after all. */
  toRevealError(solves: number): Candidate | undefined {
    const verdict = this.consult({ type: "failure" }, solves, true);
    return verdict.action === "switch" && verdict.to.estimate.revealsError ? verdict.to : undefined;
  }

  /** What to build after a candidate could not be made. An exact factor that breaks down shows that A is indefinite. */
  afterFailure(failed: Candidate, cause: ErrorCode): Candidate | undefined {
    this.failures.push({ candidate: failed, cause });
    const isExact = isComplete(failed) && !failed.hasStandIn;
    if (isExact && cause === "breakdown" && this.kind !== "indefinite") {
      this.kind = "indefinite";
      return failed;
    }
    const isOther = (candidate: Candidate): boolean => candidate !== failed;
    [this.untried, this.skipped] = [this.untried.filter(isOther), this.skipped.filter(isOther)];
    return this.after(undefined, 1);
  }

  /** What to start with if the policy has no choice. */
  fallback(): Candidate {
    return this.untried.find(({ isOnly }) => isOnly) ?? this.lastResort();
  }

  lastResort(): Candidate {
    return lastResort(this.A, this.settings, this.kind);
  }

  /** The candidate after all of its analysis, if it needs one. */
  analyzed(candidate: Candidate): Candidate {
    return needsAnalysis(candidate) ? this.analyzed(this.analyzeFurther(candidate)) : candidate;
  }

  /** Takes a candidate that has been built off the lists, and marks the weaker ones as skipped. */
  passOver(built: Candidate): void {
    const index = this.untried.indexOf(built);
    const weaker = this.untried.slice(0, Math.max(index, 0)).filter((candidate) => !isComplete(candidate));
    this.skipped = [...this.skipped.filter((candidate) => candidate !== built), ...weaker];
    this.untried = this.untried.slice(index + 1);
  }

  /** Puts the results of the next part of a candidate's analysis in its place. Returns the last, which needs no stand-in. */
  private analyzeFurther(candidate: Candidate): Candidate {
    const { method, options, finishAnalysis } = candidate;
    const found = this.timed(() => finishAnalysis?.() ?? method.analyze?.(this.A, options, this.survey)) ?? [];
    const results: Candidate[] =
      "finish" in found
        ? [{ ...candidate, estimate: found.estimate, finishAnalysis: () => found.finish() }]
        : found.map((analysis, k) => ({
            ...candidate,
            analysis,
            estimate: analysis.estimate,
            hasStandIn: k < found.length - 1,
          }));
    this.untried = this.untried.flatMap((other) => (other === candidate ? results : [other]));
    return results[results.length - 1];
  }

  private consult(event: Event, solves: number, needsEstimate = this.survey.hasWeakHold): Verdict {
    const { A, kind } = this;
    const { meanHold, dominance, hasHubs } = this.survey;
    const [n, entries, maxMemory] = [A.n, entriesOf(A), this.settings.budget.bytes];
    for (;;) {
      const untried = this.untried.map((candidate) => ({ ...candidate.estimate, isGuess: needsAnalysis(candidate) }));
      const state = { kind, meanHold, dominance, hasHubs, n, entries, maxMemory, untried, solves, needsEstimate };
      const decision = decide(state, event);
      if (decision.action === "switch") return { ...decision, to: this.untried[decision.index] };
      if (decision.action !== "analyze") return decision;
      this.analyzeFurther(this.untried[decision.index]);
    }
  }
}
