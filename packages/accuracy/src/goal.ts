// What "converged" means for one right-hand side. docs/accuracy.md explains the rules.
import type { Preconditioner, SolverOptions } from "@ichol/core";
import {
  acceptance,
  type AcceptanceTest,
  bindOperator,
  bindPreconditioner,
  type BoundTest,
} from "@ichol/krylov/internal";
import { type BoundMap, vectorsOf, withWorkspace } from "@ichol/wasm/internal";
import type { Sizes } from "./equations.js";
import { type Correction, type ErrorSigns, measureCorrection } from "./evidence.js";
import { norm } from "./null-space.js";
import { split, type Split } from "./singular.js";
import type { Iterate, System } from "./system.js";
import { type Aim, type Demands, type Residuals, Tolerances } from "./tolerances.js";

export interface Measures extends ErrorSigns {
  readonly relativeResidual: number;
  readonly backwardError: number;
}

export interface Assessment extends Measures, Residuals {
  /** Whether x meets the residual rule, and whether each equation holds on its own scale. */
  readonly meetsResidual: boolean;
  readonly meetsRows: boolean;
}

/** How the test of x uses the correction M⁻¹·r. */
export interface CorrectionTest {
  /** Whether M is a complete factor, so that the correction can include the effect of rounding. */
  readonly isExact: boolean;
  /** The size that the correction must not exceed. Without it, the correction is only measured. */
  readonly limit?: number;
  /** That of A, if it is known. It spares the correction where the backward error leaves no doubt. */
  readonly condition?: number;
}

/** An error that the condition puts below this is so far from any limit that no choice of units could matter. */
const undoubtedError = 1e-9;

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
  private passed?: Omit<Measures, "relativeResidual">;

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

  /** Whether an x with this residual needs evidence that its error is small. That of b = 0 does only under `verify`. */
  needsEvidence(relativeResidual: number): boolean {
    const { tolerances } = this;
    return tolerances.verifies || (tolerances.needsEvidence(relativeResidual) && this.b.some((value) => value !== 0));
  }

  /** The options that make a solver stop at this goal. */
  solverOptions(correctionTest?: CorrectionTest, onTarget?: BoundTest["onTarget"]): SolverOptions {
    const { nullSpace } = this.system;
    const test: AcceptanceTest = ({ workspace, n }, b, M) => ({
      normalize: nullSpace.dimension > 0 ? (x) => nullSpace.project(workspace.f64(x, n)) : undefined,
      miss: (x, r, relativeResidual) => this.miss({ x, b, r }, relativeResidual, M, correctionTest),
      onTarget,
    });
    this.passed = undefined;
    return { rtol: this.aim.rtol, atol: this.aim.atol, [acceptance]: test } as SolverOptions;
  }

  /** What the test found of the x with which a solver has just converged. */
  measuresOfConverged({ x, relativeResidual }: { x: Float64Array; relativeResidual: number }): Measures {
    return this.passed ? { relativeResidual, ...this.passed } : this.assess(x);
  }

  /** Measures any x, against the solvable part of b unless another is given. `by` adds the correction that its M makes. */
  assess(solution: Float64Array, by?: { M?: Preconditioner; isExact: boolean }, rightHand = this.b): Assessment {
    const { A, equations } = this.system;
    return withWorkspace((workspace) => {
      const vectors = vectorsOf(workspace, A.n);
      const [x, b, r] = [workspace.put(solution), workspace.put(rightHand), vectors.create()];
      bindOperator(workspace, A)(x, r);
      const [size, residual] = [vectors.norm(b), vectors.norm(r, vectors.combine(1, b, -1, r, r))];
      const relativeResidual = residual && Math.min(residual / size, Number.MAX_VALUE);
      const rows = this.rowErrors({ x, b, r }, relativeResidual);
      const terms = equations?.withTerms(x, (terms) => vectors.norm(terms)) ?? 0;
      const M = by?.M && bindPreconditioner(workspace, by.M, A.n);
      return {
        relativeResidual,
        backwardError: rows.backwardError,
        correction: by && this.correction({ x, b, r }, rows.sizes, M, by.isExact),
        meetsResidual: relativeResidual <= this.tolerances.residual,
        meetsRows: !this.tolerances.testsRows || rows.beyondAtol <= this.tolerances.rtol,
        roundingLevel: ((Number.EPSILON / 2) * terms) / size,
      };
    });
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

  /** The factor by which an x that meets the residual rule misses the other tests. */
  private miss(iterate: Iterate, relativeResidual: number, M: BoundMap | undefined, test?: CorrectionTest): number {
    const { tolerances, system } = this;
    const { x, r } = iterate;
    const { sizes, backwardError, beyondAtol } = this.rowErrors(iterate, relativeResidual);
    let miss = tolerances.testsRows ? beyondAtol && beyondAtol / this.aim.rows : 0;
    let signs: ErrorSigns = {};
    if (this.needsEvidence(relativeResidual) && (miss <= 1 || test?.limit !== undefined)) {
      const bound = miss <= 1 && sizes ? this.errorBound(iterate, sizes, backwardError, test) : undefined;
      const correction = bound === undefined && test ? this.correction(iterate, sizes, M, test.isExact) : undefined;
      if (correction && test?.limit !== undefined) miss = Math.max(miss, correction.local / test.limit);
      signs = { bound, correction };
    }
    if (miss <= 1) this.passed = { backwardError, ...signs };
    else if (sizes) system.equations?.clearRounding(x, sizes, r, this.aim.rows);
    return Math.min(miss, Number.MAX_VALUE / 2);
  }

  /** A small bound on the error that needs no correction, if there is one. `verify` asks for a sharper estimate. */
  private errorBound(
    { x, b, r }: Iterate,
    sizes: Sizes,
    backwardError: number,
    test?: CorrectionTest,
  ): number | undefined {
    if (this.tolerances.verifies) return undefined;
    if (!test?.isExact) return this.system.equations?.errorBound(x, sizes, b, r, this.tolerances.boundLimit);
    const error = (test.condition ?? Infinity) * Math.max(backwardError, Number.EPSILON);
    return error <= undoubtedError ? error : undefined;
  }

  /** An operator has no rows, so its backward error is its relative residual. */
  private rowErrors(
    { x, b, r }: Iterate,
    relativeResidual: number,
  ): { sizes?: Sizes; backwardError: number; beyondAtol: number } {
    const { equations } = this.system;
    if (!equations) return { backwardError: relativeResidual, beyondAtol: 0 };
    const sizes = equations.sizesOf(x);
    const backwardError = equations.backwardError(x, sizes, b, r);
    const beyondAtol = this.tolerances.atol ? equations.backwardError(x, sizes, b, r, this.aim.atol) : backwardError;
    return { sizes, backwardError, beyondAtol };
  }

  private correction(
    iterate: Iterate,
    sizes: Sizes | undefined,
    M: BoundMap | undefined,
    isExact: boolean,
  ): Correction {
    if (sizes) this.system.equations?.clearRounding(iterate.x, sizes, iterate.r, this.aim.rows);
    return measureCorrection(this.system, iterate, M, isExact);
  }
}
