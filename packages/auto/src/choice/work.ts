// What a candidate is expected to cost. Work is counted, in visits to one stored entry by a product, and never timed, so
// results repeat. The weights are ratios of measured times; a factor of two in any of them changes few decisions.
import type { Estimate } from "@ichol/core";
import { isExact } from "./candidacy.js";
import type { Cost, State } from "./state.js";

/** The work of making a factor and starting a solver, however small the matrix. */
export const overhead = 4e5;

/** The work of an iteration, however small the matrix. */
const iterationOverhead = 3e3;

/** On a graph with hubs, factors and coarse levels take about this many times their usual work. */
const hubPenalty = 2;

/** A probe takes about this share of the iterations of a solve. */
export const probeShare = 0.8;

/** On an indefinite matrix, a preconditioner that is made for definite ones needs some this many times its iterations. */
const indefinitePenalty = 10;

/** What is left of a solve: the iterations that Jacobi would need for it, and the digits that the residual must gain. */
export interface Difficulty {
  readonly iterations: number;
  readonly digits: number;
}

/** The difficulty of a matrix of which nothing is known but that it is hard. */
export const hard: Difficulty = { iterations: 1000, digits: 7 };

/** The difficulty of a matrix that bends, or on which a preconditioner has failed. */
export const veryHard: Difficulty = { iterations: 5000, digits: 7 };

export function iterationWork(
  { n, entries }: Pick<State, "n" | "entries">,
  { application }: Pick<Estimate, "application">,
): number {
  return iterationOverhead + entries + 3 * n + application;
}

/** The work of one solve with a candidate that has been built. */
function solveWork(state: State, cost: Cost, { iterations, digits }: Difficulty): number {
  const { role, application, strength, iterationsPerDigit } = cost;
  const atMost = (iterationsPerDigit ?? Infinity) * Math.max(digits, 1);
  // A complete factor solves in one application, unless it says otherwise.
  if (role === "complete") return iterationsPerDigit ? atMost * iterationWork(state, cost) : application;
  // Multigrid needs fewer iterations on an easy matrix, unless hubs make it easy: their aggregates are too large.
  const atLeast = iterationsPerDigit ? atMost * (state.hasHubs ? 1 : 0.5) : 0;
  return Math.min(Math.max(iterations / strength, atLeast), atMost) * iterationWork(state, cost);
}

/** The solves that a candidate must make, with the probe that all but an exact factor are likely to need. */
export function solvesWith({ solves, caution, isNetwork, dominance }: State, cost: Cost): number {
  const isEvident = caution === "loose" || (caution === "usual" && (isNetwork || dominance > 0));
  return isEvident || isExact(cost) ? solves : solves + probeShare;
}

/** The work of building a candidate and solving with it. Infinity if it does not fit the memory. */
export function totalWork(state: State, cost: Cost, difficulty: Difficulty): number {
  if (cost.bytes > state.maxMemory) return Infinity;
  const penalty = state.kind === "indefinite" && cost.role !== "complete" ? indefinitePenalty : 1;
  const work = cost.setup + solvesWith(state, cost) * penalty * solveWork(state, cost, difficulty);
  return overhead + (state.hasHubs && cost.role !== "diagonal" ? hubPenalty : 1) * work;
}
