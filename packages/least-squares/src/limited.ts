// J. Scott and M. Tůma, Preconditioning of linear least squares by robust incomplete factorization for implicitly held
// normal equations, SIAM J. Sci. Comput. 38 (2016); J. Scott, ibid. 39 (2017), on rank-deficient problems.
import type { Factor } from "@ichol/core";
import { type Columns, searchShifts, sparseFactor } from "@ichol/factor/internal";
import { arraysOf } from "@ichol/sparse/internal";
import { type Address, inSlices, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { normalKernels, normalMatrixLayout } from "./generated/normal.js";
import type { NormalMatrix } from "./normal.js";

/** A smaller pivot of the scaled matrix is a breakdown, since it would magnify rounding errors in a null space. */
export const smallPivot = 1e-9;

/** The memory that `limitedFactor` takes. */
export function limitedBytes(n: number, fill: number, intermediate: number): number {
  return n * (12 * (Math.min(fill, n) + Math.min(intermediate, n)) + 130);
}

/** Room for L or R, and the means to empty it. */
function allocateColumns(
  workspace: Workspace,
  n: number,
  length: number,
  dropTolerance: number,
): { blocks: Columns; clear(): Address } {
  const blocks = {
    columnStart: workspace.ints(n + 1),
    rowIndex: workspace.ints(n * length),
    values: workspace.doubles(n * length),
  };
  const lists = workspace.allocate(64 + 16 * n);
  const clear = (): Address => {
    workspace.load(normalKernels).clearColumns(lists, n, ...arraysOf(blocks), length, dropTolerance);
    return lists;
  };
  return { blocks, clear };
}

/** The factor of the normal matrix with `fill` entries per column, and `intermediate` more that serve only while factoring. */
export function limitedFactor(C: NormalMatrix, name: string, fill: number, intermediate: number): Factor {
  return withWorkspace((workspace) => {
    const { n, columns, rows } = C;
    const { factorNormalColumns, clearWorkingColumn } = workspace.load(normalKernels);
    const length = Math.min(fill, n);
    const L = allocateColumns(workspace, n, length, 1e-3);
    const R = intermediate > 0 ? allocateColumns(workspace, n, Math.min(intermediate, n), 1e-4) : undefined;
    const [d, W, next] = [workspace.doubles(n), workspace.allocate(64 + 40 * n), workspace.ints(rows.columns)];
    const scale = workspace.put(C.diagonal.map((entry) => 1 / Math.sqrt(entry)));
    const record = workspace.record(normalMatrixLayout, {
      columnStart: columns.columnStart,
      rowIndex: columns.rowIndex,
      columnValue: columns.values,
      rowEnd: rows.columnStart + 4,
      columnIndex: rows.rowIndex,
      rowValue: rows.values,
      scale,
      next,
      start: workspace.ints(n + 1),
      row: workspace.ints(n),
      value: workspace.doubles(n),
      place: workspace.ints(n, 0),
    });
    clearWorkingColumn(W, n);

    const attempt: Parameters<typeof searchShifts>[0] = ([shift]) => {
      workspace.f64(d, n).fill(1 + shift);
      workspace.copy(next, rows.columnStart, 4 * rows.columns);
      const factor = [d, L.clear(), R?.clear() ?? 0, W] as const;
      let pivot = -1;
      inSlices(n, (from, to) => {
        if (pivot < 0) pivot = factorNormalColumns(from, to, record, length, smallPivot, ...factor);
      });
      return pivot < 0 ? undefined : { pivot, value: workspace.f64(d, n)[pivot] };
    };
    const { alpha } = searchShifts(attempt, [0], { shiftFloor: 1e-3, shiftGrowth: 4 });
    const refactor = (): never => {
      throw new Error("The factor of a normal matrix is not refactored.");
    };
    return sparseFactor(
      workspace,
      { n, d, scale, L: L.blocks },
      { name, ordering: "natural", scaling: "l2", shifts: alpha, refactor },
    );
  });
}
