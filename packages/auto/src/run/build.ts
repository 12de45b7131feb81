import type { NullSpace } from "@ichol/accuracy/internal";
import {
  type Factor,
  IcholError,
  type MatrixKind,
  type Preconditioner,
  type PreconditionerSummary,
  type SymmetricMatrix,
} from "@ichol/core";
import { describe } from "@ichol/core/internal";
import type { FullSurvey } from "@ichol/model/internal";
import type { Candidate } from "../choice/candidates.js";
import { noPreconditioner } from "../methods.js";
import { hasMethod } from "../options/names.js";
import type { Settings } from "../options/settings.js";
import { summarize } from "../result.js";
import { withPivotVectors } from "./null-vectors.js";

/** A shift above this, on a scaled matrix, leaves little of the matrix in its factor. */
export const uselessShift = 1;

/** The matrix for which a preconditioner is built, and what is known of it. */
export interface Subject {
  readonly A: SymmetricMatrix;
  readonly settings: Settings;
  readonly survey: FullSurvey;
  readonly kind: MatrixKind;
  readonly nullSpace: NullSpace;
}

/** A preconditioner that has been built, with the candidate that it came from. */
export interface BuiltPreconditioner {
  readonly candidate: Candidate;
  /** Absent if the candidate is to use none. */
  readonly M?: Preconditioner;
  readonly summary: PreconditionerSummary;
  readonly notes: readonly string[];
  /** The null vectors that were known, and those that its pivots show. */
  readonly nullSpace: NullSpace;
  /** Whether it is a complete factor with more repaired pivots than there are null vectors. */
  readonly hasUnexplainedPivots: boolean;
}

export function largestShift({ shifts }: PreconditionerSummary): number {
  return Math.max(0, ...shifts.map(Math.abs));
}

/** Checks what a method has made, and reads what that says about itself and about the matrix. */
function toBuilt(
  { A, settings, survey, nullSpace: known }: Subject,
  candidate: Candidate,
  M: unknown,
): BuiltPreconditioner {
  const { name, options, role } = candidate;
  if (!hasMethod<Preconditioner>(M, "apply")) {
    const message = `The factorization "${name}" must return an object with the method "apply", but it returned ${describe(M)}.`;
    throw new IcholError("invalid-plugin", message, { plugin: name });
  }
  const { notes } = M as Partial<Factor>;
  const own = summarize(M, name, options);
  const summary = settings.permutation && own.ordering === "natural" ? { ...own, ordering: "breadth-first" } : own;
  // The null vectors of a network are known already.
  const nullSpace = survey.isNetwork || settings.run.stopping === "residual" ? known : withPivotVectors(known, A, M);
  const hasUnexplainedPivots =
    role === "complete" && "repairedPivots" in M && Number(M.repairedPivots) > nullSpace.dimension;
  return {
    candidate,
    M,
    summary,
    notes: Array.isArray(notes) ? notes.map(String) : [],
    nullSpace,
    hasUnexplainedPivots,
  };
}

export function free({ candidate, M }: BuiltPreconditioner): void {
  if (M) candidate.method.release?.(M);
}

/** If a factor's shift leaves it useless, tries the candidate's alternatives, and keeps the one of least shift. */
function withLeastShift(subject: Subject, first: BuiltPreconditioner): BuiltPreconditioner {
  const { candidate } = first;
  const shifts = [largestShift(first.summary)];
  if (shifts[0] <= uselessShift || !candidate.alternatives) return first;

  // One factor at a time, to stay within the memory: the best is made again if it was not the last.
  let built = first;
  const replace = (options: object): number => {
    free(built);
    built = toBuilt(subject, candidate, candidate.method.factor(subject.A, options));
    return largestShift(built.summary);
  };
  const all = [candidate.options, ...candidate.alternatives()];
  for (let k = 1; k < all.length && shifts[k - 1] > uselessShift; k++) shifts.push(replace(all[k]));
  if (shifts.length === 1) return built;
  const best = shifts.indexOf(Math.min(...shifts));
  if (best < shifts.length - 1) replace(all[best]);
  const note = `The first factor needed a shift of ${shifts[0].toPrecision(3)}, so another scaling or ordering was tried.`;
  return { ...built, notes: [note, ...built.notes] };
}

/** Makes a candidate's preconditioner, within the budget. */
export function build(subject: Subject, candidate: Candidate): BuiltPreconditioner {
  const { A, kind, nullSpace } = subject;
  const { budget } = subject.settings;
  const { method, name, options, analysis, estimate } = candidate;
  if (method === noPreconditioner)
    return { candidate, summary: summarize(undefined, name, {}), notes: [], nullSpace, hasUnexplainedPivots: false };
  budget.require(name, estimate.bytes);
  try {
    return withLeastShift(
      subject,
      toBuilt(subject, candidate, analysis ? analysis.factor(kind) : method.factor(A, options)),
    );
  } catch (error) {
    // A method knows only its share of "maxMemory", so the budget says how much would be enough.
    const outgrown = error instanceof IcholError && error.details.argument === "maxMemory";
    if (outgrown && method.receives?.includes("maxMemory")) budget.require(name, error.details.bytes ?? 0, true);
    throw error;
  }
}

/** Makes a candidate's preconditioner from `earlier`, which it made for other values, without repeating the analysis. */
export function rebuild(subject: Subject, candidate: Candidate, earlier: Preconditioner): BuiltPreconditioner {
  const [{ A }, { method, options }] = [subject, candidate];
  if (method.refactor) return toBuilt(subject, candidate, method.refactor(earlier, A));
  const M = hasMethod<Factor>(earlier, "refactor") ? earlier.refactor(A) : method.factor(A, options);
  return toBuilt(subject, candidate, M);
}
