// Lin and Saigal, "An incomplete Cholesky factorization for dense symmetric positive definite matrices", BIT 40 (2000).
import type { Factor } from "@ichol/core";
import { callback, limit, optional, positive, readOptions, withDefault } from "@ichol/core/internal";
import type { Precision } from "@ichol/factor";
import {
  type Breakdown,
  type Columns,
  precisionCheck,
  searchShifts,
  shiftChecks,
  sparseFactor,
} from "@ichol/factor/internal";
import { type Address, requireMemory, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { type ColumnMatrix, loadColumns, type LoadedColumns, readColumnMatrix } from "./column-matrix.js";
import { icfKernels, stateLayout } from "./generated/icf.js";
import { defaultFill, type ProgressOptions } from "./options.js";
import { type ColumnScaling, scalingCheck, scalingOf } from "./scaling.js";
import { toColumnMatrix } from "./sparse-columns.js";

export interface IcfOptions extends ProgressOptions {
  /** The entries that a column keeps below the diagonal, at 12 bytes each. More need a smaller shift. Default: 10·∛n. */
  readonly fill?: number;
  /** The norms cost one more pass over the columns. Default: "diagonal". */
  readonly scaling?: ColumnScaling;
  /** The first shift to try. A good guess saves attempts; one too large weakens the factor. Default: 0. */
  readonly shift?: number;
  /** The paper's μ: the least shift after a breakdown. A smaller one takes more attempts. Default: 1. */
  readonly shiftFloor?: number;
  /** Whether to double the shift after a breakdown. If not, a breakdown is an error. Default: true. */
  readonly shifting?: boolean;
  /** "single" stores L in a third less memory, and rounds it. Default: "double". */
  readonly precision?: Precision;
}

/** The kernel's `State`, with the columns that its `L` lists. */
type State = Record<keyof typeof stateLayout.fields, Address> & { readonly columns: Columns };

/** The entries below the diagonal when a column keeps p. */
function entriesOf(n: number, p: number): number {
  return p * (n - p) + (p * (p - 1)) / 2;
}

/** The memory of a factor with that fill. */
export function icfBytes(n: number, fill: number): number {
  return 12 * entriesOf(n, Math.min(fill, n)) + 28 * n;
}

function allocateState(workspace: Workspace, A: LoadedColumns, p: number, scaling: ColumnScaling): State {
  const { n } = A;
  const [d, w, magnitude, high, low] = Array.from({ length: 5 }, () => workspace.doubles(n));
  const [columnStart, candidates, lists] = [workspace.ints(n + 1), workspace.ints(n), workspace.allocate(64 + 16 * n)];
  const L = { columnStart, rowIndex: workspace.ints(entriesOf(n, p) + 1), values: workspace.doubles(entriesOf(n, p)) };
  const scale = scalingOf(workspace, A, scaling, w);
  return { scale, d, L: lists, columns: L, w, candidates, magnitude, high, low };
}

/** Algorithm 2.1, on the scaled matrix plus shift·I. */
function factorOnce(
  workspace: Workspace,
  A: LoadedColumns,
  state: State,
  { p, shift, onProgress }: { p: number; shift: number } & ProgressOptions,
): Breakdown | undefined {
  const { n } = A;
  const { clearColumns, eliminateColumn } = workspace.load(icfKernels);
  const addresses = workspace.record(stateLayout, state);
  const [d, scale, diagonal] = [state.d, state.scale, A.diagonal].map((address) => workspace.f64(address, n));
  for (let i = 0; i < n; i++) d[i] = scale[i] * diagonal[i] * scale[i] + shift;
  clearColumns(state.L, n, state.columns.columnStart, state.columns.rowIndex, state.columns.values, p, 0);

  let pivot = d.findIndex((entry) => entry <= 0);
  for (let j = 0; j < n && pivot < 0; j++) {
    A.column(j, state.w, j + 1);
    pivot = eliminateColumn(addresses, n, p, j);
    if (j % 64 === 63 || j === n - 1) onProgress?.(1 - (1 - (j + 1) / n) ** 2);
  }
  return pivot < 0 ? undefined : { pivot, value: workspace.f64(state.d, n)[pivot] };
}

function refactorWith(options: IcfOptions): Factor["refactor"] {
  return (A) => icf(toColumnMatrix(A), options);
}

/**
 * The incomplete Cholesky factorization that keeps the largest entries of each column, with the shifts 0, μ, 2μ, …
 * until it goes through (Algorithm 2.2). An attempt asks for each column once, and only for rows below the diagonal.
 */
export function icf(A: ColumnMatrix, options?: IcfOptions): Factor {
  const { n } = readColumnMatrix(A);
  const settings = readOptions("icf", options, {
    fill: withDefault(defaultFill(n), limit),
    scaling: withDefault("diagonal", scalingCheck),
    ...shiftChecks(),
    shiftFloor: withDefault(1, positive),
    precision: precisionCheck,
    onProgress: optional(callback<(fraction: number) => void>()),
  });
  const { scaling, precision, onProgress } = settings;
  const p = Math.min(settings.fill, n);
  requireMemory(icfBytes(n, p), `A factor with fill ${p}`);

  return withWorkspace((workspace) => {
    const columns = loadColumns(workspace, A);
    const state = allocateState(workspace, columns, p, scaling);
    const { alpha } = searchShifts(
      ([shift]) => factorOnce(workspace, columns, state, { p, shift, onProgress }),
      [settings.shift],
      settings,
    );
    return sparseFactor(
      workspace,
      { n, d: state.d, scale: state.scale, L: state.columns, precision },
      { name: "icf", ordering: "natural", scaling, shifts: alpha, refactor: refactorWith(settings) },
    );
  });
}
