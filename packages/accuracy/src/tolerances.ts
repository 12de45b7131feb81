// The rules of "converged" that need only numbers, so that every engine applies the same ones.

/** What the user asks of x. */
export interface Demands {
  readonly rtol?: number;
  readonly atol?: number;
  readonly stopping?: "equations" | "residual";
  /** The part of `rtol` that the residual rule allows, where b is larger than the user's own. Default: 1. */
  readonly residualShare?: number;
  readonly verify?: boolean;
}

/** The sizes of b − A·x. */
export interface Residuals {
  /** ‖b − A·x‖₂/‖b‖₂. */
  readonly relativeResidual: number;
  /** The largest residual of an equation, over the scale of that equation. */
  readonly backwardError: number;
  /** ε·‖|A|·|x|‖₂/‖b‖₂: about the relative residual that rounding x to doubles causes by itself. */
  readonly roundingLevel: number;
}

/** What a solver aims at: the two tolerances of the residual rule, and the backward error. */
export interface Aim {
  readonly rtol: number;
  readonly atol: number;
  readonly rows: number;
}

export const defaultRtol = 1e-8;

/** The estimated relative error that is accepted when no iteration can lower it. */
export const acceptableError = 1e-4;

/** The backward error that rounding alone may cause. */
export const roundingBackwardError = 8 * Number.EPSILON;

/** The factor by which a warm start lowers its own residual, if the user has given no tolerance. */
const warmStartGain = 100;

/** Whether a residual is no more than rounding x to doubles would explain. */
export function isAtRoundingLevel({ relativeResidual, roundingLevel }: Residuals): boolean {
  return relativeResidual <= 10 * roundingLevel;
}

export class Tolerances {
  readonly rtol: number;
  readonly atol: number;
  /** Whether the user has given a tolerance. */
  readonly isGiven: boolean;
  /** Whether each equation must be satisfied on its own scale, besides the residual rule. */
  readonly testsRows: boolean;
  /** The relative residual that `rtol` allows. */
  readonly relative: number;
  /** Whether the error of x must be estimated, whatever that costs. */
  readonly verifies: boolean;
  /** The relative residual that meets the residual rule. */
  readonly residual: number;
  /** The relative residual that `atol` allows. */
  private readonly absolute: number;

  /** `rightHandNorm` is ‖b‖₂, and matters only with `atol`. */
  constructor({ rtol, atol, stopping, residualShare = 1, verify = false }: Demands, rightHandNorm: number) {
    this.rtol = rtol ?? defaultRtol;
    this.atol = atol ?? 0;
    this.isGiven = rtol !== undefined || atol !== undefined;
    this.testsRows = stopping !== "residual";
    this.relative = residualShare * this.rtol;
    this.absolute = this.atol && this.atol / rightHandNorm;
    this.residual = Math.max(this.relative, this.absolute);
    this.verifies = verify;
  }

  /** The estimated error that the solvers aim at. An estimate can be some times too low, so this is well below the limit. */
  get errorAim(): number {
    return Math.max(10 * this.rtol, acceptableError / 100);
  }

  /** The estimated error at which an x that cannot be improved is still converged. */
  get errorLimit(): number {
    return Math.max(100 * this.rtol, acceptableError);
  }

  /** The limit for a bound, or for an estimate that is as pessimistic as one. */
  get boundLimit(): number {
    return 5 * this.errorLimit;
  }

  /** The user gave `atol`, so a residual below it passes without further tests. */
  isWithinAtol(relativeResidual: number): boolean {
    return this.atol > 0 && relativeResidual <= this.absolute;
  }

  /** Whether an x with this residual needs evidence that its error is small. */
  needsEvidence(relativeResidual: number): boolean {
    return this.verifies || (this.testsRows && !this.isWithinAtol(relativeResidual));
  }

  /** Whether a starting guess must be improved on, so that a time step too small for `rtol` still changes x. */
  get improvesWarmStart(): boolean {
    return this.testsRows && !this.isGiven;
  }

  /** The aim, lowered so that a solve improves on a starting guess with these residuals. */
  below({ rtol, rows }: Aim, start: Residuals): Aim {
    return {
      rtol: Math.min(rtol, Math.max(start.relativeResidual / warmStartGain, 4 * start.roundingLevel || 0)),
      atol: 0,
      rows: Math.min(rows, Math.max(start.backwardError / warmStartGain, roundingBackwardError)),
    };
  }

  /** Whether an x misses only the default residual rule, and no vector of doubles would do better. */
  isAsGoodAsDoubles(residuals: Residuals): boolean {
    const { relativeResidual, backwardError } = residuals;
    // A residual of the size of b is what a mechanism under load leaves, however large x grows.
    const missesOnlyResidual = relativeResidual > this.residual && relativeResidual < 0.1 && backwardError <= this.rtol;
    return this.testsRows && !this.isGiven && missesOnlyResidual && isAtRoundingLevel(residuals);
  }
}
