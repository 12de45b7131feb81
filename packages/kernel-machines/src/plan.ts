// Which preconditioners to try, in which order and for how long. Work is counted in the operations of a matrix product.
import { IcholError } from "@ichol/core";
import { beyondMaxMemory } from "@ichol/core/internal";
import { defaultFill, icfBytes, pivotedBytes } from "@ichol/dense/internal";
import { groupsOf, groupsThatFit, tilesIn } from "./evaluator.js";

export const preconditionerNames = ["auto", "pivoted", "icf", "cholesky", "jacobi", "none"] as const;
export type KernelPreconditioner = (typeof preconditionerNames)[number];

export interface Problem {
  readonly n: number;
  /** The right-hand sides. */
  readonly width: number;
  readonly entryCost: number;
  readonly maxMemory: number;
}

export interface Step {
  readonly name: Exclude<KernelPreconditioner, "auto">;
  /** The rank of "pivoted", or the fill of "icf". */
  readonly fill: number;
  readonly bytes: number;
  /** The option of `pivoted`. */
  readonly tolerance?: number;
  /** The iterations that cost as much as setting up the next step, if there is one. */
  readonly nextCost?: number;
}

/** With a remainder whose trace is below this many ridges, each iteration gains more than more columns would. */
const enoughColumns = 20;
const rankGrowth = 3;

function stepOf(name: Step["name"], n: number, fill = 0): Step {
  const rank = Math.min(fill, n);
  const sizes = { pivoted: pivotedBytes(n, rank), icf: icfBytes(n, fill), cholesky: 8 * n * n, jacobi: 8 * n, none: 0 };
  return { name, fill, bytes: sizes[name] };
}

function setupCost({ n, entryCost }: Problem, { name, fill }: Step): number {
  if (name === "cholesky") return n ** 3 / 3 + (entryCost * n * n) / 2;
  return 2 * n * fill ** 2 + entryCost * n * fill + fill ** 3 / 3;
}

/** The cost of a product after the first, with `bytes` of the memory taken by a preconditioner. */
function productCost({ n, width, entryCost, maxMemory }: Problem, bytes: number): number {
  const keptShare = tilesIn(groupsThatFit(n, maxMemory - bytes)) / tilesIn(groupsOf(n));
  return ((n * n) / 2) * (4 + 4 * width + (1 - keptShare) * entryCost);
}

/** The step that a caller has named. Its memory is an error if it exceeds a limit that the caller has also set. */
export function namedStep(name: Step["name"], n: number, fill = defaultFill(n), maxMemory = Infinity): Step {
  const step = stepOf(name, n, fill);
  if (step.bytes <= maxMemory) return step;
  const message = `The preconditioner "${name}" needs ${beyondMaxMemory(step.bytes, maxMemory)}.`;
  throw new IcholError("limit-exceeded", message, { argument: "maxMemory", bytes: step.bytes });
}

/** Starts with the rank whose set-up costs a few products, and goes up to the complete factor or the end of memory. */
export function automaticSteps(problem: Problem): Step[] {
  const { n, maxMemory } = problem;
  const complete = stepOf("cholesky", n);
  const largestRank = Math.floor(Math.sqrt((n * n) / 4 + Math.max(maxMemory / 8 - n, 0)) - n / 2);
  const steps: Step[] = [];
  for (let wanted = Math.sqrt((2 * productCost(problem, 0)) / n) || 0; ; wanted *= rankGrowth) {
    const rank = Math.min(Math.ceil(wanted), largestRank, n);
    const partial = { ...stepOf("pivoted", n, rank), tolerance: steps.length === 0 ? enoughColumns : 0 };
    const likelyCost = setupCost(problem, partial) + 20 * productCost(problem, partial.bytes);
    const isComplete = complete.bytes <= maxMemory && !(likelyCost < setupCost(problem, complete));
    steps.push(isComplete ? complete : partial);
    if (isComplete || rank === Math.min(largestRank, n)) break;
  }
  return steps.map((step, k) =>
    k === steps.length - 1
      ? step
      : { ...step, nextCost: setupCost(problem, steps[k + 1]) / productCost(problem, step.bytes) },
  );
}

/**
 * Whether to leave a step, given its residual after each iteration. The next step is expected to halve the iterations
 * that remain at the present rate, and that must repay its set-up.
 */
export function isTooSlow({ nextCost }: Step, residuals: readonly number[], rtol: number): boolean {
  const done = residuals.length;
  if (nextCost === undefined || done < Math.max(8, nextCost / 4)) return false;
  const last = residuals[done - 1];
  const rate = Math.max(Math.log(residuals[0] / last), 0) / (done - 1);
  const remaining = Math.log(last / Math.max(rtol, Number.EPSILON)) / rate;
  return remaining / 2 > nextCost;
}
