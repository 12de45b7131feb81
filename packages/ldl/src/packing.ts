// From the factored fronts to the triangle and the pivots of a factor.
import { overrun } from "@ichol/cholesky/internal";
import { IcholError } from "@ichol/core";
import { type SupernodalBlocks, supernodesRecord } from "@ichol/factor/internal";
import { eliminationTree, withInverse } from "@ichol/orderings/internal";
import { buildGraph } from "@ichol/sparse/internal";
import { type Address, inSlices, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import type { Symbolic } from "./analysis.js";
import { type Fronts, type Operand, partsOf } from "./elimination.js";
import { ldlKernels, supernodeLayout, totalsLayout } from "./generated/ldl.js";
import type { MemoryBudget } from "./memory.js";

/** L and D in the order in which the pivots were taken. */
export interface Packed {
  readonly blocks: SupernodalBlocks;
  /** The entries of L, with its diagonal and without the zeros that pad its supernodes. */
  readonly entries: number;
  /** The diagonal of D, and then its subdiagonal. */
  readonly pivots: Address;
  readonly permutation: Address;
}

type Totals = Record<keyof typeof totalsLayout.fields, number>;

function sumFronts(workspace: Workspace, { record }: Fronts): Totals {
  const sums = workspace.ints(totalsLayout.bytes, 0);
  workspace.load(ldlKernels).sumFronts(record, sums);
  const totals = workspace.read(totalsLayout, sums);
  if (totals.leftOver === 0) return totals;
  const message = 'The factorization overflowed, since the matrix is badly scaled. Leave "scaling" unset.';
  throw new IcholError("not-finite", message, { argument: "scaling" });
}

/** The entries of L in the order that pivoting has left. The two columns of a 2 × 2 pivot have the same rows. */
function countEntries(A: Operand, permutation: Address, pivots: Address): number {
  const [n, parts] = [A.n, partsOf(A)];
  return withWorkspace((workspace) => {
    const tree = eliminationTree(workspace, buildGraph(workspace, A), withInverse(workspace, n, permutation));
    const [counts, e] = [workspace.i32(tree.counts, n), workspace.f64(pivots + 8 * parts * n, parts * n)];
    let { entries } = tree;
    for (let k = 0; k < n; k++) if (e[parts * k] || e[parts * (k + 1) - 1]) entries += counts[k + 1] + 1 - counts[k];
    return entries;
  });
}

/** Makes a new table, rows and pivots, and rearranges the values where they lie. */
function renumber(
  workspace: Workspace,
  A: Operand,
  supernodes: number,
  fronts: Fronts,
  totals: Totals,
  budget: MemoryBudget,
): Packed {
  const { n } = A;
  const { record, blocks: old } = fronts;
  const { listPivots, listRows, gatherBlocks } = workspace.load(ldlKernels);
  const valueBytes = 8 * partsOf(A) * (totals.valuesLength + overrun);
  const moves = valueBytes > workspace.heap.sizeOf(old.values);
  budget.spend((moves ? valueBytes : 0) + Math.max(4 * totals.rowsLength - workspace.heap.sizeOf(old.rows), 0));
  const table = workspace.allocate(supernodeLayout.bytes * (totals.supernodes + 1));
  const blocks = { table, rows: workspace.ints(totals.rowsLength), values: old.values };
  const L = supernodesRecord(workspace, blocks, false);
  const [permutation, pivots] = [workspace.ints(n), workspace.doubles(2 * partsOf(A) * n)];
  const [position, scratch] = [workspace.ints(n), workspace.ints(6 * n)];
  listPivots(record, L, fronts.permutation, position, permutation, pivots);
  inSlices(supernodes, (from, to) => listRows(from, to, record, L, position, scratch));
  workspace.free(scratch, position);

  if (moves) blocks.values = workspace.resize(old.values, valueBytes);
  gatherBlocks(record, supernodesRecord(workspace, blocks, false));
  return { blocks, entries: countEntries(A, permutation, pivots), pivots, permutation };
}

/** The factor that the fronts hold. If every pivot was taken where the analysis put it, nothing has to move. */
export function pack(
  workspace: Workspace,
  A: Operand,
  { shape, entries }: Symbolic,
  fronts: Fronts,
  budget: MemoryBudget,
): Packed {
  const totals = sumFronts(workspace, fronts);
  const packed = totals.hasMoved ? renumber(workspace, A, shape.count, fronts, totals, budget) : { ...fronts, entries };
  const [used, length] = [totals.valuesLength, totals.valuesLength + overrun].map((count) => count * partsOf(A));
  workspace.f64(workspace.resize(packed.blocks.values, 8 * length), length).fill(0, used);
  return packed;
}
