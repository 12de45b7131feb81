// Which preconditioner to use, and when to leave it, as a pure function. Every switch is decided here.
import { isHopeless, remainingIterations } from "./prediction.js";
import type { Cost, Decision, Event, GaveUp, NewValues, Progress, State } from "./state.js";
import { hard, iterationWork, overhead, totalWork } from "./work.js";

/** The right-hand sides over which a prepared solver expects to spread its set-up. */
export const preparedSolves = 20;

/** A candidate must promise to cost less than this fraction of staying, since promises are rough and restarts lose speed. */
const margin = 0.8;

/** A complete factor that takes less work than this is made at once: trying the diagonal first would risk more than it saves. */
const notWorthATrial = 2 * overhead;

/** With a diagonal that dominates by this much, Jacobi is done before a factor could be made. */
const strongDominance = 0.1;

/** A factor of no more than this strength has no fill. */
const strengthWithoutFill = 3;

/** The iterations after which the residual shows its rate: under Jacobi on a graph with hubs, and under multigrid. */
const settling = { hubs: 40, multilevel: 6 };

const stay: Decision = { action: "stay" };
const stop: Decision = { action: "stop" };

/** The untried candidates that are stronger than all that have been used. */
export function stronger(candidates: readonly Cost[]): Cost[] {
  const strongestUsed = candidates.findLastIndex(({ status }) => status === "used");
  return candidates.filter(({ status }, k) => status === "untried" && k > strongestUsed);
}

/** A candidate whose cost is a guess is analysed before it is built. */
function take({ candidates }: State, cost: Cost): Decision {
  return { action: cost.isGuess ? "analyze" : "switch", index: candidates.indexOf(cost) };
}

/** The stronger candidate of least work, if that is below `limit`. */
function cheapest(state: State, work: (cost: Cost) => number, limit = Infinity): Decision | undefined {
  let [best, least]: [Cost | undefined, number] = [undefined, limit];
  for (const cost of stronger(state.candidates)) {
    const expected = work(cost);
    if (expected < least) [best, least] = [cost, expected];
  }
  return best && take(state, best);
}

function bestForHardMatrix(state: State): Decision | undefined {
  return cheapest(state, (cost) => totalWork(state, cost, hard));
}

function bestToRevealError(state: State): Decision | undefined {
  return cheapest(state, (cost) => (cost.revealsError ? totalWork(state, cost, hard) : Infinity));
}

/** The complete factor, if it costs so little that no trial could save anything. */
function cheapCompleteFactor(state: State): Decision | undefined {
  const once = { ...state, solves: 1 };
  const work = (cost: Cost): number => (cost.role === "complete" ? totalWork(once, cost, hard) : Infinity);
  const complete = cheapest(state, work, state.isTiny ? Infinity : overhead + notWorthATrial);
  return complete?.action === "switch" ? { ...complete, skipsTrial: true } : complete;
}

/** Multigrid, if it is the best for the iterations that Jacobi needs to spread a change over a mesh with so few supports. */
function evidentMultigrid(state: State): Decision | undefined {
  const difficulty = { ...hard, iterations: Math.min(10 / Math.sqrt(state.meanRowSum), hard.iterations) };
  const best = cheapest(state, (cost) => totalWork(state, cost, difficulty));
  return best && "index" in best && state.candidates[best.index].role === "multilevel" ? best : undefined;
}

