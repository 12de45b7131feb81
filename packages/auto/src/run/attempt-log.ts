import type { Conclusion } from "@ichol/accuracy/internal";
import type { MethodRole, Preconditioner, PreconditionerSummary, Progress, SolverOptions } from "@ichol/core";
import type { KrylovResult } from "@ichol/krylov";
import { defaultMaxIterations } from "@ichol/krylov/internal";
import type { RunOptions } from "../options/types.js";
import type { Attempt, Outcome } from "../result.js";

/** The attempts of one solve, as they are made. */
export class AttemptLog {
  readonly history: number[] = [];
  iterations = 0;
  /** The result of the attempt that ended with the least residual. */
  best?: KrylovResult;
  /** The roles of the preconditioners that were left because they were too slow. */
  readonly tooSlow = new Set<MethodRole>();
  private readonly attempts: Attempt[] = [];
  private lastM?: Preconditioner;
  private runs = 0;
  private readonly run: RunOptions;
  private readonly maxIterations: number;

  constructor(n: number, run: RunOptions) {
    this.run = run;
    this.maxIterations = run.maxIterations ?? defaultMaxIterations(n);
  }

  get iterationsLeft(): number {
    return Math.max(this.maxIterations - this.iterations, 0);
  }

  /** The options of the next attempt, whose iterations count on from the earlier ones. `stay` may end it early. */
  nextOptions(
    preconditioner: Preconditioner | undefined,
    x0: ArrayLike<number> | undefined,
    stay?: (relativeResidual: number) => boolean,
  ): SolverOptions {
    const { iterations: done, iterationsLeft: maxIterations, run } = this;
    const onIteration = ({ iteration, relativeResidual }: Progress): boolean =>
      run.onIteration?.({ iteration: done + iteration, relativeResidual }) !== false &&
      (iteration >= maxIterations || !stay || stay(relativeResidual));
    return { preconditioner, x0, maxIterations, onIteration };
  }

  add(
    { name, reason, M }: { name: string; reason: string; M?: Preconditioner },
    solver: string,
    outcome: string,
    result: KrylovResult,
  ): void {
    const { iterations, relativeResidual, history } = result;
    for (let k = this.history.length > 0 ? 1 : 0; k < history.length; k++) this.history.push(history[k]);
    this.iterations += iterations;
    if (!this.best || relativeResidual < this.best.relativeResidual) this.best = result;
    const last = this.attempts.at(-1);
    // Going on to a lower target is part of the same attempt.
    const goesOn =
      last?.outcome === "converged" && last.preconditioner === name && last.solver === solver && M === this.lastM;
    const before = goesOn ? (this.attempts.pop()?.iterations ?? 0) : 0;
    this.attempts.push({
      preconditioner: name,
      solver,
      reason,
      outcome,
      iterations: before + iterations,
      relativeResidual,
    });
    [this.lastM, this.runs] = [M, this.runs + 1];
  }

  /** For when the right-hand side has changed, so that earlier residuals cannot be compared. */
  forgetBest(): void {
    this.best = undefined;
  }

  addFailure({ name, reason }: { name: string; reason: string }, cause: string, relativeResidual: number): void {
    const outcome = `could not be made: ${cause}`;
    this.attempts.push({ preconditioner: name, solver: "none", reason, outcome, iterations: 0, relativeResidual });
  }

  conclude(
    last: KrylovResult,
    conclusion: Conclusion,
    preconditioner: PreconditionerSummary,
    notes: readonly string[],
  ): Outcome {
    const { iterations, attempts } = this;
    const { solver } = attempts[attempts.length - 1];
    const history = this.runs === 1 ? last.history : new Float64Array(this.history);
    return Object.assign(last, conclusion, {
      iterations,
      history,
      solver,
      preconditioner,
      attempts,
      notes: [...notes, ...conclusion.notes],
    });
  }
}
