// What the residuals of a run so far say about the rest of it.
import type { Cost } from "./state.js";

/**
 * The iterations that remain until `target`, judged from the residuals so far with one preconditioner.
 *
 * A residual that has not begun to fall gives no rate. But it can rise by at most √κ, and the iterations grow as √κ,
 * so its rise gives a guess; and a run that has been long already is likely to go on for some times as long.
 */
export function remainingIterations(residuals: readonly number[], target: number, { role, strength }: Cost): number {
  const k = residuals.length - 1;
  const now = residuals[k];
  const peak = residuals.reduce((a, b) => Math.max(a, b));
  const overall = Math.log(peak / now) / k;
  const recent = Math.log(residuals[k >> 1] / now) / (k - (k >> 1));
  const rate = (overall + Math.max(recent, 0)) / 2;
  // A multigrid that fits the matrix has no long plateau, so one that is on a plateau will stay slow.
  const times = now < residuals[0] || role === "multilevel" ? 10 : 4;
  const guess = Math.max((40 * peak) / Math.min(residuals[0], 1) / strength, times * k);
  return rate > 0 ? Math.min(Math.log(now / target) / rate, guess) : guess;
}

/**
 * Whether a run that cannot speed up has slowed to nothing. That is so of a solver that restarts after many cycles, and
 * of any solver after a few iterations with a complete factor, which then is a bad guess at the inverse.
 */
export function isHopeless(residuals: readonly number[], complete: boolean, restarts: boolean): boolean {
  const k = residuals.length - 1;
  return (complete ? k >= 20 : restarts && k >= 1000) && residuals[k] > residuals[k >> 1] / 2;
}
