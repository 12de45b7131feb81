// A user's matrix that is not symmetric, with its fixed unknowns, for one or many solves.
import type { PreconditionerSummary, SparseMatrix } from "@ichol/core";
import { loadRows } from "@ichol/sparse/internal";
import { withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { solveComponents } from "../components.js";
import { fixedOf } from "../fixed.js";
import type { RunOptions } from "../options/types.js";
import { finish, type Outcome, type SolveResult } from "../result.js";
import { GeneralFixed } from "./fixed.js";
import type { GeneralSettings } from "./settings.js";
import { GeneralSystem } from "./system.js";

export class GeneralProblem {
  private readonly fixed?: GeneralFixed;
  private system?: GeneralSystem;
  private earlier?: GeneralSystem;

  constructor(
    private readonly A: SparseMatrix,
    private readonly settings: GeneralSettings,
    private readonly solves: number,
    earlier?: GeneralProblem,
  ) {
    this.fixed = settings.run.fixed && new GeneralFixed(A, fixedOf(settings.run)?.indices);
    this.earlier = earlier?.system;
  }

  get summary(): PreconditionerSummary {
    return this.system?.summary ?? this.open((system) => system.summary);
  }

  /** Runs a task with the matrix in WebAssembly memory, and its preconditioner made. */
  open<Result>(task: (system: GeneralSystem, workspace: Workspace) => Result): Result {
    const matrix = this.fixed?.matrix ?? this.A;
    return withWorkspace((workspace) => {
      loadRows(workspace, matrix);
      this.system ??= new GeneralSystem(matrix, this.settings, this.solves, this.earlier);
      this.earlier = undefined;
      return task(this.system, workspace);
    }, this.settings.threads);
  }

  /** Solves for the argument `name`. Its time counts from `start`. */
  solve(b: unknown, name: string, run: RunOptions, start = performance.now()): SolveResult {
    return solveComponents(this.A.rows, b, name, run, (b, run) =>
      this.open((system, workspace) => {
        const [begun, ready, setupBefore] = [start, performance.now(), system.setupMs];
        const outcome = this.solveFixed(system, b, run);
        start = performance.now();
        return finish(outcome, workspace, begun, ready - begun + system.setupMs - setupBefore);
      }),
    );
  }

  release(): void {
    this.system?.release();
  }

  private solveFixed(system: GeneralSystem, b: Float64Array, run: RunOptions): Outcome {
    const { fixed } = this;
    if (!fixed) return system.solve(b, run);
    fixed.requireSame(fixedOf(run)?.indices);
    const known = fixed.spread(fixedOf(run)?.values);
    const outcome = system.solve(fixed.rightHandSide(b, known), { ...run, x0: run.x0 && fixed.cleared(run.x0) });
    return { ...outcome, reactions: fixed.complete(outcome.x, b, known) };
  }
}