/** Unless the model settles the matter, a definite matrix starts with a cheap trial, which shows how hard it is. */
function start(state: State, maySkipTrial: boolean): Decision {
  if (state.isChosen) return take(state, state.candidates[state.candidates.length - 1]);
  const evident = state.hasWeakRegion && !state.isTiny ? bestToRevealError(state) : undefined;
  if (evident) return evident;
  const tiny = state.isTiny && maySkipTrial && cheapCompleteFactor(state);
  if (tiny) return state.hasWeakRegion && tiny.action === "switch" ? { ...tiny, skipsTrial: false } : tiny;
  const trials = stronger(state.candidates).filter(({ role }) => role === "diagonal" || role === "incomplete");
  if (state.kind === "saddle-point" || trials.length === 0) return bestForHardMatrix(state) ?? stop;
  const [weakest, second = weakest] = trials;
  // Without the diagonal, the weakest may be a factor whose fill was cut to fit the memory, which is still dear to make.
  const cheapestToMake = trials.reduce((best, cost) => (cost.setup < best.setup ? cost : best));
  if (weakest.role !== "diagonal") return take(state, cheapestToMake);
  if (!maySkipTrial) return take(state, weakest);
  const complete = cheapCompleteFactor(state);
  if (complete) return complete;
  if (state.hasHubs || state.dominance >= strongDominance) return take(state, weakest);
  // A factor without fill is a better trial than the diagonal: on a hard matrix it soon breaks down, which costs little.
  return evidentMultigrid(state) ?? take(state, second.strength <= strengthWithoutFill ? second : weakest);
}

function review(state: State, current: Cost, { residuals, target, restarts, isOverdue }: Progress): Decision {
  const { role, strength } = current;
  const least = role === "multilevel" ? settling.multilevel : state.hasHubs && role === "diagonal" ? settling.hubs : 0;
  if (residuals.length <= least && !isOverdue) return stay;
  const remaining = remainingIterations(residuals, target, strength);
  // The later right-hand sides will each need the iterations that this one has had, too.
  const later = (state.solves - 1) / state.solves;
  const iterations = remaining + later * (residuals.length - 1);
  const staying = state.solves * iterations * iterationWork(state, current);
  const digits = Math.log10(Math.min(residuals[0], residuals[residuals.length - 1]) / target);
  const difficulty = { iterations: iterations * strength, digits };
  const better = isOverdue
    ? bestForHardMatrix(state)
    : cheapest(state, (cost) => totalWork(state, cost, difficulty), margin * staying);
  if (better) return better.action === "switch" ? { ...better, remaining } : better;
  return isHopeless(residuals, role === "complete" && !state.isChosen, restarts) ? stop : stay;
}

/** The best of the stronger candidates, however much it costs, or else the strongest that was passed over. */
function afterFailure(state: State): Decision {
  const best = (state.hasWeakRegion && bestToRevealError(state)) || bestForHardMatrix(state);
  if (best) return best;
  if (state.current?.role === "complete" && state.current.revealsError) return stop;
  const ahead = stronger(state.candidates);
  const isPassedOver = (cost: Cost): boolean =>
    cost.status === "untried" && cost.role !== "complete" && !ahead.includes(cost);
  const passedOver = state.candidates.findLast(isPassedOver);
  return passedOver ? take(state, passedOver) : stop;
}

function afterGivingUp(state: State, { lacksEstimate, isBelowRounding, isIndefinite }: GaveUp): Decision {
  const revealing = lacksEstimate && bestToRevealError(state);
  if (revealing) return revealing;
  if (isBelowRounding) return stop;
  return isIndefinite && state.kind !== "indefinite" ? { action: "treat-as-indefinite" } : afterFailure(state);
}

function forNewValues(state: State, { index, isSameKind, hadWeakRegion }: NewValues): Decision {
  const mustRevealError = state.hasWeakRegion && !hadWeakRegion && !state.isChosen;
  const stillSuits = isSameKind && (!mustRevealError || state.candidates[index].revealsError);
  return stillSuits ? { action: "refactor", index } : stop;
}

export function decide(state: State, event: Event): Decision {
  switch (event.type) {
    case "start":
    case "unsound":
      return start(state, event.type === "start");
    case "failure":
      return afterFailure(state);
    case "request": {
      const work = (cost: Cost): number => (event.roles.includes(cost.role) ? totalWork(state, cost, hard) : Infinity);
      return state.isChosen ? start(state, true) : (cheapest(state, work, event.limit) ?? stop);
    }
    case "progress":
      return state.current ? review(state, state.current, event) : stay;
    case "gave-up":
      return afterGivingUp(state, event);
    case "new-values":
      return forNewValues(state, event);
  }
}
