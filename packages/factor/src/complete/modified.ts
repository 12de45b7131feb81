// A copy of a factor that is to be modified, with room for the rows that the change adds to L.
import type { Factor } from "@ichol/core";
import { type Address, requireMemory, type Workspace } from "@ichol/wasm/internal";
import { modificationKernels, modificationLayout, supernodeLayout } from "../generated/modification.js";
import { createFactor } from "../object/create.js";
import type { FactorContents, FactorDescription } from "../object/factor.js";
import { supernodalFormat } from "../object/supernodal.js";
import { type OpenLdl, withBlocks } from "./open.js";

/**
 * A change that leaves less than this fraction of the determinant cancels so many digits of a pivot that a new
 * factorization is better.
 */
export const leastRemainder = 1e-6;

/** The supernodes that gain rows, each with all its rows. */
export type Growth = ReadonlyMap<number, Int32Array>;

export function supernodeAt(
  workspace: Workspace,
  { blocks }: OpenLdl,
  s: number,
): Record<"width" | "end" | "rows" | "depth" | "parent", number> {
  const [node, next] = [s, s + 1].map((at) =>
    workspace.read(supernodeLayout, blocks.table + at * supernodeLayout.bytes),
  );
  const [width, depth] = [next.first - node.first, next.rowStart - node.rowStart];
  return { width, depth, end: next.first, rows: blocks.rows + 4 * node.rowStart, parent: node.parent };
}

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

function duplicate(workspace: Workspace, block: Address): Address {
  const bytes = workspace.heap.sizeOf(block);
  const copy = workspace.allocate(bytes);
  workspace.copy(copy, block, bytes);
  return copy;
}

/** The copy of a definite factor, with the record by which kernels modify it. */
export class ModifiedFactor {
  readonly F: OpenLdl;
  /** A `Modification` record, and its vector, which starts as zeros. */
  readonly record: Address;
  readonly w: Address;
  private readonly workspace: Workspace;
  private readonly addedEntries: number;

  constructor(workspace: Workspace, old: OpenLdl, growth: Growth = new Map()) {
    const { layOutWider, copyValues } = workspace.load(modificationKernels);
    const { n, count } = old;
    const extra = workspace.ints(count, 0);
    let [addedRows, addedEntries] = [0, 0];
    for (const [s, rows] of growth) {
      const { width, depth } = supernodeAt(workspace, old, s);
      addedRows += workspace.i32(extra, count)[s] = rows.length - depth;
      addedEntries += width * (rows.length - depth);
    }
    const [tableBytes, rowBytes, valueBytes] = [old.blocks.table, old.blocks.rows, old.blocks.values].map((block) =>
      workspace.heap.sizeOf(block),
    );
    requireMemory(2 * valueBytes + 8 * addedEntries, "The factor with its update");
    const values = workspace.allocate(valueBytes + 8 * addedEntries);
    workspace.u8(values, valueBytes + 8 * addedEntries).fill(0, -64); // The padding after the last block.
    const blocks = {
      values,
      rows: workspace.allocate(rowBytes + 4 * addedRows),
      table: workspace.allocate(tableBytes),
    };
    const F = (this.F = withBlocks(workspace, old, blocks, duplicate(workspace, old.d)));
    layOutWider(old.L, extra, F.L);
    for (const [s, rows] of growth) workspace.i32(supernodeAt(workspace, F, s).rows, rows.length).set(rows);
    copyValues(old.L, F.L, F.owner, workspace.ints(n));

    this.workspace = workspace;
    this.addedEntries = addedEntries;
    this.w = workspace.doubles(n, 0);
    this.record = workspace.record(modificationLayout, { F: F.record, w: this.w, dense: workspace.doubles(n) });
  }

  /** Sets entries of w, which are given in the matrix's numbering and scale. */
  setVector(indices: ArrayLike<number>, valueAt: (k: number) => number): void {
    const { workspace, F } = this;
    const [w, scale, position] = [
      workspace.f64(this.w, F.n),
      workspace.f64(F.scale, F.n),
      workspace.i32(F.position, F.n),
    ];
    for (let k = 0; k < indices.length; k++) w[position[indices[k]]] = scale[indices[k]] * valueAt(k);
  }

  /** The factor that it has become, with the description of the original but for the `changes`. */
  finish({ factor, stored, description }: FactorContents, changes: Partial<FactorDescription> = {}): Factor {
    const { workspace, F } = this;
    const { n, d, blocks } = F;
    const triangle = { format: supernodalFormat, n, entries: factor.entries + this.addedEntries, blocks };
    const [permutation, scale] = [
      duplicate(workspace, F.permutation),
      F.isScaled ? duplicate(workspace, F.scale) : undefined,
    ];
    const pivots = { n, d, hasSubdiagonal: stored.hasSubdiagonal, permutation, scale };
    return createFactor(workspace, { ...pivots, triangle }, { ...description, zeros: undefined, ...changes });
  }
}
