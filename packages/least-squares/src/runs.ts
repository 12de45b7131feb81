// Runs of LSMR, each from a residual that is computed anew, and the tests of their outcome.
import { arraysOf } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { leastSquaresKernels } from "./generated/least-squares.js";
import { type Estimates, lsmr, type Sides } from "./lsmr.js";
import type { Matrix } from "./matrix.js";
import type { Monitor } from "./monitor.js";

/** Stands for a right-hand side of zeros. */
export const zeros: Address = 0;

export class Runs {
  readonly A: Matrix;
  /** What `measureResidual` leaves, and a run overwrites. */
  readonly r: Address;
  readonly monitor: Monitor;
  /** Below this, the estimate of the gradient measures rounding errors in the null space, which LSMR would chase. */
  private noise: number;
  private readonly workspace: Workspace;
  private readonly sides: Sides;
  private readonly terms: Address;
  private readonly sums: Address;

  /** `leastPivot` is that of the preconditioner, scaled to a unit diagonal. */
  constructor(workspace: Workspace, A: Matrix, sides: Sides, monitor: Monitor, leastPivot = 1) {
    this.noise = (4 * Number.EPSILON) / Math.sqrt(leastPivot);
    this.workspace = workspace;
    this.A = A;
    this.sides = sides;
    this.monitor = monitor;
    [this.r, this.terms] = [workspace.doubles(A.rows.vectors.n), workspace.doubles(A.rows.vectors.n)];
    this.sums = workspace.doubles(4, 0);
  }

  /** Without a null space, a run can go on until only the rounding of its own sums is left. */
  assumeFullRank(): void {
    this.noise = 4 * Number.EPSILON;
  }

  /** r ← b − A·x. Returns ‖r‖ / ‖b‖, or where b is `zeros`, ‖r‖ / ‖|A||x|‖. */
  measureResidual(b: Address, x: Address): number {
    const { lines, norms } = this.A.rows;
    const { measureResidual } = this.workspace.load(leastSquaresKernels);
    measureResidual(lines.columns, ...arraysOf(lines), norms, b, b === zeros, x, this.r, this.terms, this.sums);
    return this.takeRatio();
  }

  /** ‖Aᵀr‖ / ‖|A|ᵀ|r|‖, after `measureResidual`. */
  measureGradient(allowRounding: boolean): number {
    const { lines, norms } = this.A.columns;
    const { measureGradient } = this.workspace.load(leastSquaresKernels);
    measureGradient(lines.columns, ...arraysOf(lines), norms, this.r, this.terms, allowRounding, this.sums);
    return this.takeRatio();
  }

  /** Corrects x for r, until the estimate of the residual or of the gradient meets its target, or `goesOn` says no. Returns whether the gradient does. */
  run(x: Address, targets: Estimates, goesOn?: (estimates: Estimates) => boolean): boolean {
    const target = Math.max(targets.gradient, this.noise);
    const history: number[] = [];
    const last = lsmr(this.A, this.sides, this.r, x, ({ residual, gradient }) => {
      history.push(Math.min(residual, (gradient * targets.residual) / target));
      return [this.monitor.record(history, targets.residual), goesOn?.({ residual, gradient }) ?? true].every(Boolean);
    });
    return last.gradient <= target;
  }

  /** The larger of the plain and the scaled ratio, so that neither penalties nor small units hide the other entries. */
  private takeRatio(): number {
    const sums = this.workspace.f64(this.sums, 4);
    const square = Math.max(sums[0] && sums[0] / sums[1], sums[2] && sums[2] / sums[3]);
    sums.fill(0);
    return Math.sqrt(square);
  }
}
