// A user's matrix with its fixed unknowns, for one or many solves. It takes vectors from the user's terms to those of the
// system that is really solved, and back.
import type { SymmetricMatrix } from "@ichol/core";
import type { Workspace } from "@ichol/wasm/internal";
import { FixedUnknowns } from "./fixed.js";
import type { Settings } from "./options/settings.js";
import type { RunOptions } from "./options/types.js";
import { finish, type Outcome, type SolveResult } from "./result.js";
import { ArrangedSystem, solveArranged } from "./run/arranged-system.js";
import type { Workload } from "./run/attempt.js";
import type { Selection } from "./run/selection.js";

export class Problem {
  private readonly fixed?: FixedUnknowns;
  private readonly system: ArrangedSystem;
  private wasOpened = false;

  /** A problem that `isKept` is opened again later. One with an `earlier` problem takes over that one's choices. */
  constructor(
    A: SymmetricMatrix,
    settings: Settings,
    { isKept = false, earlier }: { isKept?: boolean; earlier?: Problem } = {},
  ) {
    const { fixed } = settings.run;
    this.fixed = fixed && new FixedUnknowns(A, fixed.indices, settings.constraints);
    this.system = new ArrangedSystem(this.fixed?.matrix ?? A, settings, { isKept, earlier: earlier?.system });
  }

  /** Runs a task on the matrix's present values, which a caller may have changed in place since the last time. */
  open<Result>(task: (workspace: Workspace, selection: Selection) => Result): Result {
    if (this.wasOpened) this.fixed?.update();
    this.wasOpened = true;
    return this.system.open(task);
  }

  /** Frees the preconditioner. The problem must not be open. */
  release(): void {
    this.system.release();
  }

  /** Solves for one right-hand side, inside `open`. Its time counts from `start`, and as set-up until now. */
  solve(
    workspace: Workspace,
    selection: Selection,
    b: Float64Array,
    run: RunOptions,
    workload: Workload,
    start = performance.now(),
  ): SolveResult {
    const { fixed } = this;
    const setupMs = performance.now() - start - selection.setupMs;
    const done = (outcome: Outcome): SolveResult => finish(outcome, workspace, start, setupMs + selection.setupMs);
    if (!fixed) return done(solveArranged(workspace, selection, b, run, workload));
    fixed.requireSame(run.fixed?.indices);
    const known = fixed.spread(run.fixed?.values);
    const x0 = run.x0 && fixed.cleared(run.x0);
    const outcome = solveArranged(workspace, selection, fixed.rightHandSide(b, known), { ...run, x0 }, workload);
    return done({ ...outcome, reactions: fixed.complete(outcome.x, b, known) });
  }
}
