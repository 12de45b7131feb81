// Which preconditioner to use, and when to leave it, as a pure function. Every switch is a result of `decide`.
import { cheapest, isExact, offered, stay, stop, stronger, take } from "./candidacy.js";
import { isHopeless, remainingIterations } from "./prediction.js";
import type { Cost, Decision, Event, GaveUp, NewValues, Progress, State } from "./state.js";
import { bestForHardMatrix, bestToRevealError, factorThatPivots, start } from "./start.js";
import { withoutEvidence } from "./verification.js";
import { hard, iterationWork, solvesWith, totalWork, veryHard } from "./work.js";

/** The right-hand sides over which a prepared solver expects to spread its set-up. */
export const preparedSolves = 20;

/** A candidate must promise to cost less than this fraction of staying, since promises are rough and restarts lose speed. */
const margin = 0.8;

/** More fill often gains far less than it promises on a matrix on which less fill is slow, so its work counts this many times. */
const fillDoubt = 2;

/** The iterations after which the residual shows its rate: under Jacobi on a graph with hubs, and under multigrid. */
const settling = { hubs: 40, multilevel: 6 };

/**
 * Under a block preconditioner GMRES's residual hardly falls at first, for the iterations of about as many digits as the
 * units of the two blocks differ by. It then catches up. One that is known to fit the matrix is given longer.
 */
const stallingDigits = { fitting: 12, other: 4 };

function settlingIterations({ kind, hasHubs }: State, { role, iterationsPerDigit = 0, revealsError }: Cost): number {
  if (role !== "multilevel") return hasHubs && role === "diagonal" ? settling.hubs : 0;
  return Math.max(
    settling.multilevel,
    kind === "saddle-point" ? stallingDigits[revealsError ? "fitting" : "other"] * iterationsPerDigit : 0,
  );
}

function review(state: State, current: Cost, { residuals, target, restarts, isOverdue }: Progress): Decision {
  const { role, strength } = current;
  if (residuals.length <= settlingIterations(state, current) && !isOverdue) return stay;
  const remaining = remainingIterations(residuals, target, current);
  // The later right-hand sides will each need the iterations that this one has had, too.
  const later = (state.solves - 1) / state.solves;
  const iterations = remaining + later * (residuals.length - 1);
  const staying =
    (state.solves * iterations + (solvesWith(state, current) - state.solves) * (remaining + residuals.length)) *
    iterationWork(state, current);
  const digits = Math.log10(Math.min(residuals[0], residuals[residuals.length - 1]) / target);
  const difficulty = { iterations: iterations * strength, digits };
  const doubt = (cost: Cost): number => (cost.role === "incomplete" && role === "incomplete" ? fillDoubt : 1);
  const better = isOverdue
    ? bestForHardMatrix(state)
    : cheapest(state, (cost) => doubt(cost) * totalWork(state, cost, difficulty), margin * staying);
  if (better) return better.action === "switch" ? { ...better, remaining } : better;
  return isHopeless(residuals, role === "complete" && !state.isChosen, restarts) ? stop : stay;
}

/** The best of the stronger candidates, however much it costs, or else the strongest that was passed over. */
function afterFailure(state: State): Decision {
  const best = (state.hasWeakRegion && bestToRevealError(state)) || bestForHardMatrix(state, veryHard);
  if (best) return best;
  if (state.current && isExact(state.current)) return stop;
  const ahead = stronger(state.candidates);
  const isPassedOver = (cost: Cost): boolean =>
    cost.status === "untried" && cost.role !== "complete" && !ahead.includes(cost);
  const passedOver = state.candidates.findLast(isPassedOver);
  return passedOver ? take(state, passedOver) : stop;
}

function afterGivingUp(
  state: State,
  current: Cost,
  { hasOtherSolver, lacksEstimate, isBelowRounding }: GaveUp,
): Decision {
  const revealing = lacksEstimate && bestToRevealError(state);
  if (revealing) return revealing;
  if (isBelowRounding) return stop;
  if (!hasOtherSolver) return afterFailure(state);
  const pivoting = factorThatPivots(state, current);
  // A complete factor that has repaired its pivots is made again, with pivots of either sign.
  const index = current.role === "complete" && current.basis === "known" ? state.candidates.indexOf(current) : -1;
  return pivoting ?? (index < 0 ? stay : { action: "switch", index });
}

/** Keeps an earlier solver's choice, unless the matrix has changed its nature. */
function forNewValues(state: State, event: NewValues): Decision {
  const { index, isSameKind, hadWeakRegion, wasSingular, isInPlace } = event;
  const earlier = state.candidates[index];
  const needsCare = wasSingular || hadWeakRegion || state.isSingular || state.hasWeakRegion;
  if (isInPlace && isSameKind && !needsCare) return stay;
  const refactor: Decision = { action: "refactor", index };
  if (earlier.pivots) return refactor;
  if (!isSameKind || !(state.isChosen || offered(state).includes(earlier))) return stop;
  if (state.isChosen || isExact(earlier)) return refactor;
  if (state.hasWeakRegion && !earlier.revealsError) return stop;
  // It must be as strong as what a fresh solve would start with.
  const fresh = earlier.role === "complete" ? stop : start(state);
  if (!("index" in fresh) || fresh.index <= index) return refactor;
  return state.candidates[fresh.index].basis === "guess" ? fresh : stop;
}

export function decide(state: State, event: Event): Decision {
  switch (event.type) {
    case "start":
      return start(state);
    case "unsound":
      return factorThatPivots(state) ?? stay;
    case "failure":
      return afterFailure(state);
    case "request": {
      const work = (cost: Cost): number => (event.roles.includes(cost.role) ? totalWork(state, cost, hard) : Infinity);
      return state.isChosen ? start(state) : (cheapest(state, work, event.limit) ?? stop);
    }
    case "progress":
      return state.current ? review(state, state.current, event) : stay;
    case "gave-up":
      return state.current ? afterGivingUp(state, state.current, event) : stop;
    case "unverified":
      return state.current ? withoutEvidence(state, state.current, event) : stay;
    case "new-values":
      return forNewValues(state, event);
  }
}
