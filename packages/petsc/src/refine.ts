// Iterative refinement. PETSc only ever solves A·d = r for a correction, and whether x is good is decided here.
import {
  type Demands,
  isAtRoundingLevel,
  mostNullVectors,
  norm,
  type Split,
  split,
  WeightedProjection,
} from "@ichol/accuracy/internal";
import type { Attempt } from "@ichol/auto";
import type { Status } from "@ichol/core";
import { hasConverged, type Solved } from "./driver.js";
import type { Measures } from "./equations.js";
import { Goal, type Point } from "./goal.js";
import { NullVectors } from "./null-vectors.js";
import type { Settings } from "./options.js";
import { type PetscResult, verdictOn } from "./result.js";
import type { Session } from "./session.js";

/** The reductions of the residual that are asked of one call. */
const [tightest, loosest] = [1e-12, 1e-2];
const mostCalls = 20;

const failures: Partial<Record<string, Status>> = {
  DIVERGED_INDEFINITE_MAT: "indefinite-matrix",
  DIVERGED_INDEFINITE_PC: "indefinite-preconditioner",
  DIVERGED_MAX_IT: "max-iterations",
  DIVERGED_ITS: "max-iterations",
  DIVERGED_DTOL: "stagnated",
};

function failureOf(solved: Solved): Status | undefined {
  return hasConverged(solved) ? undefined : (failures[solved.reason] ?? "breakdown");
}

function hasGained(before: Point, after: Point): boolean {
  const measures = ["relativeResidual", "backwardError", "estimatedError"] as const;
  return measures.some((name) => (after[name] ?? Infinity) < (before[name] ?? Infinity) / 2);
}

/** The solve of one right-hand side. */
export class Refinement {
  private readonly size: number;
  /** What is left to correct at `point`. PETSc overwrites it with the correction. */
  private readonly r: Float64Array;
  private goal: Goal;
  private point: Point;
  /** For a singular matrix: the part of b that has a solution, and what keeps a residual in the range. */
  private range?: Split & { readonly projection: WeightedProjection };
  private readonly history: number[];
  private readonly attempts: Attempt[] = [];
  private readonly calls: Solved[] = [];

  constructor(
    private readonly equations: Measures,
    private readonly b: Float64Array,
    private readonly x0: Float64Array | undefined,
    private readonly settings: Settings & Demands,
    private readonly nullVectors = new NullVectors(equations),
  ) {
    [this.size, this.r] = [norm(b), new Float64Array(b.length)];
    this.goal = new Goal(settings, this.size);
    this.point = this.start();
    this.history = [this.point.relativeResidual];
  }

  async run(session: Session): Promise<PetscResult> {
    const started = performance.now();
    const ending = await this.iterate(session);
    const { b, goal, point, range, calls, attempts, history } = this;
    const { relativeResidual, backwardError } = range ? this.measure(point.x, b) : point;
    const nullSpace = this.nullVectors.space;
    const setupMs = calls.reduce((sum, call) => sum + call.setupMs, 0);
    const { solver = "none", preconditioner: name = "none" } = calls.at(-1) ?? {};
    return {
      x: point.x,
      ...verdictOn(ending, { b, goal, point, range, calls, nullSpace }),
      nullVectors: nullSpace.vectors(mostNullVectors),
      nullity: nullSpace.dimension,
      iterations: history.length - 1,
      relativeResidual,
      backwardError,
      ...(point.estimatedError !== undefined && { estimatedError: point.estimatedError }),
      history: Float64Array.from(history),
      solver,
      preconditioner: { name, ordering: "natural", scaling: "none", shifts: [], entries: 0 },
      attempts,
      threads: 1,
      timings: { setupMs, solveMs: performance.now() - started - setupMs },
      engine: "petsc",
      ranks: session.ranks,
    };
  }

  private get iterationsLeft(): number {
    return Math.min(this.settings.maxIterations - (this.history.length - 1), 2 ** 31 - 1);
  }

