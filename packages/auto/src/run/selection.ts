import { defaultRtol, type NullSpace } from "@ichol/accuracy/internal";
import { type ErrorCode, IcholError, type Inertia, type MatrixKind, type SymmetricMatrix } from "@ichol/core";
import { isOtherPattern } from "@ichol/factor/internal";
import { type FullSurvey, isEven, type Model, modelOf, survey } from "@ichol/model/internal";
import { entriesOf } from "@ichol/sparse/internal";
import { stronger } from "../choice/candidacy.js";
import { CandidateList } from "../choice/candidate-list.js";
import { type Candidate, candidatesFor, lastResort } from "../choice/candidates.js";
import { decide } from "../choice/policy.js";
import type { Decision, Event, State } from "../choice/state.js";
import type { Settings } from "../options/settings.js";
import type { RunOptions } from "../options/types.js";
import { isTiny } from "../small.js";
import { build, type BuiltPreconditioner, free, inspect, rebuild, type Subject } from "./build.js";
import { evidentNullSpace } from "./null-vectors.js";

/** A decision of the policy, after the analyses that it asked for. */
export type Verdict = Exclude<Decision, { action: "analyze" }>;

/** What the preconditioner is wanted for: so many right-hand sides, with these options. */
export interface Purpose {
  readonly solves: number;
  readonly run: RunOptions;
}

/** A candidate that could not be made. */
export interface Failure {
  readonly candidate: Candidate;
  readonly cause: ErrorCode;
}

function hasCode(error: unknown, ...codes: ErrorCode[]): error is IcholError {
  return error instanceof IcholError && codes.includes(error.code);
}

/** The candidates for one matrix, and the preconditioner in use. It asks the policy, and carries out what that decides. */
export class Selection {
  readonly A: SymmetricMatrix;
  readonly settings: Settings;
  readonly model: Model;
  readonly survey: FullSurvey;
  /** The null vectors that are known without a factor. */
  #nullSpace: NullSpace;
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

