// The matrix that is solved, with its selection, for one or many solves. It follows values that change in place, and
// takes vectors to the numbering in which the solve runs, and back.
import { requireNullVectors } from "@ichol/accuracy/internal";
import { IcholError, type SymmetricMatrix } from "@ichol/core";
import type { RowChanges } from "@ichol/factor/internal";
import { loadMatrix } from "@ichol/sparse/internal";
import { withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { type Arranged, arranged, fingerprint, gather, scatter } from "../arranged.js";
import type { Settings } from "../options/settings.js";
import type { RunOptions } from "../options/types.js";
import type { Outcome } from "../result.js";
import type { Workload } from "./attempt.js";
import { type Column, solveBlock } from "./block.js";
import { fillEmptyRows } from "./empty-rows.js";
import { inherit } from "./inheritance.js";
import { iterate } from "./iterate.js";
import { Selection } from "./selection.js";

/** The arranged matrix, as it was when the given one had this fingerprint. */
interface State extends Arranged {
  readonly selection: Selection;
  readonly fingerprint?: number;
}

export class ArrangedSystem {
  private readonly A: SymmetricMatrix;
  private settings: Settings;
  private readonly isKept: boolean;
  private earlier?: State;
  /** All that A differs in from the earlier matrix, if that is known. */
  private readonly changes?: RowChanges;
  private state?: State;

  /** A system that `isKept` is opened again later. One with an `earlier` system takes over that one's choices. */
  constructor(
    A: SymmetricMatrix,
    settings: Settings,
    { isKept = false, earlier, changes }: { isKept?: boolean; earlier?: ArrangedSystem; changes?: RowChanges } = {},
  ) {
    this.A = A;
    this.settings = settings;
    this.isKept = isKept;
    this.earlier = earlier?.state;
    this.changes = changes;
  }

  /** Runs a task with the matrix checked and copied to WebAssembly's memory once, for all the steps that the task takes. */
  open<Result>(task: (workspace: Workspace, selection: Selection) => Result): Result {
    try {
      return withWorkspace((workspace) => task(workspace, this.current(workspace).selection), this.settings.threads);
    } catch (error) {
      const namesRow = error instanceof IcholError && error.details.row !== undefined;
      if (!namesRow || !this.state?.permutation || this.state.selection.built) throw error;
      // A factorization has failed at a row of the renumbered matrix, which would mean nothing to the user.
      this.release();
      this.settings = { ...this.settings, keepsNumbering: true };
      return this.open(task);
    }
  }

  /** Frees the preconditioner and the arranged matrix. The system must not be open. */
  release(): void {
    this.state?.selection.release();
    this.state?.release?.();
    this.state = undefined;
  }

  /** The state for A's present values. A caller may have changed them in place, and an arranged matrix is a copy. */
  private current(workspace: Workspace): State {
    const { A, state } = this;
    const present = state && this.fingerprintFor(state);
    if (state && state.fingerprint === present) {
      loadMatrix(workspace, state.matrix);
      return state;
    }
    const earlier = state ?? this.earlier;
    requireNullVectors(A, this.settings.nullVectors);
    const { matrix, emptyRows } = this.settings.isForCaller ? { matrix: A } : fillEmptyRows(A);
    const arrangement = arranged(matrix, { ...this.settings, emptyRows }, earlier);
    loadMatrix(workspace, arrangement.matrix);
    const selection = new Selection(arrangement.matrix, arrangement.settings);
    if (earlier)
      inherit(
        selection,
        earlier.selection,
        state?.matrix === A && arrangement.matrix === A,
        state ? undefined : this.changes,
      );
    this.earlier = undefined;
    return (this.state = { ...arrangement, selection, fingerprint: this.fingerprintFor(arrangement) });
  }

  /** A copy must follow every value. Otherwise only the survey can be out of date, and a new support or material shows on the diagonal. */
  private fingerprintFor({ matrix }: Arranged): number | undefined {
    return this.isKept ? fingerprint(this.A, matrix === this.A) : undefined;
  }
}

/** Solves in the numbering of the selection's matrix, for vectors in that of the given one. It runs inside `open`. */
export function solveArranged(
  workspace: Workspace,
  selection: Selection,
  b: Float64Array,
  run: RunOptions,
  workload: Workload,
): Outcome {
  const { permutation } = selection.settings;
  if (!permutation) return iterate(workspace, selection, b, run, workload);
  const x0 = run.x0 && gather(run.x0, permutation);
  return scattered(iterate(workspace, selection, gather(b, permutation), { ...run, x0 }, workload), permutation);
}

/** As `solveArranged`, by `solveBlock`. */
export function solveArrangedBlock(
  workspace: Workspace,
  selection: Selection,
  columns: readonly Column[],
  workload: Workload,
): (Outcome | undefined)[] {
  const { permutation } = selection.settings;
  if (!permutation) return solveBlock(workspace, selection, columns, workload);
  const gathered = columns.map(({ b, run }) => ({ b: gather(b, permutation), run }));
  return solveBlock(workspace, selection, gathered, workload).map(
    (outcome) => outcome && scattered(outcome, permutation),
  );
}

function scattered(outcome: Outcome, permutation: Int32Array): Outcome {
  const nullVectors = outcome.nullVectors.map((v) => scatter(v, permutation));
  return { ...outcome, x: scatter(outcome.x, permutation), nullVectors };
}
