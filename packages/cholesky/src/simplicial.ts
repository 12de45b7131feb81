// A factor so sparse that it is computed a row at a time, and stored as compressed columns.
import type { Columns } from "@ichol/factor/internal";
import { identityPermutation } from "@ichol/orderings/internal";
import type { LoadedMatrix } from "@ichol/sparse/internal";
import type { Workspace } from "@ichol/wasm/internal";
import { entriesBytes, listEntries } from "./entries.js";
import { choleskyKernels, rowEliminationLayout } from "./generated/cholesky.js";
import type { Order } from "./ordering.js";
import { type PivotRule, requireSound } from "./pivots.js";

/** The shape of a factor without supernodes, in ordinary arrays. */
export interface SimplicialShape {
  readonly kind: "simplicial";
  readonly permutation: Int32Array;
  /** The parent of each column, and then the entries of each. */
  readonly tree: Int32Array;
  /** The entries below the diagonal. */
  readonly below: number;
}

/** With fewer operations for each entry of L, supernodes cost more to find and to handle than they save. */
const fewOperations = 12;

export function isVerySparse({ tree }: Order): boolean {
  return tree.operations <= fewOperations * tree.entries;
}

export function simplicialShape(workspace: Workspace, n: number, order: Order): SimplicialShape {
  // One allocation outside WebAssembly, since each takes as long as factoring a hundred rows.
  const kept = new Int32Array(3 * n);
  kept.set(order.permutation ? workspace.i32(order.permutation, n) : identityPermutation(n));
  kept.set(workspace.i32(order.tree.parent, n), n);
  kept.set(workspace.i32(order.tree.counts, n), 2 * n);
  return {
    kind: "simplicial",
    permutation: kept.subarray(0, n),
    tree: kept.subarray(n),
    below: order.tree.entries - n,
  };
}

/** The memory that `factorByRows` allocates. */
export function simplicialBytes(A: LoadedMatrix, { below }: SimplicialShape): number {
  return 12 * below + entriesBytes(A) + 28 * A.n + 64;
}

/** Computes L, and D in the place of the rule's floors. */
export function factorByRows(
  workspace: Workspace,
  B: LoadedMatrix,
  { tree, below }: SimplicialShape,
  rule: PivotRule,
): Columns {
  const { n } = B;
  const L = { columnStart: workspace.ints(n + 1), rowIndex: workspace.ints(below), values: workspace.doubles(below) };
  const scratch = workspace.allocate(16 * n);
  const entries = listEntries(workspace, B, rule.permutation, "rows", scratch);
  const parent = workspace.put(tree);
  const record = workspace.record(rowEliminationLayout, {
    ...rule,
    B: entries,
    values: B.values,
    parent,
    counts: parent + 4 * n,
    start: L.columnStart,
    row: L.rowIndex,
    value: L.values,
    scratch,
  });
  requireSound(workspace, rule, workspace.load(choleskyKernels).eliminateByRows(record));
  workspace.free(record, parent, entries, scratch);
  return L;
}
