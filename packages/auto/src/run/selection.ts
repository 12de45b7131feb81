import { type ErrorCode, type Factor, IcholError, type PreconditionerSummary, type SymmetricMatrix } from "@ichol/core";
import { isOtherPattern } from "@ichol/factor/internal";
import { type FullSurvey, type Model, modelOf, survey } from "@ichol/model/internal";
import { entriesOf } from "@ichol/sparse/internal";
import { NullSpace, requireNullVectors } from "@ichol/accuracy/internal";
import { freeMotions, withPivotVectors } from "../accuracy/null-vectors.js";
import { CandidateList } from "../choice/candidate-list.js";
import type { Candidate } from "../choice/candidates.js";
import { hasMethod } from "../options/names.js";
import type { Settings } from "../options/settings.js";
import { build, type BuiltPreconditioner, free, repairedPivots, toBuilt } from "./build.js";

function hasCode(error: unknown, ...codes: ErrorCode[]): error is IcholError {
  return error instanceof IcholError && codes.includes(error.code);
}

function isSameKind(before: FullSurvey, now: FullSurvey): boolean {
  return before.kind === now.kind && before.constraints === now.constraints;
}

/** What is known of one matrix, and the preconditioner in use. It carries out the policy's decisions. */
export class Selection {
  readonly A: SymmetricMatrix;
  readonly settings: Settings;
  readonly model: Model;
  readonly survey: FullSurvey;
  readonly candidates: CandidateList;
  #nullSpace: NullSpace;
  #current?: BuiltPreconditioner;
  #notes: readonly string[] = [];
  /** The candidate that was in use when a switch ended in an error. A prepared solver starts again from it. */
  #interrupted?: Candidate;
  #setupMs = 0;
  /** How many solves are using the preconditioner. A callback can start another, so it must not be freed before this is 0. */
  #users = 0;

