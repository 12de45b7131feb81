// A user's matrix with its fixed unknowns and ties, for one or many solves. It takes vectors from the user's terms to
// those of the system that is really solved, and back.
import type { Preconditioner, SymmetricMatrix } from "@ichol/core";
import { readArray } from "@ichol/core/internal";
import type { RowChanges } from "@ichol/factor/internal";
import { findBlocks } from "@ichol/model/internal";
import { withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { fingerprint } from "./arranged.js";
import { fixedOf } from "./fixed.js";
import { blockMethod, definiteOnly, methods } from "./methods.js";
import type { Settings } from "./options/settings.js";
import { demands, optionsFor, requireTaken } from "./options/taken.js";
import type { RunOptions } from "./options/types.js";
import { inUserTerms } from "./recovery.js";
import { type ReducedSystem, reducedSystem } from "./reduced-system.js";
import { Reduction } from "./reduction.js";
import { finish, type SolveResult } from "./result.js";
import { ArrangedSystem, solveArranged, solveArrangedBlock } from "./run/arranged-system.js";
import type { Workload } from "./run/attempt.js";
import type { Column } from "./run/block.js";
import type { Selection } from "./run/selection.js";

/** A method, an option of one or a null vector that the user gave is meant for the matrix with its multipliers. */
function mayEliminateMultipliers(settings: Settings): boolean {
  const { preconditioner, solver, tuning, nullVectors, isForCaller } = settings;
  const isAutomatic = !preconditioner && !solver && settings.methods === methods && demands(tuning).length === 0;
  return isAutomatic && nullVectors.length === 0 && !isForCaller;
}

/** Long ties end the matrix as constraint rows. A method for definite matrices that the user chose then serves the rest. */
function aroundBorder(settings: Settings): Settings {
  const { preconditioner: choice } = settings;
  if (!choice || choice.made || !definiteOnly.includes(choice.method)) return settings;
  requireTaken(choice, settings);
  const options = optionsFor(choice.method, settings, "saddle-point");
  const primal = (A: SymmetricMatrix): Preconditioner => choice.method.factor(A, options);
  return { ...settings, preconditioner: { method: blockMethod }, tuning: { primal }, keepsNumbering: true };
}

/** The settings for a reduction's matrix. `n` is the order of the user's. */
function reducedSettings(settings: Settings, reduction: Reduction, n: number): Settings {
  if (!reduction.elimination) return settings;
  const { blockSize, coordinates, nearNullSpace } = settings.model;
  const restrict = (v: ArrayLike<number>): ArrayLike<number> =>
    v.length === n ? reduction.restrict(v).subarray(0, n - reduction.multipliers.length) : v;
  const countedMultipliers = blockSize && n % blockSize === 0 && reduction.multipliers.length % blockSize !== 0;
  const reduced = {
    ...settings,
    constraints: reduction.multipliers.length + reduction.border > 0 ? undefined : settings.constraints,
    nullVectors: settings.nullVectors.map((v) => reduction.restrict(v)),
    model: {
      blockSize: countedMultipliers ? undefined : blockSize,
      coordinates,
      nearNullSpace: nearNullSpace?.map(restrict),
    },
    userRows: reduction.userRows,
  };
  return reduction.border > 0 ? aroundBorder(reduced) : reduced;
}

/** The rows whose couplings another set of fixed unknowns clears or restores. With ties, more than those change. */
function rowChanges(before: Reduction, after: Reduction): RowChanges | undefined {
  if (before.elimination ?? after.elimination) return undefined;
  const [was, is] = [before, after].map(({ fixed }) => new Set(fixed?.indices));
  return { cleared: [...is].filter((i) => !was.has(i)), restored: [...was].filter((i) => !is.has(i)) };
}

interface State {
  readonly reduction: Reduction;
  readonly system: ArrangedSystem;
  /** That of the user's values, if the reduction has a matrix of its own that must follow them. */
  readonly fingerprint?: number;
}

export class Problem {
  private readonly isKept: boolean;
  private earlier?: State;
  /** Whether the earlier problem has the same matrix, and differs only in its fixed unknowns. */
  private hasSameValues: boolean;
  private state?: State;

  /** A problem that `isKept` is opened again later. One with an `earlier` problem takes over that one's choices. */
  constructor(
    private readonly A: SymmetricMatrix,
    private readonly settings: Settings,
    {
      isKept = false,
      earlier,
      hasSameValues = false,
    }: { isKept?: boolean; earlier?: Problem; hasSameValues?: boolean } = {},
  ) {
    this.isKept = isKept;
    this.earlier = earlier?.state;
    this.hasSameValues = hasSameValues;
  }

  /** The matrix that is solved, and the way to it and back. */
  get reduction(): Reduction {
    return (this.state ??= this.reduce()).reduction;
  }

  /** Runs a task on the matrix's present values, which a caller may have changed in place since the last time. */
  open<Result>(task: (workspace: Workspace, selection: Selection) => Result): Result {
    if (this.state?.fingerprint === undefined) this.state?.reduction.fixed?.update();
    else if (this.state.fingerprint !== fingerprint(this.A, false))
      [this.earlier, this.state] = [this.state, undefined];
    return (this.state ??= this.reduce()).system.open(task);
  }

  /** Frees the preconditioner. The problem must not be open. */
  release(): void {
    this.state?.system.release();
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
    const setupMs = performance.now() - start - selection.setupMs;
    const { system, run: reducedRun } = this.reduceColumn({ b, run });
    const outcome = inUserTerms(solveArranged(workspace, selection, system.b, reducedRun, workload), system, run);
    return finish(outcome, workspace, start, setupMs + selection.setupMs);
  }

  /** As `solve`, for up to `blockWidth` right-hand sides. Those that are solved together share that time equally. */
  solveBlock(
    workspace: Workspace,
    selection: Selection,
    columns: readonly Column[],
    workload: Workload,
  ): SolveResult[] {
    const start = performance.now();
    const reduced = columns.length > 1 ? columns.map((column) => this.reduceColumn(column)) : [];
    const outcomes = reduced.length > 0 ? solveArrangedBlock(workspace, selection, reduced, workload) : [];
    const share = (performance.now() - start) / columns.length;
    return columns.map(({ b, run }, k) => {
      const [outcome, begun] = [outcomes[k], performance.now() - share];
      if (!outcome) return this.solve(workspace, selection, b, run, workload);
      return finish(inUserTerms(outcome, reduced[k].system, run), workspace, begun, 0);
    });
  }

  private reduceColumn({ b, run }: Column): Column & { readonly system: ReducedSystem } {
    const { reduction } = this;
    reduction.fixed?.requireSame(fixedOf(run)?.indices);
    const system = reducedSystem(reduction, b, fixedOf(run)?.values);
    const x0 = run.x0 && reduction.restrict(run.x0);
    const reducedRun = { ...run, x0, residualShare: system.residualShare };
    return { system, b: system.b, run: reducedRun };
  }

  private reduce(): State {
    const { A, settings, isKept, earlier } = this;
    const { run, ties, constraints, threads } = settings;
    const options = { fixed: run.fixed && readArray(fixedOf(run)?.indices, "fixed.indices"), ties, constraints };
    const findsMultipliers = mayEliminateMultipliers(settings);
    const reduction = withWorkspace(
      () => new Reduction(A, { ...options, findsMultipliers }, earlier?.reduction),
      threads,
    );
    if (constraints && reduction.elimination && !run.fixed) findBlocks(A, constraints); // It checks the option.
    const system = new ArrangedSystem(reduction.matrix, reducedSettings(settings, reduction, A.n), {
      isKept,
      earlier: earlier?.reduction.elimination === reduction.elimination ? earlier?.system : undefined,
      changes: earlier && this.hasSameValues ? rowChanges(earlier.reduction, reduction) : undefined,
    });
    [this.earlier, this.hasSameValues] = [undefined, false];
    return { reduction, system, fingerprint: isKept && reduction.elimination ? fingerprint(A, false) : undefined };
  }
}
