// A supernodal triangle as compressed columns, with its whole symbolic pattern.
import type { SparseMatrix } from "@ichol/core";
import { identityPermutation, withInverse } from "@ichol/orderings/internal";
import { type Address, inSlices, type Workspace } from "@ichol/wasm/internal";
import { supernodalEntriesKernels, supernodesLayout } from "../generated/supernodal-entries.js";
import { loadPattern, type Pattern } from "../preparation/pattern.js";
import type { PatternHints } from "./triangle.js";

/** The places among the values of L, a `Supernodes` record, that hold a zero where the matrix has an entry. */
export function findZeros(
  workspace: Workspace,
  L: Address,
  n: number,
  pattern: Pattern,
  permutation = workspace.put(identityPermutation(n)),
): Int32Array | undefined {
  const A = loadPattern(workspace, n, pattern);
  if (!A) return undefined;
  const [{ position }, zeros] = [withInverse(workspace, n, permutation), workspace.ints(A.entries)];
  const count = workspace.load(supernodalEntriesKernels).listZeros(n, A.columnStart, A.rowIndex, position, L, zeros);
  return workspace.i32(zeros, count).slice();
}

/** L is a `Supernodes` record with at most so many values. */
export function compressSupernodes(
  workspace: Workspace,
  L: Address,
  n: number,
  valueCount: number,
  { zeros, subdiagonal = 0 }: PatternHints,
): SparseMatrix {
  const { markPattern, compress } = workspace.load(supernodalEntriesKernels);
  const { count } = workspace.read(supernodesLayout, L);
  const marks = workspace.allocate(valueCount);
  const flags = workspace.u8(marks, valueCount).fill(0);
  zeros?.forEach((place) => (flags[place] = 1));
  let entries = 0;
  inSlices(count, (from, to) => (entries += markPattern(from, to, L, subdiagonal, marks)));
  const [start, row, value] = [workspace.ints(n + 1, 0), workspace.ints(entries), workspace.doubles(entries)];
  inSlices(count, (from, to) => compress(from, to, L, marks, start, row, value));
  return {
    rows: n,
    columns: n,
    columnStart: workspace.i32(start, n + 1).slice(),
    rowIndex: workspace.i32(row, entries).slice(),
    values: workspace.f64(value, entries).slice(),
  };
}
