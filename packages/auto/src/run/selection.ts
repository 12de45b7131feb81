import type { NullSpace } from "@ichol/accuracy/internal";
import { type ErrorCode, IcholError, type MatrixKind, type SymmetricMatrix } from "@ichol/core";
import { isOtherPattern } from "@ichol/factor/internal";
import { type FullSurvey, type Model, modelOf, survey } from "@ichol/model/internal";
import { entriesOf } from "@ichol/sparse/internal";
import { CandidateList } from "../choice/candidate-list.js";
import { type Candidate, candidatesFor, lastResort } from "../choice/candidates.js";
import { decide, stronger } from "../choice/policy.js";
import type { Decision, Event, State } from "../choice/state.js";
import type { Settings } from "../options/settings.js";
import { isTiny } from "../small.js";
import { build, type BuiltPreconditioner, free, rebuild, type Subject } from "./build.js";
import { evidentNullSpace } from "./null-vectors.js";

/** A decision of the policy, after the analyses that it asked for. */
export type Verdict = Exclude<Decision, { action: "analyze" }>;

/** A candidate that could not be made. */
export interface Failure {
  readonly candidate: Candidate;
  readonly cause: ErrorCode;
}

function hasCode(error: unknown, ...codes: ErrorCode[]): error is IcholError {
  return error instanceof IcholError && codes.includes(error.code);
}

function isSameKind(before: FullSurvey, now: FullSurvey): boolean {
  return before.kind === now.kind && before.constraints === now.constraints;
}