  constructor(A: SymmetricMatrix, settings: Settings) {
    const start = performance.now();
    this.A = A;
    this.settings = settings;
    this.model = modelOf(A, settings.model);
    const findsPieces = settings.run.stopping !== "residual";
    this.survey = survey(this.model, findsPieces);
    requireNullVectors(A, settings.nullVectors);
    this.#nullSpace = NullSpace.of(this.survey.floating).with([
      ...settings.nullVectors,
      ...(findsPieces ? freeMotions(this.model) : []),
    ]);
    this.candidates = new CandidateList(A, this.survey, settings, (task) => this.#timed(task));
    this.#setupMs += performance.now() - start;
  }

  /** What is known of the null space. A complete factor may add to it. */
  get nullSpace(): NullSpace {
    return this.#nullSpace;
  }

  /** What every result with this selection should say. */
  get notes(): readonly string[] {
    return this.#notes;
  }

  /** What the preconditioner in use says about itself. */
  get summary(): PreconditionerSummary | undefined {
    return this.#current?.summary;
  }

  /** The time spent on anything but iterating. It is reported, and decides nothing. */
  get setupMs(): number {
    return this.#setupMs;
  }

  /** The preconditioner in use. If there is none yet, this builds the first, for so many right-hand sides. */
  current(solves = 1): BuiltPreconditioner {
    if (!this.#current && this.#interrupted) return this.switchTo(this.#interrupted);
    for (let maySkipTrial = true; !this.#current; maySkipTrial = false) {
      const verdict = this.candidates.first(maySkipTrial, solves);
      if (verdict.action !== "switch") return this.switchTo(this.candidates.fallback());
      if (!verdict.skipsTrial) return this.switchTo(verdict.to);
      this.#buildIfSound(verdict.to);
    }
    return this.#current;
  }

  /** The candidate to turn to when the one in use has failed, however much it costs. */
  next(solves = 1): Candidate | undefined {
    return this.candidates.after(this.#current?.candidate, solves);
  }

  /** Whether the preconditioner can stay after A's values have changed in place: neither they nor the old ones need special care. */
  suitsNewValues(): boolean {
    const [before, now] = [
      this.survey,
      survey(this.model.withValues(this.A), this.settings.run.stopping !== "residual"),
    ];
    const needsCare = this.#nullSpace.dimension > 0 || before.hasWeakHold || now.floating || now.hasWeakHold;
    return !needsCare && isSameKind(before, now);
  }

  /** Whether a complete factor has more repaired pivots than the known null vectors account for. */
  hasUnexplainedPivots(built: BuiltPreconditioner): boolean {
    return repairedPivots(built) > this.#nullSpace.dimension;
  }

  /** Whether a region of a network is held so weakly that the complete factor found it floating, so that doubles cannot place it. */
  hasLostHold(built: BuiltPreconditioner): boolean {
    return this.survey.isNetwork && this.survey.hasWeakHold && this.hasUnexplainedPivots(built);
  }

  revealsError(built: BuiltPreconditioner): boolean {
    return Boolean(built.candidate.estimate.revealsError) && !this.hasUnexplainedPivots(built);
  }

  /** Records that the matrix is indefinite. A complete factor is made again, with pivots of either sign. */
  markIndefinite(): BuiltPreconditioner {
    const current = this.current();
    this.candidates.kind = "indefinite";
    return current.candidate.analysis ? this.switchTo(current.candidate) : current;
  }

  /** Builds a candidate, or if that fails the next one, in the place of the preconditioner in use. */
  switchTo(target: Candidate): BuiltPreconditioner {
    const { candidates } = this;
    const [previous, { untried }] = [this.#current?.candidate, candidates];
    this.release();
    try {
      for (let candidate = target; ;) {
        try {
          candidate = candidates.analyzed(candidate);
          this.#current = this.#build(candidate);
          candidates.passOver(candidate);
          return this.#current;
        } catch (error) {
          const mayGoOn = candidate !== previous && !candidate.isOnly;
          if (!mayGoOn || !hasCode(error, "breakdown", "out-of-memory", "limit-exceeded")) throw error;
          candidate = candidates.afterFailure(candidate, error.code) ?? previous ?? candidates.lastResort();
        }
      }
    } finally {
      if (!this.#current) [candidates.untried, this.#interrupted] = [untried, previous ?? this.#interrupted];
    }
  }

  /** Makes another selection's preconditioner for this one's values, without repeating its ordering or analysis. */
  inherit(earlier: Selection): void {
    let hasGained = entriesOf(this.A) > entriesOf(earlier.A);
    try {
      this.#refactor(earlier);
    } catch (error) {
      if (isOtherPattern(error)) hasGained = true;
      else if (!hasCode(error, "breakdown", "unsupported")) throw error;
    }
    if (hasGained && !this.#current)
      this.#notes = ["The matrix has entries that the earlier one lacked, so the set-up started anew."];
  }

  #refactor(earlier: Selection): void {
    const { candidate: old, M } = earlier.#current ?? {};
    const [before, now] = [earlier.survey, this.survey];
    if (!old || !M || !isSameKind(before, now)) return;
    if (now.hasWeakHold && !before.hasWeakHold && !old.isOnly && !old.estimate.revealsError) return;
    const { method, estimate } = old;
    const same = this.candidates.untried.find(
      (other) => other.method === method && other.estimate.strength === estimate.strength,
    );
    if (!same) return;
    const refactor = (): unknown => {
      if (method.refactor) return method.refactor(M, this.A);
      return hasMethod<Factor>(M, "refactor") ? M.refactor(this.A) : method.factor(this.A, same.options);
    };
    const candidate = { ...same, estimate, hasStandIn: old.hasStandIn };
    this.#current = this.#timed(() => this.#learnFrom(toBuilt(candidate, refactor(), this.settings)));
    this.candidates.kind = earlier.candidates.kind;
    this.candidates.passOver(same);
    if (old.hasStandIn) this.candidates.untried = [same, ...this.candidates.untried];
  }

  /** Runs a solver, during which no preconditioner is freed. */
  using<Result>(run: () => Result): Result {
    this.#users++;
    try {
      return run();
    } finally {
      this.#users--;
    }
  }

  /** Lets go of the preconditioner in use. It is freed at once, unless a solver or a user's plugin may still have it. */
  release(): void {
    if (this.#current && this.#users === 0 && !this.settings.solver?.isPlugin) free(this.#current);
    this.#current = undefined;
  }

  /**
   * Starts with a complete factor that is very cheap, unless its pivots show that the matrix is nearly singular or indefinite.
   * Then the weaker candidates come first after all, since they find a smaller x.
   */
  #buildIfSound(candidate: Candidate): void {
    const known = this.#nullSpace;
    try {
      this.#current = this.#build(candidate);
      if (this.hasUnexplainedPivots(this.#current)) {
        this.release();
        this.#nullSpace = known;
      }
    } catch (error) {
      if (!hasCode(error, "breakdown")) throw error;
    }
    if (this.#current) this.candidates.passOver(candidate);
    else this.candidates.failures.push({ candidate, cause: "breakdown" });
  }

  #build(candidate: Candidate): BuiltPreconditioner {
    return this.#timed(() => this.#learnFrom(build(this.A, candidate, this.candidates.kind, this.settings)));
  }

  /** Takes the null vectors that a factor's pivots show. Those of a network are known already. */
  #learnFrom(built: BuiltPreconditioner): BuiltPreconditioner {
    const looks = built.M && !this.survey.isNetwork && this.settings.run.stopping !== "residual";
    if (looks) this.#nullSpace = withPivotVectors(this.#nullSpace, this.A, built.M);
    return built;
  }

  #timed<Result>(task: () => Result): Result {
    const start = performance.now();
    try {
      return task();
    } finally {
      this.#setupMs += performance.now() - start;
    }
  }
}
