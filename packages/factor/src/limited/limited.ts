import type { Factor, SparseFactor, SymmetricMatrix } from "@ichol/core";
import { type Address, inSlices, requireMemory, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { limitedKernels } from "../generated/limited.js";
import { sparseFactor } from "../object/create.js";
import type { SparseFactorOptions } from "../preparation/options.js";
import type { Plan } from "../preparation/plan.js";
import { prepare, prepareAgain, type Prepared } from "../preparation/prepare.js";
import type { Signs } from "../preparation/signs.js";
import type { ShiftPolicy } from "../shifts/search.js";
import { factorWithShifts, type Shifted } from "../shifts/shifted.js";
import { storageOf, triangleCapacity } from "./storage.js";

/** What the column kernel keeps, and how the shifts move. */
export interface LimitedSettings extends Required<SparseFactorOptions>, ShiftPolicy {
  readonly fill: number;
  readonly intermediate: number;
  readonly dropTolerance: number;
  readonly intermediateDropTolerance: number;
  readonly intermediateProducts: boolean;
  readonly diagonalUpdate: "all" | "kept";
  readonly smallPivot: number;
  readonly shift: number;
  readonly constraintShift?: number;
}

/** What a factorization did, for its report. */
export interface LimitedOutcome {
  readonly shifted: Shifted;
  readonly prepared: Prepared;
  /** The entries of R when the last column was done. */
  readonly intermediateEntries: number;
  readonly intermediateCapacity: number;
}

/** A factorization that runs on the column kernel. */
export interface LimitedMethod<Report> {
  readonly name: string;
  readonly settings: LimitedSettings;
  /** The fields to add to the factor. */
  report(outcome: LimitedOutcome, workspace: Workspace, A: SymmetricMatrix): Report;
}

/** A factor with a report, as are those that it makes. */
export type Reporting<Report> = { refactor(A: SymmetricMatrix): Reporting<Report> } & SparseFactor & Report;

/** The least normal double, whose inverse is still finite. */
const leastPivot = 2 ** -1022;

/** Room for L or R, and for the lists by which the kernel reads its rows. */
interface Columns {
  readonly columnStart: Address;
  readonly rowIndex: Address;
  readonly values: Address;
  readonly lists: Address;
}

function allocateColumns(workspace: Workspace, n: number, entries: number): Columns {
  return {
    columnStart: workspace.ints(n + 1),
    rowIndex: workspace.ints(entries),
    values: workspace.doubles(entries),
    lists: workspace.allocate(64 + 16 * n),
  };
}

/** Allocates all storage, and runs the column kernel until a shift lets it through. */
function factorColumns(
  workspace: Workspace,
  prepared: Prepared,
  settings: LimitedSettings,
): { L: Columns; outcome: LimitedOutcome } {
  const { B, sign, isConstraint } = prepared;
  const { n } = B;
  const kernels = workspace.load(limitedKernels);
  const [fill, intermediate] = [Math.min(settings.fill, n), Math.min(settings.intermediate, n)];
  const L = allocateColumns(workspace, n, kernels.capacity(n, B.columnStart, fill));
  const intermediateCapacity = triangleCapacity(n, intermediate);
  const R = intermediate > 0 ? allocateColumns(workspace, n, intermediateCapacity) : undefined;
  const W = workspace.allocate(64 + 40 * n);
  const matrix = [B.columnStart, B.rowIndex, B.values, sign, isConstraint] as const;
  const clear = (T: Columns, allowance: number, tolerance: number): void =>
    kernels.clearColumns(T.lists, n, T.columnStart, T.rowIndex, T.values, allowance, tolerance);

  kernels.clearWorkingColumn(W, n);
  const shifted = factorWithShifts(workspace, prepared, settings, (d, unit) => {
    const smallPivot = Math.max(settings.smallPivot * unit, leastPivot);
    const rules = [smallPivot, settings.diagonalUpdate === "all", settings.intermediateProducts] as const;
    clear(L, fill, settings.dropTolerance);
    if (R) clear(R, intermediate, settings.intermediateDropTolerance);
    let failed = -1;
    inSlices(n, (from, to) => {
      if (failed < 0) failed = kernels.factorColumns(from, to, ...matrix, d, L.lists, R?.lists ?? 0, W, ...rules);
    });
    return failed;
  });

  const intermediateEntries = R ? workspace.i32(R.columnStart, n + 1)[n] : 0;
  workspace.free(W, L.lists);
  if (R) workspace.free(R.lists, R.values, R.rowIndex, R.columnStart);
  return { L, outcome: { shifted, prepared, intermediateEntries, intermediateCapacity } };
}

function build<Report extends object>(
  workspace: Workspace,
  A: SymmetricMatrix,
  prepared: Prepared,
  method: LimitedMethod<Report>,
): Reporting<Report> {
  const { name, settings } = method;
  const { L, outcome } = factorColumns(workspace, prepared, settings);
  const report = method.report(outcome, workspace, A);
  prepared.freeMatrix();
  const { columnStart, rowIndex, values } = L;
  const { d, shifts } = outcome.shifted;
  return sparseFactor(
    workspace,
    { d, L: { columnStart, rowIndex, values }, precision: settings.precision, ...prepared.pivots },
    { name, shifts, report, refactor: refactorer(prepared.plan, method), ...prepared.summary },
  ) as Reporting<Report>;
}

/** Apart from `build`, so that the factor holds on to neither the matrix nor the workspace. */
function refactorer<Report extends object>(plan: Plan, method: LimitedMethod<Report>): Factor["refactor"] {
  return (A) => withWorkspace((workspace) => build(workspace, A, prepareAgain(workspace, A, plan), method));
}

/** Orders, scales and factors a matrix in limited memory. Without `blocks`, every pivot is positive. */
export function limitedFactor<Report extends object>(
  A: SymmetricMatrix,
  method: LimitedMethod<Report>,
  blocks?: Signs,
): Reporting<Report> {
  const { fill } = method.settings;
  requireMemory(storageOf(A, method.settings).peakBytes, `A factorization with "fill" ${fill}`);
  return withWorkspace((workspace) => build(workspace, A, prepare(workspace, A, method.settings, blocks), method));
}
