import {
  type Aim,
  type Demands,
  isAtRoundingLevel,
  type Residuals,
  roundingBackwardError,
  Tolerances,
} from "@ichol/accuracy/internal";

/** An x, and how good it is. */
export interface Point extends Residuals {
  readonly x: Float64Array;
  /** The backward error among the rows whose residual exceeds `atol`. */
  readonly beyondAtol: number;
  /** The size of the last correction beside that of x, which bounds the error where corrections shrink. */
  readonly estimatedError?: number;
}

/** The tolerances of `solve`, applied to one right-hand side. */
export class Goal {
  readonly tolerances: Tolerances;
  private readonly aim: Aim;

  /** `size` is ‖b‖₂, and `warmStart` has the residuals of the user's guess. */
  constructor(demands: Demands, size: number, warmStart?: Residuals) {
    const tolerances = (this.tolerances = new Tolerances(demands, size));
    const aim = { rtol: tolerances.residual, atol: 0, rows: Math.max(tolerances.rtol, roundingBackwardError) };
    this.aim = warmStart && tolerances.improvesWarmStart ? tolerances.below(aim, warmStart) : aim;
  }

  /** By how many times the residual is still too large, as a whole or in its worst row. */
  excess({ relativeResidual, beyondAtol }: Point): number {
    const rows = this.tolerances.testsRows ? beyondAtol / this.aim.rows : 0;
    return Math.max(relativeResidual && relativeResidual / this.aim.rtol, rows);
  }

  /** Whether the residual alone may not vouch for x. */
  needsEstimate({ relativeResidual }: Point): boolean {
    return this.tolerances.testsRows && relativeResidual > 0 && !this.tolerances.isWithinAtol(relativeResidual);
  }

  hasSmallError({ estimatedError }: Point): boolean {
    return estimatedError !== undefined && estimatedError <= this.tolerances.errorLimit;
  }

  isMet(point: Point): boolean {
    return this.excess(point) <= 1 && (this.hasSmallError(point) || !this.needsEstimate(point));
  }

  /** Whether x is accurate and meets the user's tolerances, though perhaps not the lower aim of a warm start. */
  meetsTolerances(point: Point): boolean {
    const { residual, rtol } = this.tolerances;
    return point.relativeResidual <= residual && point.beyondAtol <= rtol && this.hasSmallError(point);
  }

  /** Whether x is right to rounding, so that no method would improve on it. */
  isFinal(point: Point): boolean {
    return isAtRoundingLevel(point) && this.hasSmallError(point);
  }
}
