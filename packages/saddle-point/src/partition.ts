// Which rows of a saddle-point matrix are primal unknowns, and which are constraints on them.
import type { SymmetricMatrix } from "@ichol/core";
import { findBlocks } from "@ichol/model/internal";
import { type LoadedMatrix, loadMatrix } from "@ichol/sparse/internal";
import { type Address, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { blocksKernels, columnsLayout } from "./generated/blocks.js";

/**
 * A row is `extra` if it has no diagonal and is coupled to no primal unknown. Such are the multiplier that sets the mean
 * pressure, and a master that has no element.
 */
export const groups = { primal: 0, constraint: 1, extra: 2 } as const;

export type Group = keyof typeof groups;

export interface Partition {
  /** The sign of the primal rows' diagonal. */
  readonly sign: number;
  /** The group of each row, and its number in that group. */
  readonly group: Int32Array;
  readonly place: Int32Array;
  /** The rows of each group, in ascending order. */
  readonly rows: Readonly<Record<Group, Int32Array>>;
}

/** The `Columns` of the kernels. */
export function placeColumns(
  workspace: Workspace,
  { columnStart, rowIndex, values }: Pick<LoadedMatrix, "columnStart" | "rowIndex" | "values">,
): Address {
  return workspace.record(columnsLayout, { start: columnStart, row: rowIndex, value: values });
}

function groupsByDiagonal(K: SymmetricMatrix, constraints?: number): Pick<Partition, "sign" | "group"> {
  const { n, columnStart, values } = K;
  let balance = 0;
  for (let j = 0; j < n; j++) balance += Math.sign(values[columnStart[j]]);
  // There are more primal unknowns than constraints, unless the caller says otherwise.
  const sign = constraints ? findBlocks(K, constraints).sign : balance < 0 ? -1 : 1;
  const group = new Int32Array(n);
  for (let j = 0; j < n; j++) {
    const diagonal = sign * values[columnStart[j]];
    group[j] = diagonal > 0 ? groups.primal : diagonal < 0 ? groups.constraint : groups.extra;
  }
  return { sign, group };
}

/** With `constraints`, a diagonal entry that contradicts it is an error. */
export function partition(K: SymmetricMatrix, constraints?: number): Partition {
  const { n } = K;
  const { sign, group } = withWorkspace((workspace) => {
    const columns = placeColumns(workspace, loadMatrix(workspace, K));
    const found = groupsByDiagonal(K, constraints);
    const marks = workspace.put(found.group);
    workspace.load(blocksKernels).markConstraints(n, columns, marks, groups.extra);
    found.group.set(workspace.i32(marks, n));
    return found;
  });
  const [place, sizes] = [new Int32Array(n), [0, 0, 0]];
  for (let i = 0; i < n; i++) place[i] = sizes[group[i]]++;
  const lists = sizes.map((size) => new Int32Array(size));
  for (let i = 0; i < n; i++) lists[group[i]][place[i]] = i;
  const [primal, constraint, extra] = lists;
  return { sign, group, place, rows: { primal, constraint, extra } };
}
