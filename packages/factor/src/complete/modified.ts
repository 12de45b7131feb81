// A factor that is being modified. It has room for the rows that L gains, and its own copy of what may change.
import type { Factor } from "@ichol/core";
import { type Address, requireMemory, type Workspace } from "@ichol/wasm/internal";
import { modificationKernels, modificationLayout, supernodeLayout } from "../generated/modification.js";
import { createFactor } from "../object/create.js";
import type { FactorContents, FactorDescription } from "../object/description.js";
import { type SupernodalBlocks, supernodalFormat, supernodesRecord } from "../object/supernodal.js";
import type { Growth } from "./growth.js";
import { type OpenLdl, supernodeAt, withBlocks } from "./open.js";
import { allocateValues, located, type PatchedBlocks, patchedFormat, valuesLength } from "./patched.js";

/**
 * A change that leaves less than this fraction of the determinant cancels so many digits of a pivot that a new
 * factorization is better.
 */
export const leastRemainder = 1e-6;

function duplicate(workspace: Workspace, block: Address): Address {
  const bytes = workspace.heap.sizeOf(block);
  const copy = workspace.allocate(bytes);
  workspace.copy(copy, block, bytes);
  return copy;
}

/** Past this fraction of the values, a factor has a copy of them all, and so lets go of the one that it came from. */
const largestPatch = 0.5;

/** The table and the rows of L after it has grown. Its `values` are still the old ones. */
function widen(workspace: Workspace, old: OpenLdl, growth: Growth): SupernodalBlocks {
  const extra = workspace.ints(old.count, 0);
  let addedRows = 0;
  for (const [s, rows] of growth)
    addedRows += workspace.i32(extra, old.count)[s] = rows.length - supernodeAt(workspace, old, s).depth;
  const rows = workspace.allocate(workspace.heap.sizeOf(old.blocks.rows) + 4 * addedRows);
  const blocks = { rows, table: duplicate(workspace, old.blocks.table), values: old.blocks.values };
  workspace.load(modificationKernels).layOutWider(old.L, extra, supernodesRecord(workspace, blocks, false));
  for (const [s, rows] of growth) {
    workspace.i32(supernodeAt(workspace, { blocks }, s).rows, rows.length).set(rows);
    workspace.write(supernodeLayout, blocks.table + s * supernodeLayout.bytes, {
      parent: workspace.i32(old.owner, old.n)[rows[0]],
    });
  }
  return blocks;
}

/** What a modification may change. */
export interface Reach {
  readonly growth?: Growth;
  /** The supernodes of these pivots change, with those above them. */
  readonly pivots: readonly number[];
  /** Whether the pivots' rows of L change too. */
  readonly withRows?: boolean;
}

/** Gives the wider triangle room for all its values, or a patch for those that may change. */
function withRoom(
  workspace: Workspace,
  old: OpenLdl,
  wider: SupernodalBlocks,
  { pivots, withRows }: Reach,
): SupernodalBlocks | PatchedBlocks {
  const { markPath, markRow, planPatch } = workspace.load(modificationKernels);
  const length = valuesLength(workspace, wider);
  if (old.base) {
    const [L, isChanged, starts] = [
      supernodesRecord(workspace, wider, false),
      workspace.ints(old.count, 0),
      workspace.ints(old.count),
    ];
    for (const k of pivots) markPath(L, workspace.i32(old.owner, old.n)[k], isChanged);
    for (const k of withRows ? pivots : []) markRow(L, k, isChanged);
    const patchLength = planPatch(old.L, workspace.heap.sizeOf(old.blocks.values) / 8, L, isChanged, starts);
    if (patchLength <= largestPatch * length)
      return { ...wider, starts, patch: allocateValues(workspace, patchLength) };
  }
  return { ...wider, values: allocateValues(workspace, length) };
}

/** A definite factor to be modified, with the record by which kernels do that. */
export class ModifiedFactor {
  readonly F: OpenLdl;
  /** A `Modification` record, and its vector, which starts as zeros. */
  readonly record: Address;
  private readonly w: Address;
  private readonly workspace: Workspace;
  private readonly blocks: SupernodalBlocks | PatchedBlocks;
  private readonly addedEntries: number;

  constructor(workspace: Workspace, old: OpenLdl, reach: Reach) {
    const { n } = old;
    const { growth = new Map<number, Int32Array>() } = reach;
    this.workspace = workspace;
    this.addedEntries = [...growth].reduce((sum, [s, rows]) => {
      const { width, depth } = supernodeAt(workspace, old, s);
      return sum + width * (rows.length - depth);
    }, 0);
    requireMemory(workspace.heap.sizeOf(old.blocks.values) + 8 * this.addedEntries, "The updated factor");
    const blocks = (this.blocks = withRoom(workspace, old, widen(workspace, old, growth), reach));
    this.F = withBlocks(
      workspace,
      old,
      "patch" in blocks ? located(workspace, blocks) : blocks,
      duplicate(workspace, old.d),
    );
    workspace.load(modificationKernels).copyValues(old.L, this.F.L, workspace.ints(n));
    this.w = workspace.doubles(n, 0);
    this.record = workspace.record(modificationLayout, { F: this.F.record, w: this.w, dense: workspace.doubles(n) });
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
    const { workspace, F, blocks } = this;
    const { n, d } = F;
    const base = "patch" in blocks ? F.base?.share() : undefined;
    const triangle = {
      format: base ? patchedFormat : supernodalFormat,
      n,
      entries: factor.entries + this.addedEntries,
      blocks,
    };
    const [permutation, scale] = [
      duplicate(workspace, F.permutation),
      F.isScaled ? duplicate(workspace, F.scale) : undefined,
    ];
    const pivots = { n, d, hasSubdiagonal: stored.hasSubdiagonal, permutation, scale };
    return createFactor(workspace, { ...pivots, triangle, base }, { ...description, zeros: undefined, ...changes });
  }
}
