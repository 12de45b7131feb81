import { defaultRtol } from "@ichol/accuracy/internal";
import type { ErrorCode, Inertia, MatrixKind, SymmetricMatrix } from "@ichol/core";
import { stronger } from "../choice/candidacy.js";
import { CandidateList } from "../choice/candidate-list.js";
import { type Candidate, candidatesFor, lastResort } from "../choice/candidates.js";
import { decide } from "../choice/policy.js";
import type { Decision, Event, State } from "../choice/state.js";
import type { Settings } from "../options/settings.js";
import type { RunOptions } from "../options/types.js";
import { build, type BuiltPreconditioner, free, hasCode } from "./build.js";
import { Subject } from "./subject.js";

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

/** The candidates for one matrix, and the preconditioner in use. It asks the policy, and carries out what that decides. */
export class Selection extends Subject {
  #list: CandidateList;
  #current?: BuiltPreconditioner;
  #failures: Failure[] = [];
  #notes: readonly string[] = [];
  /** The candidate that was in use when a switch ended in an error. A prepared solver starts again from it. */
  #interrupted?: Candidate;
  #setupMs: number;
  /** How many solves are using the preconditioner. A callback can start another, so it must not be freed before this is 0. */
  #users = 0;

  constructor(A: SymmetricMatrix, settings: Settings) {
    const start = performance.now();
    super(A, settings);
    this.#list = CandidateList.of(candidatesFor(A, this.survey, settings));
    this.#setupMs = performance.now() - start;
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
    return "index" in verdict ? this.#list.candidates[verdict.index] : lastResort(this.A, this.settings, this.kind);
  }

  /** The kind of A, which the pivots of a complete factor tell for certain. */
  kindWith({ inertia }: BuiltPreconditioner): MatrixKind {
    if (!inertia) return this.kind;
    if (inertia.negative === 0) return "positive-definite";
    if (inertia.positive === 0) return "negative-definite";
    return this.kind === "saddle-point" ? this.kind : "indefinite";
  }

  /** The inertia of the matrix that was given, whose empty rows are zeros, if the preconditioner in use shows it. */
  get inertia(): Inertia | undefined {
    const [{ inertia }, { emptyRows, permutation }] = [this.current(), this.settings];
    if (!inertia || !emptyRows) return inertia;
    const row = permutation?.indexOf(emptyRows[0]) ?? emptyRows[0];
    const sign = this.A.values[this.A.columnStart[row]] > 0 ? "positive" : "negative";
    return { ...inertia, [sign]: inertia[sign] - emptyRows.length, zero: inertia.zero + emptyRows.length };
  }

  /** Records a null vector that a probe has found, and returns the preconditioner in use with it. */
  learnNullVector(v: Float64Array): BuiltPreconditioner {
    const current = this.current();
    this.learnNullSpace(current.nullSpace.with([v]));
    return (this.#current = { ...current, nullSpace: this.nullSpace });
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
          return this.#use(this.#timed(() => build(this, candidate)));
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

  /** Puts `ways` in the place of a candidate, and uses the preconditioner that `make` gives for the first of them. */
  adopt(index: number, ways: readonly Candidate[], make: () => BuiltPreconditioner): void {
    const built = this.#timed(make);
    this.#list = this.#list.replacing(index, ways);
    this.#use(built);
  }

  /** Adds to what every result with this selection says. */
  note(note: string): void {
    this.#notes = [...this.#notes, note];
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
    const { candidates, costs } = this.#list;
    return {
      ...this.facts,
      caution: run.verify ? "verify" : (run.rtol ?? 0) > defaultRtol || run.stopping === "residual" ? "loose" : "usual",
      digits: -Math.log10(Math.min(run.rtol || defaultRtol, 0.5)),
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
