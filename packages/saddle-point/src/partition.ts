// Which rows of a saddle-point matrix are primal unknowns, and which are constraints on them.
import type { SymmetricMatrix } from "@ichol/core";
import type { Model } from "@ichol/model/internal";
import type { LoadedMatrix } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { columnsLayout } from "./generated/blocks.js";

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

function mostHaveSign({ n, columnStart, values }: SymmetricMatrix, sign: number): boolean {
  return columnStart.filter((k, j) => j < n && sign * values[k] > 0).length > n / 2;
}

export function partition({ matrix, blocks }: Model): Partition {
  const { n, columnStart, values } = matrix;
  const { isConstraint, constraints } = blocks;
  // A multiplier on stabilized pressures makes those look like the definite block. The larger block is the primal one.
  const isReversed = constraints > n / 2 && mostHaveSign(matrix, -blocks.sign);
  const sign = isReversed ? -blocks.sign : blocks.sign;
  const group = new Int32Array(n);
  for (let j = 0; j < n; j++) {
    const diagonal = sign * values[columnStart[j]];
    const isCoupled = !isReversed && isConstraint?.[j] === 1;
    group[j] = diagonal > 0 ? groups.primal : diagonal < 0 || isCoupled ? groups.constraint : groups.extra;
  }
  const [place, sizes] = [new Int32Array(n), [0, 0, 0]];
  for (let i = 0; i < n; i++) place[i] = sizes[group[i]]++;
  const lists = sizes.map((size) => new Int32Array(size));
  for (let i = 0; i < n; i++) lists[group[i]][place[i]] = i;
  const [primal, constraint, extra] = lists;
  return { sign, group, place, rows: { primal, constraint, extra } };
}
