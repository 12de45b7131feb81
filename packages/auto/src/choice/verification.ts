// How to get evidence about the error of an x that satisfies its equations, and how much that may cost.
import { cheapest, isExact, leastCost, stay, take } from "./candidacy.js";
import type { Cost, Decision, State, Unverified } from "./state.js";
import { hard, iterationWork, probeShare, totalWork } from "./work.js";

/** The work that evidence may take, as a multiple of that of the solve. */
const allowances = { loose: 0.1, usual: 3, indefinite: 30, verify: Infinity };

/** Work of some 20 milliseconds, which is allowed however quick the solve was. */
const leastAllowance = 2e7;

/** A probe that fails is a sign of a small eigenvalue, so evidence may then take this many times as much. */
const suspicion = 10;

/** A prediction may be that of single precision, but the analysis then offers double precision too. */
function mayBeExact(cost: Cost): boolean {
  return isExact(cost) || (cost.role === "complete" && cost.basis === "prediction");
}

function allowanceFor(state: State, solveWork: number): number {
  const { caution, kind, isChosen } = state;
  const level = kind === "indefinite" && caution !== "verify" ? "indefinite" : caution;
  return Math.max(allowances[level] * solveWork, level === "loose" && !isChosen ? 0 : leastAllowance);
}

export function withoutEvidence(state: State, current: Cost, event: Unverified): Decision {
  const { iterations, isPlausible, wasProbed } = event;
  const step = iterationWork(state, current);
  const solveWork = current.setup + state.solves * iterations * step;
  const workOf = (isApt: (cost: Cost) => boolean | undefined) => (cost: Cost) =>
    isApt(cost) ? totalWork({ ...state, solves: 1 }, cost, hard) : Infinity;
  const [exactWork, revealingWork] = [workOf(mayBeExact), workOf((cost) => cost.revealsError)];
  const allowance = allowanceFor(state, solveWork);
  if (wasProbed)
    return (
      cheapest(state, exactWork, suspicion * allowance) ?? cheapest(state, revealingWork, suspicion * allowance) ?? stay
    );

  // A plausible estimate is enough, but for a mechanism that the load does not push, and a network has none.
  const isOptional = isPlausible && state.caution !== "verify";
  if (isOptional && (state.isNetwork || state.caution === "loose")) return stay;
  const probeWork = (probeShare * iterations + 2) * step;
  const complete = leastCost(state, exactWork, isOptional ? allowance : Math.min(allowance, probeWork));
  if (complete && (complete.basis === "guess" || exactWork(complete) < probeWork)) return take(state, complete);
  if (isOptional && !complete) return stay;

  // A weak preconditioner takes far longer to find the level of a weakly supported region than to satisfy its equations.
  const isFutile = state.hasWeakRegion && !current.revealsError && state.caution !== "verify";
  if (isFutile) return cheapest(state, revealingWork) ?? stay;
  if (probeWork > allowance) return stay;
  const rival = leastCost(state, exactWork);
  const limit = Math.min(allowance, rival ? Math.max(exactWork(rival), 2 * probeWork) : Infinity);
  return { action: "probe", iterations: Math.ceil(limit / step) };
}
