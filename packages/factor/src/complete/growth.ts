// The entries that a matrix and its factor gain when all the rows of each of some lists become coupled.
import type { Workspace } from "@ichol/wasm/internal";
import { loadPattern, type Pattern, patternOfArrays } from "../preparation/pattern.js";
import { type OpenLdl, supernodeAt } from "./open.js";

/** The supernodes, or the columns, that gain rows, each with all its rows. */
export type Growth = ReadonlyMap<number, Int32Array>;

/** The numbers that either of two ascending lists has, in ascending order. */
export function union(a: Int32Array, b: Int32Array): Int32Array {
  const both = new Int32Array(a.length + b.length);
  let length = 0;
  for (let i = 0, j = 0; i < a.length || j < b.length; length++) {
    both[length] = j === b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j];
    if (a[i] === both[length]) i++;
    if (b[j] === both[length]) j++;
  }
  return both.subarray(0, length);
}

/**
 * What L gains when the matrix couples all the pivots of each list, which ascend. A supernode passes its rows on to that
 * of the first of them, until one has them all. It gives up once more than `most` entries are added.
 */
export function findGrowth(
  workspace: Workspace,
  F: OpenLdl,
  cliques: readonly Int32Array[],
  most: number,
): Growth | undefined {
  const growth = new Map<number, Int32Array>();
  const owner = workspace.i32(F.owner, F.n);
  let added = 0;
  for (let rows of cliques) {
    while (rows.length > 1 && added <= most) {
      const s = owner[rows[0]];
      const node = supernodeAt(workspace, F, s);
      const old = growth.get(s) ?? workspace.i32(node.rows, node.depth);
      rows = union(
        old,
        rows.filter((row) => row >= node.end),
      );
      if (rows.length === old.length) break;
      growth.set(s, rows);
      added += node.width * (rows.length - old.length);
    }
  }
  return added <= most ? growth : undefined;
}

/** The matrix's pattern with the new entries: itself if it has them all, and nothing if its arrays have been overwritten. */
export function grownPattern(
  workspace: Workspace,
  n: number,
  pattern: Pattern,
  cliques: readonly Int32Array[],
): Pattern | undefined {
  const { columnStart: start, rowIndex: row } = pattern;
  const growth = new Map<number, Int32Array>();
  let entries = pattern.entries;
  for (const rows of cliques) {
    rows.forEach((j, k) => {
      const old = growth.get(j) ?? row.subarray(start[j], start[j + 1]);
      const all = union(old, rows.subarray(k));
      if (all.length > old.length) growth.set(j, all);
      entries += all.length - old.length;
    });
  }
  if (growth.size === 0) return pattern;
  if (!loadPattern(workspace, n, pattern)) return undefined;

  const [columnStart, rowIndex] = [new Int32Array(n + 1), new Int32Array(entries)];
  let [from, added] = [0, 0];
  for (const j of [...growth.keys(), n].sort((a, b) => a - b)) {
    rowIndex.set(row.subarray(start[from], start[j]), start[from] + added);
    for (; from <= j; from++) columnStart[from] = start[from] + added;
    const rows = growth.get(j);
    if (!rows) break;
    rowIndex.set(rows, columnStart[j]);
    added += rows.length - (start[j + 1] - start[j]);
  }
  return patternOfArrays(workspace, columnStart, rowIndex);
}
