// Which candidates the policy may turn to, and the cheapest of them.
import type { Cost, Decision, State } from "./state.js";

export const stay: Decision = { action: "stay" };
export const stop: Decision = { action: "stop" };

/** The untried candidates that are stronger than all that have been used. */
export function stronger(candidates: readonly Cost[]): Cost[] {
  const strongestUsed = candidates.findLastIndex(({ status }) => status === "used");
  return candidates.filter(({ status }, k) => status === "untried" && k > strongestUsed);
}

/** Whether a candidate is a complete factor in double precision, with which M⁻¹·r is the error of x. */
export function isExact({ role, revealsError }: Cost): boolean {
  return role === "complete" && Boolean(revealsError);
}

/** Whether A is known to be singular or indefinite. A complete factor without pivoting that breaks down shows that too. */
function needsPivoting({ kind, isSingular, candidates }: State): boolean {
  const hasBrokenDown = candidates.some((cost) => isExact(cost) && cost.status === "failed");
  return kind === "indefinite" || kind === "saddle-point" || isSingular || hasBrokenDown;
}

/** The stronger candidates. The complete factors with pivoting and those without stand in for each other, and do not compete. */
export function offered(state: State): Cost[] {
  const [ahead, pivots] = [stronger(state.candidates), needsPivoting(state)];
  return ahead.some((cost) => cost.pivots === pivots) ? ahead.filter((cost) => cost.pivots !== !pivots) : ahead;
}

/** A candidate whose cost is not yet known is analysed before it is built. */
export function take({ candidates }: State, cost: Cost): Decision {
  return { action: cost.basis === "known" ? "switch" : "analyze", index: candidates.indexOf(cost) };
}

/** The offered candidate of least work, if that is below `limit`. */
export function leastCost(state: State, work: (cost: Cost) => number, limit = Infinity): Cost | undefined {
  let [best, least]: [Cost | undefined, number] = [undefined, limit];
  for (const cost of offered(state)) {
    const expected = work(cost);
    if (expected < least) [best, least] = [cost, expected];
  }
  return best;
}

/** Takes that candidate. */
export function cheapest(state: State, work: (cost: Cost) => number, limit = Infinity): Decision | undefined {
  const best = leastCost(state, work, limit);
  return best && take(state, best);
}
