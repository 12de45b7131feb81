// What "converged" means for one right-hand side. docs/accuracy.md explains the rules.
import type { LinearOperator, Preconditioner, SolverOptions, SymmetricMatrix } from "@ichol/core";
import {
  acceptance,
  type AcceptanceTest,
  bindOperator,
  bindPreconditioner,
  type BoundTest,
} from "@ichol/krylov/internal";
import { type Address, type BoundMap, vectorsOf, withWorkspace } from "@ichol/wasm/internal";
import type { Equations, Sizes } from "./equations.js";
import { norm, type NullSpace } from "./null-space.js";
import { split, type Split, type WeightedProjection } from "./singular.js";
import { type Aim, type Demands, type Residuals, roundingBackwardError, Tolerances } from "./tolerances.js";

/** The matrix of a solve, and what is known of it. */
export interface System {
  readonly A: SymmetricMatrix | LinearOperator;
  /** Absent for an operator, which has no rows. */
  readonly equations?: Equations;
  readonly nullSpace: NullSpace;
  /** Whether a small residual can hide a large error, so that the error must be estimated too. */
  readonly hasWeakRegion: boolean;
  readonly projection?: WeightedProjection;
}

export interface Accuracy {
  readonly relativeResidual: number;
  readonly backwardError: number;
  readonly estimatedError?: number;
}

export interface Assessment extends Accuracy, Residuals {
  /** Whether x meets the residual rule, and whether each equation holds on its own scale. */
  readonly meetsResidual: boolean;
  readonly meetsRows: boolean;
}

export class Goal {
  readonly system: System;
  readonly tolerances: Tolerances;
  /** The part of the user's b that has a solution, and that the solvers are given. */
  readonly b: Float64Array;
  /** For a singular system. */
  readonly split?: Split;
  /** The tolerances, lowered for a warm start, or to leave room for what b has outside the range. */
  private aim: Aim;
  /** What the test found of the last x that passed it. */
  private passed?: Omit<Accuracy, "relativeResidual">;

  constructor(system: System, b: Float64Array, demands: Demands & { readonly x0?: ArrayLike<number> }) {
    const { equations, nullSpace, projection } = system;
    const { x0, atol: givenAtol } = demands;
    this.system = system;
    this.tolerances = new Tolerances(
      equations ? demands : { ...demands, stopping: "residual" },
      givenAtol ? norm(b) : 1,
    );
    const { rtol, relative, atol, residual, improvesWarmStart } = this.tolerances;
    this.split = nullSpace.dimension > 0 ? split(b, nullSpace, residual, projection) : undefined;
    this.b = this.split?.solvable ?? b;
    const room = this.split?.isSmall ? Math.max(1 - (this.split.restSize && this.split.restSize / residual), 0) : 1;
    this.aim = { rtol: room * relative, atol: room * atol, rows: this.split ? rtol / 2 : rtol };
    if (x0 && improvesWarmStart) this.aim = this.tolerances.below(this.aim, this.assess(Float64Array.from(x0)));
  }

  /** The relative residual at which a solver first tests its x. */
  get target(): number {
    return Math.max(this.aim.atol ? this.tolerances.residual : this.aim.rtol, Number.EPSILON / 100);
  }

  /** Whether an x needs an estimate of its error. */
  needsEstimate(relativeResidual: number): boolean {
    return this.tolerances.testsRows && this.system.hasWeakRegion && !this.tolerances.isWithinAtol(relativeResidual);
  }

  /** The options that make a solver stop at this goal. `revealsError` says whether its preconditioner does. */
  solverOptions(revealsError: boolean, onTarget?: BoundTest["onTarget"]): SolverOptions {
    const { nullSpace } = this.system;
    const test: AcceptanceTest = ({ workspace, n }, b, M) => ({
      normalize: nullSpace.dimension > 0 ? (x) => nullSpace.project(workspace.f64(x, n)) : undefined,
      miss: (x, r, relativeResidual) =>
        this.miss(x, b, r, revealsError && this.needsEstimate(relativeResidual) ? M : undefined),
      onTarget,
    });
    this.passed = undefined;
    return { rtol: this.aim.rtol, atol: this.aim.atol, [acceptance]: test } as SolverOptions;
  }

  /** The accuracy of the x with which a solver has just converged. */
  accuracyOfConverged({ x, relativeResidual }: { x: Float64Array; relativeResidual: number }): Accuracy {
    return this.passed ? { relativeResidual, ...this.passed } : this.assess(x);
  }

