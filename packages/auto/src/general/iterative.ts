// Solving with a preconditioner that is not complete, and so says nothing sure about the error of x.
import { type GeneralAssessment, GeneralGoal, norm } from "@ichol/accuracy/internal";
import type { SolverOptions } from "@ichol/core";
import { seededRandom } from "@ichol/core/internal";
import type { KrylovResult } from "@ichol/krylov";
import { bindOperator } from "@ichol/krylov/internal";
import { generalOperator } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";

/** Runs a solver with its preconditioner. */
export type Run = (b: Float64Array, options: SolverOptions) => KrylovResult;

/**
 * The part of one equation's share of the noise that a second solve may leave in all equations together. A direction
 * that happens to get less of the noise goes unnoticed, so this is also about the chance of that.
 */
const unresolvedShares = { usual: 0.005, verified: 1e-4 };

/** The error of x over its size, and the most that it changes the terms of an equation, which no units affect. */
export interface Errors {
  readonly overall: number;
  readonly local: number;
  /** Whether they are never too low. */
  readonly isBound?: boolean;
}

/** The options that make a solver meet the goal, with residuals that are lower by a `factor`. */
export function aimAt(goal: GeneralGoal, factor: number, x0?: ArrayLike<number>): SolverOptions {
  const { tolerances } = goal;
  const given = { rtol: factor * tolerances.residual, atol: 0, rows: factor * tolerances.rtol };
  const { rtol, rows } =
    x0 && tolerances.improvesWarmStart ? tolerances.below(given, goal.assess(Float64Array.from(x0))) : given;
  const testsRows = tolerances.testsRows && !(tolerances.atol > 0);
  return goal.solverOptions(rtol, ({ backwardError, meetsRows }) =>
    testsRows || !meetsRows ? backwardError && backwardError / rows : 0,
  );
}

/** The error that the residual could hide in a constant, which is nearly a null vector of a weakly anchored flow. */
export function errorAlongConstant(goal: GeneralGoal, { x, r }: GeneralAssessment): number {
  const constant = new Float64Array(x.length).fill(1);
  const rowSums = withWorkspace((workspace) => {
    const sums = workspace.doubles(x.length);
    bindOperator(workspace, generalOperator(goal.A))(workspace.put(constant), sums);
    return norm(workspace.f64(sums, x.length));
  });
  return goal.relativeError(constant.fill(norm(r) / rowSums), x);
}

/**
 * The errors of x, from a second solve: of A·e = r, with random noise of the size of r. The noise reaches every
 * direction, so the solve cannot end before it has found those in which A is nearly singular. Nothing if it fails.
 */
export function errorBySolving(
  goal: GeneralGoal,
  run: Run,
  { x, r, terms, scales }: GeneralAssessment,
): Errors | undefined {
  const unresolved = unresolvedShares[goal.tolerances.verifies ? "verified" : "usual"];
  const [n, random] = [r.length, seededRandom(1)];
  const scaledNorm = (v: Float64Array): number => norm(v.map((value, i) => value && value / scales[i]));
  const level = Math.max(scaledNorm(r) / Math.sqrt(n), Number.EPSILON / 4);
  const noisy = r.map(
    (value, i) => value + (random() < 0.5 ? -1 : 1) * (level * scales[i] + (Number.EPSILON / 2) * terms[i]),
  );
  const second = new GeneralGoal(goal.A, goal.units, noisy, {});
  const options = second.solverOptions(unresolved / Math.sqrt(n), (left) => scaledNorm(left.r) / (unresolved * level));
  const { x: e, status } = run(noisy, options);
  if (status !== "converged") return undefined;
  const overall = goal.relativeError(e, x);
  // Where the unknowns needed no scaling they are comparable, and one that is small may be as inexact as the others.
  if (goal.units.every((unit) => unit === 1)) return { overall, local: overall };
  const local = second
    .assess(e)
    .terms.reduce((most, change, i) => Math.max(most, change && change / terms[i]), overall);
  return { overall, local: Math.min(local, 1) };
}