  /** Splits b by the null vectors that are known, sets the goal, and measures the starting guess. */
  private start(): Point {
    const { b, x0, equations, nullVectors } = this;
    if (nullVectors.space.dimension > 0) {
      const projection = new WeightedProjection(nullVectors.space, equations.roots);
      this.range = { ...split(b, nullVectors.space, this.goal.tolerances.residual, projection), projection };
    }
    const isWarm = x0 !== undefined && (this.range?.solvable ?? b).some(Boolean);
    const point = this.measure(isWarm ? x0.slice() : new Float64Array(b.length));
    this.goal = new Goal(this.settings, this.size, isWarm ? point : undefined);
    return point;
  }

  /** Corrects x until it meets the goal, and otherwise returns why it stopped. */
  private async iterate(session: Session): Promise<Status> {
    for (let fallBack = false; !this.goal.isMet(this.point);) {
      if (this.iterationsLeft <= 0) return "max-iterations";
      if (this.calls.length >= mostCalls) return "stagnated";
      const before = this.point;
      const solved = await this.correct(session, fallBack);
      const [after, failure] = [this.point, failureOf(solved)];
      fallBack = false;
      if (this.goal.isMet(after)) break;
      if (this.goal.isFinal(after) && after.relativeResidual >= before.relativeResidual / 2) return "stagnated";
      if (failure === undefined && hasGained(before, after)) continue;

      if (await this.findsNullVectors(session, solved)) this.point = this.start();
      // A complete factor may not fit, and is not made for an x whose residual it could not improve.
      else if (solved.canFallBack && !this.isResidualSettled()) fallBack = true;
      else return failure ?? "stagnated";
    }
    return "converged";
  }

  private isResidualSettled(): boolean {
    const { goal, point } = this;
    return isAtRoundingLevel(point) || (goal.excess(point) <= 1 && point.estimatedError === undefined);
  }

  private async findsNullVectors(session: Session, { preconditionerFailure }: Solved): Promise<boolean> {
    const mayBeFound = this.goal.tolerances.testsRows && !preconditionerFailure && this.iterationsLeft > 0;
    return mayBeFound && this.nullVectors.search(session, this.iterationsLeft);
  }

  /** One call of PETSc. The correction is dropped if it leaves x worse. */
  private async correct(session: Session, fallBack: boolean): Promise<Solved> {
    const { point, r, history, goal } = this;
    const rtol = Math.min(Math.max((this.calls.length === 0 ? 0.9 : 0.1) / goal.excess(point), tightest), loosest);
    const done = history.length;
    this.range?.projection.onResidual(r);
    const solved = await session.solve(r, { rtol, maxIterations: this.iterationsLeft, fallBack }, (reduction) => {
      const relativeResidual = point.relativeResidual * reduction;
      const iteration = history.push(relativeResidual) - 1;
      this.settings.onIteration?.({ iteration, relativeResidual });
    });
    const next = this.corrected(hasConverged(solved));
    const isNoWorse = next.relativeResidual <= Math.max(Math.min(100 * point.relativeResidual, history[0]), 1e-13);
    this.point = isNoWorse ? next : { ...this.measure(point.x), estimatedError: point.estimatedError };

    this.calls.push(solved);
    this.attempts.push({
      preconditioner: solved.preconditioner,
      solver: solved.solver,
      reason: solved.why,
      outcome: failureOf(solved) ?? (goal.isMet(this.point) ? "converged" : "x was not yet known to be accurate"),
      iterations: history.length - done,
      relativeResidual: this.point.relativeResidual,
    });
    return solved;
  }

  /** x with the correction in r. One that PETSc has not finished can show that the error is large, but not that it is small. */
  private corrected(isFinished: boolean): Point {
    const { point, r, equations, nullVectors, goal } = this;
    nullVectors.space.project(r);
    const x = point.x.map((entry, i) => entry + r[i]);
    const change = Math.min(equations.relativeSize(r, x), 1);
    const isTelling = point.x.some(Boolean) && (isFinished || change > goal.tolerances.errorLimit);
    return { ...this.measure(x), estimatedError: isTelling ? change : point.estimatedError };
  }

  /** Removes the null vectors from x, and measures it against the part of b that has a solution, or another. */
  private measure(x: Float64Array, b = this.range?.solvable ?? this.b): Point {
    this.nullVectors.space.project(x);
    const { norm, rounding, ...errors } = this.equations.residual(x, b, this.r, this.settings.atol ?? 0);
    return {
      x,
      relativeResidual: norm && norm / this.size,
      roundingLevel: rounding && rounding / this.size,
      ...errors,
    };
  }
}
