// The solve with one preconditioner. A tall A is preconditioned on the right, and its null space is then taken out of x.
// A wide one is preconditioned on the left, and the null space of Aᵀ is first taken out of b.
import { acceptableError } from "@ichol/accuracy/internal";
import type { Address, BoundMap, Workspace } from "@ichol/wasm/internal";
import type { Estimates } from "./lsmr.js";
import { transposed } from "./matrix.js";
import type { Monitor } from "./monitor.js";
import { probeSpectrum, removeNullPart, type Spectrum } from "./null-space.js";
import type { Problem } from "./problem.js";
import { Runs } from "./runs.js";
import type { Stage } from "./stages.js";

export interface Attempt {
  readonly problem: Problem;
  readonly stage: Stage;
  readonly monitor: Monitor;
  readonly tolerance: number;
  /** The start, and the outcome. */
  readonly x: Address;
}

/** The runs that may pass without halving the error. */
const mostSetbacks = 3;

/** A null part of x that is estimated to be smaller than this is left in it. */
const negligibleNullPart = 1e-8;

export class Fit {
  readonly attempt: Attempt;
  readonly runs: Runs;
  readonly precondition?: BoundMap;
  /** Whether the preconditioner is on the left. */
  readonly isLeft: boolean;
  /** What `probe` has found, if it has run and succeeded. */
  spectrum?: Spectrum;
  /** Runs on the matrix whose null space matters: A without a weak damping, or Aᵀ. */
  private readonly homogeneous: Runs;
  /** The part of b that no x can fit, where the preconditioner is on the left. */
  private readonly unreachable: Address;

  constructor(workspace: Workspace, attempt: Attempt, precondition?: BoundMap) {
    const { problem, stage, monitor } = attempt;
    const { A, bare } = problem;
    this.attempt = attempt;
    this.precondition = precondition;
    this.isLeft = problem.isWide && precondition !== undefined;
    const right = { right: precondition };
    this.runs = new Runs(workspace, A, this.isLeft ? { left: precondition } : right, monitor, stage.leastPivot);
    if (problem.damping > 0 && bare === A) this.runs.assumeFullRank();
    const other = this.isLeft ? transposed(A) : bare;
    this.homogeneous = other === A ? this.runs : new Runs(workspace, other, right, monitor, stage.leastPivot);
    this.unreachable = workspace.doubles(this.isLeft ? A.rows.vectors.n : 0, 0);
  }

  probe(): void {
    this.spectrum = probeSpectrum(this.homogeneous);
    if (this.spectrum?.isDeficient === false) this.runs.assumeFullRank();
  }

  /** An estimate of the part of x that lies in the null space, over x. It rests on one sample, so it has a margin. */
  get nullPart(): number {
    const sample = this.isLeft ? undefined : this.spectrum?.sample;
    if (!sample) return 0;
    const { vectors } = this.runs.A.columns;
    const x = vectors.workspace.f64(this.attempt.x, vectors.n);
    return (
      (30 * Math.abs(sample.reduce((sum, entry, j) => sum + entry * x[j], 0))) / (vectors.norm(this.attempt.x) || 1)
    );
  }

  /** Runs LSMR until x passes its test. Returns whether it does. */
  converge(): boolean {
    const { tolerance, x, monitor } = this.attempt;
    let [target, hasSettled, least] = [tolerance / 10, false, Infinity];
    for (let setbacks = 0; setbacks <= mostSetbacks;) {
      const [residual, gradient] = this.measure(hasSettled);
      const error = Math.min(residual, gradient);
      if (error <= tolerance) return true;
      if (monitor.hasStopped || !this.makeConsistent()) return false;
      if (!(error < least / 2)) setbacks++;
      least = Math.min(least, error);
      if (hasSettled) target *= tolerance / gradient / 10;
      const reduction = Math.max(tolerance / residual / 10, 1e-13);
      hasSettled = this.runs.run(x, { residual: reduction, gradient: target }) || this.hasUnreachablePart;
    }
    return false;
  }

  /**
   * Takes the null space out of an x that passes its test. Without a preconditioner on the right, x has stayed in the
   * range of Aᵀ. Returns whether x still passes, and whether its norm is now the least.
   */
  minimizeNorm(): { fits: boolean; isLeast: boolean } {
    const { precondition, spectrum, attempt } = this;
    if (!precondition || this.isLeft) return { fits: true, isLeast: true };
    if (!spectrum?.isDeficient) return { fits: true, isLeast: spectrum !== undefined };
    const isDone = (): boolean => this.nullPart <= negligibleNullPart;
    if (isDone()) return { fits: true, isLeast: true };
    // Taking out a null part that is most of x costs digits of the rest. The second one is small.
    for (let round = 0; round < 3; round++) {
      const isLeast =
        removeNullPart(this.homogeneous, precondition, attempt.x, isDone) && this.nullPart <= acceptableError;
      if (Math.min(...this.measure(true)) <= attempt.tolerance) return { fits: true, isLeast };
      if (!this.converge()) return { fits: false, isLeast: false };
    }
    return { fits: true, isLeast: false };
  }

  /** Leaves the part of b − A·x that x could still fit in `runs.r`. Returns whether that succeeded. */
  measureResidual(): boolean {
    this.runs.measureResidual(this.attempt.problem.b, this.attempt.x);
    return this.makeConsistent();
  }

  /** One more run, from a residual that is computed anew. Returns whether it met its targets. */
  correct(targets: Estimates): boolean {
    if (!this.measureResidual()) return false;
    this.runs.run(this.attempt.x, targets);
    return !this.attempt.monitor.hasStopped;
  }

  private get hasUnreachablePart(): boolean {
    return this.isLeft && this.spectrum?.isDeficient === true;
  }

  /** What must meet the tolerance. Aᵀr counts only once LSMR's estimate, which sees through the preconditioner, `hasSettled`. */
  private measure(hasSettled: boolean): [residual: number, gradient: number] {
    const { runs } = this;
    const { problem, stage, tolerance, x } = this.attempt;
    const residual = runs.measureResidual(problem.b, x);
    if (!hasSettled || residual <= tolerance) return [residual, Infinity];
    // Plain LSMR sees nothing beneath large rounding errors, such as those of penalties, so it leaves them to a factor.
    const mayRound = stage.build !== undefined || stage.patience === Infinity || runs.measureGradient(false) < 1e-6;
    return [residual, runs.measureGradient(mayRound)];
  }

  /** Takes out of the residual what no x can fit. Each call adds what the one before has left of it. */
  private makeConsistent(): boolean {
    const { unreachable, precondition } = this;
    if (!precondition || !this.hasUnreachablePart) return true;
    const { r, A } = this.runs;
    const { vectors } = A.rows;
    vectors.combine(1, r, -1, unreachable, r);
    vectors.combine(1, unreachable, 1, r, unreachable);
    const isRemoved = removeNullPart(this.homogeneous, precondition, r);
    vectors.combine(1, unreachable, -1, r, unreachable);
    return isRemoved;
  }
}