/** The candidates for one matrix, and the preconditioner in use. It asks the policy, and carries out what that decides. */
export class Selection {
  readonly A: SymmetricMatrix;
  readonly settings: Settings;
  readonly model: Model;
  readonly survey: FullSurvey;
  /** The null vectors that are known without a factor. */
  readonly #nullSpace: NullSpace;
  readonly #isTiny: boolean;
  #kind: MatrixKind;
  #list: CandidateList;
  #current?: BuiltPreconditioner;
  #failures: Failure[] = [];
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
    this.survey = survey(this.model, settings.run.stopping !== "residual");
    this.#kind = this.survey.kind;
    this.#nullSpace = evidentNullSpace(this.model, this.survey, settings);
    this.#list = CandidateList.of(candidatesFor(A, this.survey, settings));
    this.#isTiny = this.#kind === "positive-definite" && isTiny(A);
    this.#setupMs += performance.now() - start;
  }

  /** The survey's, until solving shows that the matrix is indefinite. */
  get kind(): MatrixKind {
    return this.#kind;
  }

  get list(): CandidateList {
    return this.#list;
  }

  /** Whether a candidate is left that is stronger than the one in use. */
  get hasStronger(): boolean {
    return stronger(this.#list.costs).length > 0;
  }

  /** The preconditioner in use, if one has been built. */
  get built(): BuiltPreconditioner | undefined {
    return this.#current;
  }

  /** What every result with this selection should say. */
  get notes(): readonly string[] {
    return this.#notes;
  }

  /** The time spent on anything but iterating. It is reported, and decides nothing. */
  get setupMs(): number {
    return this.#setupMs;
  }

  /** The candidates that could not be made since this was last called. */
  takeFailures(): readonly Failure[] {
    return this.#failures.splice(0);
  }

  /** What the policy decides for so many right-hand sides. */
  ask(event: Event, solves: number): Verdict {
    for (;;) {
      const decision = decide(this.#state(solves), event);
      if (decision.action !== "analyze") return decision;
      this.#list = this.#timed(() => this.#list.analyzing(decision.index, this.A, this.survey));
    }
  }

  /** The candidate that a verdict switches to, or else the last resort. */
  candidateOf(verdict: Verdict): Candidate {
    return "index" in verdict ? this.#list.candidates[verdict.index] : lastResort(this.A, this.settings, this.#kind);
  }

  /** The preconditioner in use. If there is none yet, this builds the first, for so many right-hand sides. */
  current(solves = 1): BuiltPreconditioner {
    if (this.#current) return this.#current;
    if (this.#interrupted) return this.switchTo(this.#interrupted);
    const [verdict, list] = [this.ask({ type: "start" }, solves), this.#list];
    const built = this.switchTo(this.candidateOf(verdict));
    if (!("skipsTrial" in verdict && verdict.skipsTrial && built.hasUnexplainedPivots)) return built;
    this.release();
    this.#list = list;
    this.#failures.push({ candidate: built.candidate, cause: "breakdown" });
    return this.switchTo(this.candidateOf(this.ask({ type: "unsound" }, solves)));
  }

  /** Does what a verdict says. Returns the preconditioner to go on with, unless the solve is over. */
  carryOut(verdict: Verdict): BuiltPreconditioner | undefined {
    if (verdict.action === "switch") return this.switchTo(this.candidateOf(verdict));
    if (verdict.action !== "treat-as-indefinite") return undefined;
    const current = this.current();
    this.#kind = "indefinite";
    return current.candidate.analysis ? this.switchTo(current.candidate) : current;
  }

  /** Builds a candidate in the place of the preconditioner in use. If that fails, the policy names the next. */
  switchTo(target: Candidate): BuiltPreconditioner {
    const [previous, list] = [this.#current?.candidate, this.#list];
    this.release();
    try {
      for (let candidate = target; ;) {
        try {
          return this.#use(() => build(this.#subject, candidate));
        } catch (error) {
          const mayGoOn = candidate !== previous && !candidate.isOnly;
          if (!mayGoOn || !hasCode(error, "breakdown", "out-of-memory", "limit-exceeded")) throw error;
          this.#failures.push({ candidate, cause: error.code });
          this.#list = this.#list.withStatus(candidate, "failed");
          const verdict = this.ask({ type: "failure" }, 1);
          candidate = verdict.action === "stop" && previous ? previous : this.candidateOf(verdict);
        }
      }
    } finally {
      if (!this.#current) [this.#list, this.#interrupted] = [list, previous ?? this.#interrupted];
    }
  }

  /** Whether the preconditioner can stay after A's values have changed in place: neither they nor the old ones need special care. */
  suitsNewValues(): boolean {
    const before = this.survey;
    const now = survey(this.model.withValues(this.A), this.settings.run.stopping !== "residual");
    const { dimension } = this.#current?.nullSpace ?? this.#nullSpace;
    return !(dimension > 0 || before.hasWeakRegion || now.floating || now.hasWeakRegion) && isSameKind(before, now);
  }

  /** Makes another selection's preconditioner for this one's values, if the policy agrees. */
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

  /** Lets go of the preconditioner in use, which the caller will free. */
  handOver(): void {
    this.#current = undefined;
  }

  #refactor(earlier: Selection): void {
    const { candidate: old, M } = earlier.#current ?? {};
    if (!old || !M) return;
    const index = this.#list.candidates.findIndex(
      ({ method, estimate }) => method === old.method && estimate.strength === old.estimate.strength,
    );
    if (index < 0) return;
    const before = earlier.survey;
    const changes = { isSameKind: isSameKind(before, this.survey), hadWeakRegion: before.hasWeakRegion };
    if (this.ask({ type: "new-values", index, ...changes }, 1).action !== "refactor") return;
    const same = this.#list.candidates[index];
    const candidate = { ...same, estimate: old.estimate, hasStandIn: old.hasStandIn };
    const built = this.#timed(() => rebuild(this.#subject, candidate, M));
    this.#list = this.#list.replacing(index, old.hasStandIn ? [candidate, same] : [candidate]);
    this.#kind = earlier.#kind;
    this.#use(() => built);
  }

  get #subject(): Subject {
    const { A, settings, survey } = this;
    return { A, settings, survey, kind: this.#kind, nullSpace: this.#nullSpace };
  }

  #use(make: () => BuiltPreconditioner): BuiltPreconditioner {
    const built = (this.#current = this.#timed(make));
    this.#list = this.#list.withStatus(built.candidate, "used");
    return built;
  }

  #state(solves: number): State {
    const { meanRowSum, dominance, hasHubs, hasWeakRegion } = this.survey;
    const { candidates, costs } = this.#list;
    return {
      kind: this.#kind,
      n: this.A.n,
      entries: entriesOf(this.A),
      meanRowSum,
      dominance,
      hasHubs,
      hasWeakRegion,
      isTiny: this.#isTiny,
      maxMemory: this.settings.budget.bytes,
      solves,
      isChosen: candidates.length > 0 && candidates[0].isOnly,
      candidates: costs,
      current: this.#current && this.#list.costOf(this.#current.candidate),
    };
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