  /** Whether A is a network whose springs and supports are alike, so that no motion is much softer than the others. */
  get isEvenNetwork(): boolean {
    return this.survey.isNetwork && !this.survey.hasWeakRegion && isEven(this.model.rows);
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

  /** What the policy decides now. */
  ask(event: Event, purpose: Purpose = { solves: 1, run: this.settings.run }): Verdict {
    for (;;) {
      const decision = decide(this.#state(purpose), event);
      if (decision.action !== "analyze") return decision;
      this.#list = this.#timed(() => this.#list.analyzing(decision.index, this.A, this.survey));
    }
  }

  /** The candidate that a verdict switches to, or else the last resort. */
  candidateOf(verdict: Verdict): Candidate {
    return "index" in verdict ? this.#list.candidates[verdict.index] : lastResort(this.A, this.settings, this.#kind);
  }

  /** The kind of A, which the pivots of a complete factor tell for certain. */
  kindWith({ inertia }: BuiltPreconditioner): MatrixKind {
    if (!inertia) return this.#kind;
    if (inertia.negative === 0) return "positive-definite";
    if (inertia.positive === 0) return "negative-definite";
    return this.#kind === "saddle-point" ? this.#kind : "indefinite";
  }

  /** The inertia of the matrix that was given, whose empty rows are zeros, if the preconditioner in use shows it. */
  get inertia(): Inertia | undefined {
    const [{ inertia }, { emptyRows, permutation }] = [this.current(), this.settings];
    if (!inertia || !emptyRows) return inertia;
    const row = permutation?.indexOf(emptyRows[0]) ?? emptyRows[0];
    const sign = this.A.values[this.A.columnStart[row]] > 0 ? "positive" : "negative";
    return { ...inertia, [sign]: inertia[sign] - emptyRows.length, zero: inertia.zero + emptyRows.length };
  }

  /** Records that a solver has met a direction of negative curvature. */
  learnIndefinite(): void {
    this.#kind = "indefinite";
  }

  /** Records a null vector that a probe has found, and returns the preconditioner in use with it. */
  learnNullVector(v: Float64Array): BuiltPreconditioner {
    const current = this.current();
    this.#nullSpace = current.nullSpace.with([v]);
    return (this.#current = { ...current, nullSpace: this.#nullSpace });
  }

  /** The preconditioner in use. If there is none yet, this builds the first. */
  current(purpose?: Purpose): BuiltPreconditioner {
    return this.#current ?? this.switchTo(this.#interrupted ?? this.candidateOf(this.ask({ type: "start" }, purpose)));
  }

  /** Builds what a verdict switches to, if it does. */
  carryOut(verdict: Verdict): BuiltPreconditioner | undefined {
    return verdict.action === "switch" ? this.switchTo(this.candidateOf(verdict)) : undefined;
  }

  /** Builds a candidate in the place of the preconditioner in use. If that fails, the policy names the next. */
  switchTo(target: Candidate): BuiltPreconditioner {
    const [previous, list] = [this.#current?.candidate, this.#list];
    this.release();
    try {
      for (let candidate = target; ;) {
        try {
          return this.#use(this.#timed(() => build(this.#subject, candidate)));
        } catch (error) {
          const mayGoOn = candidate !== previous && !candidate.isOnly;
          if (!mayGoOn || !hasCode(error, "breakdown", "not-finite", "out-of-memory", "limit-exceeded")) throw error;
          this.#failures.push({ candidate, cause: error.code });
          this.#list = this.#list.withStatus(candidate, "failed");
          const verdict = this.ask({ type: "failure" });
          candidate = verdict.action === "stop" && previous ? previous : this.candidateOf(verdict);
        }
      }
    } finally {
      if (!this.#current) [this.#list, this.#interrupted] = [list, previous ?? this.#interrupted];
    }
  }

  /** Takes over another selection's preconditioner, as it is or made again for this one's values, if the policy agrees. */
  inherit(earlier: Selection, isInPlace = false): void {
    let hasGained = entriesOf(this.A) > entriesOf(earlier.A);
    try {
      if (earlier.#current) this.#takeOver(earlier, earlier.#current, isInPlace);
    } catch (error) {
      if (isOtherPattern(error)) hasGained = true;
      else if (!hasCode(error, "breakdown", "unsupported", "limit-exceeded")) throw error;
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

  #takeOver(
    { survey: before }: Selection,
    { candidate: old, M, nullSpace }: BuiltPreconditioner,
    isInPlace: boolean,
  ): void {
    const index = this.#list.candidates.findIndex(
      ({ method, estimate }) => method === old.method && estimate.strength === old.estimate.strength,
    );
    if (index < 0 || !M) return;
    const isSameKind = before.kind === this.survey.kind && before.constraints === this.survey.constraints;
    const changes = {
      isSameKind,
      hadWeakRegion: before.hasWeakRegion,
      wasSingular: nullSpace.dimension > 0,
      isInPlace,
    };
    const { action } = this.ask({ type: "new-values", index, ...changes });
    if (action === "stop") return;
    const same = this.#list.candidates[index];
    const candidate = old.role === "complete" ? { ...same, estimate: old.estimate, hasStandIn: old.hasStandIn } : same;
    this.#list = this.#list.replacing(index, old.hasStandIn ? [candidate, same] : [candidate]);
    try {
      const subject = this.#subject;
      this.#use(
        this.#timed(() => (action === "stay" ? inspect(subject, candidate, M, true) : rebuild(subject, candidate, M))),
      );
    } catch (error) {
      const hasFailed = hasCode(error, "breakdown") && old.role === "complete" && !old.isOnly;
      this.#list = hasFailed
        ? this.#list.withStatus(candidate, "failed")
        : this.#list.replacing(index, [same], Number(old.hasStandIn ?? 0) + 1);
      throw error;
    }
  }

  get #subject(): Subject {
    const { A, settings, survey } = this;
    return { A, settings, survey, kind: this.#kind, nullSpace: this.#nullSpace };
  }

  /** Puts a preconditioner to use, or the one that the policy prefers if its pivots are unsound. */
  #use(built: BuiltPreconditioner): BuiltPreconditioner {
    const { candidate, revealsError, isExact } = (this.#current = built);
    this.#list = this.#list.withStatus(candidate, "used");
    const verdict =
      candidate.method.pivots === false && revealsError && !isExact ? this.ask({ type: "unsound" }) : undefined;
    if (verdict?.action !== "switch") return built;
    this.#failures.push({ candidate, cause: "breakdown" });
    return this.switchTo(this.candidateOf(verdict));
  }

  #state({ solves, run }: Purpose): State {
    const { meanRowSum, dominance, hasHubs, hasWeakRegion, isNetwork } = this.survey;
    const { candidates, costs } = this.#list;
    return {
      kind: this.#kind,
      n: this.A.n,
      entries: entriesOf(this.A),
      meanRowSum,
      dominance,
      hasHubs,
      hasWeakRegion,
      isNetwork,
      isSingular: this.#nullSpace.dimension > (this.settings.emptyRows?.length ?? 0),
      caution: run.verify ? "verify" : (run.rtol ?? 0) > defaultRtol || run.stopping === "residual" ? "loose" : "usual",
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