  /** Measures any x, against the solvable part of b unless another is given. With M it also estimates the error. */
  assess(solution: Float64Array, M?: Preconditioner, rightHand = this.b): Assessment {
    const { A, equations } = this.system;
    return withWorkspace((workspace) => {
      const vectors = vectorsOf(workspace, A.n);
      const [x, b, r] = [workspace.put(solution), workspace.put(rightHand), vectors.create()];
      bindOperator(workspace, A)(x, r);
      const [size, residual] = [vectors.norm(b), vectors.norm(r, vectors.combine(1, b, -1, r, r))];
      const relativeResidual = residual && Math.min(residual / size, Number.MAX_VALUE);
      const meetsResidual = relativeResidual <= this.tolerances.residual;
      if (!equations)
        return { relativeResidual, backwardError: relativeResidual, meetsResidual, meetsRows: true, roundingLevel: 0 };

      const sizes = equations.sizesOf(x);
      const { backwardError, beyondAtol } = this.rowErrors(equations, x, sizes, b, r);
      const roundingLevel = equations.withTerms(x, (terms) => ((Number.EPSILON / 2) * vectors.norm(terms)) / size);
      const estimate = M && this.estimate(equations, bindPreconditioner(workspace, M, A.n), x, sizes, b, r);
      const meetsRows = !this.tolerances.testsRows || beyondAtol <= this.tolerances.rtol;
      return {
        relativeResidual,
        backwardError,
        estimatedError: estimate?.overall,
        meetsResidual,
        meetsRows,
        roundingLevel,
      };
    });
  }

  /**
   * Lowers the aim if an x that meets it may still be far off, and returns whether it did. The error can be as large as
   * M⁻¹·r over the `smallest` eigenvalue of M⁻¹·A, which is tiny where multigrid misses a motion, as of a slender part.
   */
  tightenFor(
    x: Float64Array,
    { backwardError, relativeResidual }: Accuracy,
    M: Preconditioner,
    smallest: number,
  ): boolean {
    const isSuspect = this.tolerances.testsRows && smallest > 0 && backwardError > 10 * this.tolerances.rtol * smallest;
    if (!isSuspect || this.tolerances.isWithinAtol(relativeResidual)) return false;
    const excess = (this.assess(x, M).estimatedError ?? 0) / smallest / this.tolerances.errorLimit;
    const rows = Math.max(backwardError / (10 * excess), roundingBackwardError);
    if (excess <= 1 || rows >= this.aim.rows) return false;
    this.aim = { ...this.aim, rows };
    return true;
  }

  /** Whether what b has outside the range of A, by itself, is within the tolerance and half that of each equation. */
  isConsistent(solution: Float64Array, rightHand: Float64Array): boolean {
    const { equations } = this.system;
    if (!this.split?.isSmall) return this.split === undefined;
    if (!equations || !this.tolerances.testsRows) return true;
    return withWorkspace((workspace) => {
      const [x, b] = [workspace.put(solution), workspace.put(rightHand)];
      const rest = workspace.put(rightHand.map((value, i) => value - this.b[i]));
      return (
        equations.backwardError(x, equations.sizesOf(x), b, rest, this.tolerances.atol) <= this.tolerances.rtol / 2
      );
    });
  }

  private miss(x: Address, b: Address, r: Address, M: BoundMap | undefined): number {
    const { equations } = this.system;
    if (!equations) return 0;
    const sizes = equations.sizesOf(x);
    const { backwardError, beyondAtol } = this.rowErrors(equations, x, sizes, b, r);
    const estimate = M && this.estimate(equations, M, x, sizes, b, r);
    const rows = this.tolerances.testsRows ? beyondAtol && beyondAtol / this.aim.rows : 0;
    const miss = Math.min(Math.max(rows, (estimate?.local ?? 0) / this.tolerances.errorAim), Number.MAX_VALUE / 2);
    if (miss > 1) equations.clearRounding(x, sizes, r, this.aim.rows);
    else this.passed = estimate ? { backwardError, estimatedError: estimate.overall } : { backwardError };
    return miss;
  }

  private rowErrors(
    equations: Equations,
    x: Address,
    sizes: Sizes,
    b: Address,
    r: Address,
  ): { backwardError: number; beyondAtol: number } {
    const backwardError = equations.backwardError(x, sizes, b, r);
    return {
      backwardError,
      beyondAtol: this.tolerances.atol ? equations.backwardError(x, sizes, b, r, this.aim.atol) : backwardError,
    };
  }

  /** The error e = M⁻¹·r, beside x as a whole and beside x around each unknown. Both are at most 1. */
  private estimate(
    equations: Equations,
    M: BoundMap,
    x: Address,
    sizes: Sizes,
    b: Address,
    r: Address,
  ): { overall: number; local: number } {
    return withWorkspace((workspace) => {
      const e = workspace.doubles(equations.n);
      equations.clearRounding(x, sizes, r, this.aim.rows);
      if (!Number.isFinite(M(r, e))) return { overall: 1, local: 1 };
      if (this.split) this.system.nullSpace.project(workspace.f64(e, equations.n));
      return { overall: Math.min(equations.relativeError(e, sizes), 1), local: equations.localError(e, x, sizes, b) };
    });
  }
}
