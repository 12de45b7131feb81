// What to build first. The model tells how hard the matrix is, and a cheap trial settles the cases that it leaves open.
import { cheapest, leastCost, offered, stop, take } from "./candidacy.js";
import type { Cost, Decision, State } from "./state.js";
import { type Difficulty, hard, iterationWork, overhead, totalWork, veryHard } from "./work.js";

/** A complete factor that takes less work than this is made at once: a trial would risk more than it saves. */
const notWorthATrial = 2 * overhead;

/** With a diagonal that dominates by this much, Jacobi is done before a factor could be made. */
const strongDominance = 0.1;

/** A factor of no more than this strength has no fill. */
const strengthWithoutFill = 3;

/** The rows of a mesh with few supports have relative sums below the first of these, and those of a mass matrix above the second. */
const rowSums = { mesh: 0.02, mass: 0.45 };

/** Jacobi's iterations on a stiffness matrix that turns out easy. Most are far harder, so none is expected to need fewer. */
const leastForStiffness = 80;

/** Jumps of a coefficient multiply Jacobi's iterations, and those of an incomplete factor, by about this. */
const contrastSlowdown = 8;

/** Multigrid's iterations for each digit where nothing slows it. */
const bestPerDigit = 5;

/** A preconditioner for definite matrices is expected to need so many iterations, its probe included, on an indefinite one. */
const indefiniteIterations = 1000;

export function bestForHardMatrix(state: State, difficulty = hard): Decision | undefined {
  return cheapest(state, (cost) => totalWork(state, cost, difficulty));
}

export function bestToRevealError(state: State): Decision | undefined {
  return cheapest(state, (cost) => (cost.revealsError ? totalWork(state, cost, hard) : Infinity));
}

/** The factor that pivots, if it takes less work than `indefiniteIterations` with another candidate would. */
export function factorThatPivots(state: State, other?: Cost): Decision | undefined {
  const limit = other ? state.solves * indefiniteIterations * iterationWork(state, other) : Infinity;
  return cheapest(state, (cost) => (cost.pivots ? totalWork(state, cost, hard) : Infinity), limit);
}

/** The complete factor, if it costs so little that no trial could save anything. */
function cheapCompleteFactor(state: State): Decision | undefined {
  const once = { ...state, solves: 1 };
  const work = (cost: Cost): number => (cost.role === "complete" ? totalWork(once, cost, hard) : Infinity);
  return cheapest(state, work, state.isTiny ? Infinity : overhead + notWorthATrial);
}

/**
 * The iterations that Jacobi needs to spread a change over a mesh with so few supports. Bending and incompressible
 * material raise them at least as much as they raise multigrid's.
 */
function expectedDifficulty({ meanRowSum, isNetwork, hasContrast, candidates, digits }: State): Difficulty {
  const perDigit = candidates.find(({ role }) => role === "multilevel")?.iterationsPerDigit ?? bestPerDigit;
  const slowdown = meanRowSum < rowSums.mesh ? Math.max(perDigit / bestPerDigit, 1) : 1;
  const least = isNetwork || meanRowSum > rowSums.mass ? 0 : leastForStiffness;
  const spreading = ((hasContrast && meanRowSum < rowSums.mesh ? contrastSlowdown : 1) * 10) / Math.sqrt(meanRowSum);
  const iterations = Math.max(Math.min(spreading, hard.iterations) * slowdown, least);
  return { digits, iterations: (Math.min(iterations, veryHard.iterations) * digits) / hard.digits };
}

/** The user's own choice. One that is predicted not to fit is not ordered, so that the error comes at once. */
function chosen(state: State): Decision {
  const index = state.candidates.length - 1;
  const cost = state.candidates[index];
  return cost.basis === "prediction" && cost.bytes > state.maxMemory ? { action: "switch", index } : take(state, cost);
}

/** The cheapest candidate that shows how hard a matrix is. */
function trialAmong(trials: readonly Cost[]): Cost {
  const [weakest, second = weakest] = trials;
  // Without the diagonal, the weakest may be a factor whose fill was cut to fit the memory, which is still dear to make.
  if (weakest.role !== "diagonal") return trials.reduce((best, cost) => (cost.setup < best.setup ? cost : best));
  // A factor without fill is a better trial than the diagonal: on a hard matrix it soon breaks down, which costs little.
  return second.strength <= strengthWithoutFill ? second : weakest;
}

export function start(state: State): Decision {
  if (state.isChosen) return chosen(state);
  const evident = (state.isTiny && cheapCompleteFactor(state)) || (state.hasWeakRegion && bestToRevealError(state));
  if (evident) return evident;
  const trials = offered(state).filter(({ role }) => role === "diagonal" || role === "incomplete");
  if (state.kind === "saddle-point" || trials.length === 0) return bestForHardMatrix(state) ?? stop;
  const multilevel = state.candidates.find(({ role }) => role === "multilevel");
  const cheap =
    state.kind === "indefinite" ? factorThatPivots(state, multilevel ?? trials[0]) : cheapCompleteFactor(state);
  if (cheap) return cheap;
  if (trials[0].role === "diagonal" && (state.hasHubs || state.dominance >= strongDominance))
    return take(state, trials[0]);

  const [trial, difficulty] = [trialAmong(trials), expectedDifficulty(state)];
  const work = (cost: Cost): number => (trials.includes(cost) ? Infinity : totalWork(state, cost, difficulty));
  return take(state, leastCost(state, work, totalWork(state, trial, difficulty)) ?? trial);
}
