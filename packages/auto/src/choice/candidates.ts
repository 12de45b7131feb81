// Which preconditioners a matrix is offered, from the weakest to the strongest.
import {
  type Analysis,
  IcholError,
  type MatrixKind,
  type MethodRole,
  type Proposal,
  type Survey,
  type SymmetricMatrix,
} from "@ichol/core";
import { nameOf } from "@ichol/core/internal";
import { type AnyMethod, lastResorts, roleOf, unknownCost } from "../methods.js";
import type { Choice } from "../options/names.js";
import type { Settings } from "../options/settings.js";
import { demands, optionsFor, refusedBy, requireTaken, takes } from "../options/taken.js";

/** A method with its options, which a solve may build. */
export interface Candidate extends Proposal<object> {
  readonly method: AnyMethod;
  readonly name: string;
  readonly role: MethodRole;
  /** Whether there is no other to fall back on, because the user chose it or it is the last resort. */
  readonly isOnly: boolean;
  /** The rest of the method's `analyze`, if that has stopped halfway. */
  readonly finishAnalysis?: () => readonly Analysis[];
  /** One of the results of the method's `analyze`, once that has run. */
  readonly analysis?: Analysis;
  /** Whether that gave another, which stands in if this one fails. */
  readonly hasStandIn?: boolean;
}

function toCandidate(method: AnyMethod, proposal: Proposal<object>, isOnly: boolean): Candidate {
  const name = nameOf(method);
  const { bytes, setup, application, strength } = proposal.estimate ?? {};
  if (bytes >= 0 && setup >= 0 && application >= 0 && strength > 0)
    return { ...proposal, method, name, role: roleOf(method, proposal.estimate), isOnly };
  const message = `The estimate of "${name}" must have "bytes", "setup" and "application" of 0 or more, and a "strength" above 0.`;
  throw new IcholError("invalid-plugin", message, { plugin: name });
}

/** A method with the user's options and its own defaults. */
function plainProposal(A: SymmetricMatrix, method: AnyMethod, options: object, reason: string): Proposal<object> {
  return { options, reason, estimate: method.estimate ? method.estimate(A, options) : unknownCost };
}

function onlyCandidate(
  A: SymmetricMatrix,
  method: AnyMethod,
  settings: Settings,
  kind: MatrixKind,
  reason: string,
): Candidate {
  return toCandidate(method, plainProposal(A, method, optionsFor(method, settings, kind), reason), true);
}

/** The method that the options point to: the only one that takes one of them, or one that an option `selects`. */
function impliedChoice(survey: Survey, settings: Settings): Choice | undefined {
  const { methods, tuning } = settings;
  const given = demands(tuning);
  const owners = given.map((option) => methods.filter((method) => takes(method, option)));
  const isSelected = (method: AnyMethod): boolean | undefined =>
    given.some((option) => method.options?.[option]?.selects) &&
    !refusedBy(method, tuning) &&
    method.suits?.(survey, optionsFor(method, settings, survey.kind));
  const method = owners.find(({ length }) => length === 1)?.[0] ?? methods.find(isSelected);
  return method && { method };
}

function proposedCandidates(A: SymmetricMatrix, survey: Survey, settings: Settings): Candidate[] {
  const { methods, tuning, budget } = settings;
  const candidates: Candidate[] = [];
  for (const method of methods) {
    if (!method.estimate || refusedBy(method, tuning)) continue;
    const options = optionsFor(method, settings, survey.kind);
    if (!method.suits?.(survey, options)) continue;
    const proposals = method.propose?.(A, options, survey, budget.bytes) ?? [
      plainProposal(A, method, options, "It suits the matrix."),
    ];
    for (const proposal of proposals) candidates.push(toCandidate(method, proposal, false));
  }
  return candidates.sort((a, b) => Math.sign(a.estimate.strength - b.estimate.strength) || 0);
}

/** The candidates for a matrix, in ascending strength: all that obey the options and may fit the memory. */
export function candidatesFor(A: SymmetricMatrix, survey: Survey, settings: Settings): Candidate[] {
  const { methods, preconditioner, tuning, budget } = settings;
  const only = (choice: Choice): Candidate[] => {
    requireTaken(choice, settings);
    const reason = preconditioner ? "It was asked for." : "The options that were given are its own.";
    const candidate = onlyCandidate(A, choice.method, settings, survey.kind, reason);
    // The size that an analysis gives is the one to report.
    if (!choice.method.analyze) budget.require(candidate.name, candidate.estimate.bytes);
    return [candidate];
  };
  const choice = preconditioner ?? impliedChoice(survey, settings);
  if (choice) return only(choice);

  const candidates = proposedCandidates(A, survey, settings);
  if (candidates.length === 0) {
    // No method that suits the matrix takes these options, so they go to one that takes them, or are an error.
    const [first] = demands(tuning);
    const method =
      methods.find((method) => !refusedBy(method, tuning)) ?? methods.find((method) => takes(method, first));
    return only({ method: method ?? methods[0] });
  }
  const [{ name, estimate, hasGivenSize }] = candidates;
  if (hasGivenSize) budget.require(name, estimate.bytes);
  return candidates.filter(({ estimate }) => estimate.bytes <= budget.bytes);
}

/** What is left when no candidate fits or can be made. */
export function lastResort(A: SymmetricMatrix, settings: Settings, kind: MatrixKind): Candidate {
  const reason = 'Each stronger preconditioner failed, or does not fit "maxMemory".';
  const candidates = lastResorts.map((method) => onlyCandidate(A, method, settings, kind, reason));
  return (
    candidates.find(({ estimate }) => estimate.bytes <= settings.budget.bytes) ?? candidates[candidates.length - 1]
  );
}
