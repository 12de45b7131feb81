// Making a candidate's preconditioner, and reading what that shows of the matrix.
import type { NullSpace } from "@ichol/accuracy/internal";
import {
  type ErrorCode,
  type Factor,
  IcholError,
  type Inertia,
  type Preconditioner,
  type PreconditionerSummary,
} from "@ichol/core";
import { describe } from "@ichol/core/internal";
import type { Candidate } from "../choice/candidates.js";
import { methods, noPreconditioner } from "../methods.js";
import { hasMethod } from "../options/names.js";
import { summarize } from "../result.js";
import { withPivotVectors } from "./null-vectors.js";
import type { Subject } from "./subject.js";

/** A shift above this, on a scaled matrix, leaves little of the matrix in its factor. */
export const uselessShift = 1;

/** A preconditioner that has been built, with the candidate that it came from. */
export interface BuiltPreconditioner {
  readonly candidate: Candidate;
  /** Absent if the candidate is to use none. */
  readonly M?: Preconditioner;
  readonly summary: PreconditionerSummary;
  readonly notes: readonly string[];
  /** The null vectors that were known, and those that its pivots show. */
  readonly nullSpace: NullSpace;
  /** That of A, if it is a complete factor of A's present values. */
  readonly inertia?: Inertia;
  /** Whether it may have been made for other values: the user gave it, or A has changed in place. */
  readonly isBorrowed: boolean;
  /** Whether it is a complete factor in double precision, whose pivots are all sound. */
  readonly isExact: boolean;
  /** Whether its method expects M⁻¹·r to be about the error of x. */
  readonly revealsError: boolean;
  /** Whether it has found a region of a network floating, whose supports are too weak for doubles. */
  readonly hidesRegion: boolean;
  /** What has been found out with it since it was built. */
  readonly findings: {
    /** The eigenvalue of M⁻¹·A nearest to zero, or 0 if a probe has failed. */
    probed?: number;
    /** That of A, for an exact factor that will serve many solves. */
    condition?: number;
  };
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is IcholError {
  return error instanceof IcholError && codes.includes(error.code);
}

export function largestShift({ shifts }: PreconditionerSummary): number {
  return Math.max(0, ...shifts.map(Math.abs));
}

/** The preconditioners that a user has been given. */
const kept = new WeakSet<Preconditioner>();

/** Returns M, which `free` will leave to the garbage collector. */
export function keepForever<Kept extends Preconditioner>(M: Kept): Kept {
  kept.add(M);
  return M;
}

export function free({ candidate, M }: BuiltPreconditioner): void {
  if (M && !kept.has(M)) candidate.method.release?.(M);
}

function requirePreconditioner(M: unknown, name: string): Preconditioner {
  if (hasMethod<Preconditioner>(M, "apply")) return M;
  const message = `The factorization "${name}" must return an object with the method "apply", but it returned ${describe(M)}.`;
  throw new IcholError("invalid-plugin", message, { plugin: name });
}

/** Reads what a preconditioner says about itself and about the matrix. `isStale` says that A has changed since it was made. */
export function inspect(
  subject: Subject,
  candidate: Candidate,
  M?: Preconditioner,
  isStale = false,
): BuiltPreconditioner {
  const { A, settings, survey, nullSpace: known } = subject;
  const { name, options, method, estimate } = candidate;
  const { notes, exact, inertia } = (M ?? {}) as Partial<Factor>;
  const own = summarize(M, name, options);
  const isBorrowed = isStale || (M !== undefined && M === settings.preconditioner?.made);
  // A multilevel preconditioner knows better once it is built.
  const fits = M && "revealsError" in M ? M.revealsError : estimate.revealsError;
  const revealsError = Boolean(fits) && !isStale;
  const zeros = revealsError ? (inertia?.zero ?? 0) : 0;
  const hasNewZeros = zeros + (settings.emptyRows?.length ?? 0) > known.dimension;
  const isTrusted = Boolean(method.pivots) && methods.includes(method) && !isBorrowed;
  // The null vectors of a network are known already.
  const looks = hasNewZeros && !survey.isNetwork && settings.run.stopping !== "residual";
  const nullSpace = looks ? withPivotVectors(known, A, M as Factor, isTrusted, settings.run.verify) : known;
  return {
    candidate,
    M,
    summary: M && settings.permutation && own.ordering === "natural" ? { ...own, ordering: "breadth-first" } : own,
    notes: Array.isArray(notes) ? notes.map(String) : [],
    nullSpace,
    inertia: exact && revealsError && !isBorrowed ? inertia : undefined,
    isBorrowed,
    isExact: Boolean(exact) && revealsError && (zeros === 0 || Boolean(method.pivots)),
    revealsError,
    hidesRegion: survey.isNetwork && hasNewZeros,
    findings: {},
  };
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
    built = inspect(
      subject,
      candidate,
      requirePreconditioner(candidate.method.factor(subject.A, options), candidate.name),
    );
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
  const { A, kind } = subject;
  const { budget } = subject.settings;
  const { method, name, options, analysis, estimate } = candidate;
  if (method === noPreconditioner) return inspect(subject, candidate);
  budget.require(name, estimate.bytes);
  try {
    const M = analysis ? analysis.factor(kind) : method.factor(A, options);
    return withLeastShift(subject, inspect(subject, candidate, requirePreconditioner(M, name)));
  } catch (error) {
    // A method knows only its share of "maxMemory", so the budget says how much would be enough.
    const outgrown = error instanceof IcholError && error.details.argument === "maxMemory";
    if (outgrown && method.receives?.includes("maxMemory")) budget.require(name, error.details.bytes ?? 0, true);
    throw error;
  }
}

/** Makes a candidate's preconditioner from `earlier`, which it made for other values, without repeating the analysis. */
export function rebuild(subject: Subject, candidate: Candidate, earlier: Preconditioner): BuiltPreconditioner {
  const [{ A }, { method, name, options }] = [subject, candidate];
  const own = hasMethod<Factor>(earlier, "refactor") ? () => earlier.refactor(A) : () => method.factor(A, options);
  return inspect(
    subject,
    candidate,
    requirePreconditioner(method.refactor ? method.refactor(earlier, A) : own(), name),
  );
}
