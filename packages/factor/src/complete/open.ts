// A complete factor of any format in the one form that the operations on it work with: supernodes of doubles.
import { IcholError } from "@ichol/core";
import { identityPermutation } from "@ichol/orderings/internal";
import { type Address, type Store, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { ldlLayout, modificationKernels, supernodeLayout } from "../generated/modification.js";
import { sweepsKernels } from "../generated/sweeps.js";
import type { FactorContents } from "../object/description.js";
import { openFactor } from "../object/stored.js";
import {
  singleSupernodalFormat,
  type SupernodalBlocks,
  supernodalFormat,
  supernodeCount,
  supernodesRecord,
} from "../object/supernodal.js";
import type { Triangle } from "../object/triangle.js";
import { flattened, located, type PatchedBlocks, patchedFormat } from "./patched.js";

/** The fields of `Ldl` in the kernels, which explains them, and that `record` itself. */
export interface OpenLdl extends Readonly<Record<Exclude<keyof typeof ldlLayout.fields, "hasBlocks">, number>> {
  readonly record: Address;
  readonly hasBlocks: boolean;
  /** The blocks of supernodes need not follow each other, unless the factor was opened as `flat`. */
  readonly blocks: SupernodalBlocks;
  /** The store that has `blocks.values`, unless those are a copy. */
  readonly base?: Store<string>;
  /** The number of supernodes. */
  readonly count: number;
  readonly permutation: Address;
  /** If not, `scale` has ones. */
  readonly isScaled: boolean;
}

function asSupernodes(workspace: Workspace, triangle: Triangle, flat: boolean): SupernodalBlocks {
  const [{ format, n }, blocks] = [triangle, triangle.blocks as SupernodalBlocks];
  if (format === supernodalFormat) return blocks;
  if (format === patchedFormat) return (flat ? flattened : located)(workspace, blocks as PatchedBlocks);
  if (format === singleSupernodalFormat) {
    const length = workspace.heap.sizeOf(blocks.values) / 4;
    const values = workspace.doubles(length);
    workspace.f64(values, length).set(workspace.f32(blocks.values, length));
    return { ...blocks, values };
  }
  const L = format.toSparse(workspace, triangle);
  const table = workspace.allocate(supernodeLayout.bytes * (n + 1));
  const columns = { table, rows: workspace.ints(L.values.length - n), values: workspace.put(L.values) };
  const [start, row] = [workspace.put(L.columnStart), workspace.put(L.rowIndex)];
  workspace.load(modificationKernels).columnsAsSupernodes(start, row, supernodesRecord(workspace, columns, false));
  workspace.free(row, start);
  return columns;
}

/** The same factor with other blocks for L, which have the same columns, and another D. */
export function withBlocks(
  workspace: Workspace,
  F: Omit<OpenLdl, "L" | "record">,
  blocks: SupernodalBlocks,
  d: Address,
): OpenLdl {
  const fields = { ...F, blocks, d, L: supernodesRecord(workspace, blocks, false) };
  return { ...fields, record: workspace.record(ldlLayout, fields) };
}

function openLdl(workspace: Workspace, { stored }: FactorContents, flat: boolean): OpenLdl {
  const { n, triangle, weights, hasBlocks, folded, ...pivots } = openFactor(workspace, stored);
  const blocks = asSupernodes(workspace, triangle, flat);
  const base = blocks.values === triangle.blocks.values ? (stored.base ?? stored.store) : undefined;
  const count = supernodeCount(workspace, blocks);
  const permutation = pivots.permutation ?? workspace.put(identityPermutation(n));
  // A folded triangle and its weights are those of the matrix without the scaling.
  const isScaled = Boolean(pivots.scale) && !folded;
  const scale = (isScaled && pivots.scale) || workspace.doubles(n, 1);
  const d = folded ? workspace.doubles(n) : pivots.d;
  if (folded) workspace.load(sweepsKernels).invert(n, weights, 0, d);
  const lists = { owner: workspace.ints(n), root: workspace.ints(count), position: workspace.ints(n) };
  const F = withBlocks(
    workspace,
    { n, count, blocks, base, d, weights, hasBlocks, permutation, scale, isScaled, ...lists },
    blocks,
    d,
  );
  workspace.load(modificationKernels).listPivots(F.record, permutation);
  return F;
}

/** Runs a task on an open factor, in the memory of the threads that made it. */
export function withLdl<Result>(
  contents: FactorContents,
  task: (workspace: Workspace, F: OpenLdl) => Result,
  { flat = false } = {},
): Result {
  return withWorkspace(
    (workspace) => task(workspace, openLdl(workspace, contents, flat)),
    contents.description.threads,
  );
}

/** `rows` is the address of a supernode's rows, and `end` the column after its last. */
export function supernodeAt(
  workspace: Workspace,
  { blocks }: Pick<OpenLdl, "blocks">,
  s: number,
): Record<"width" | "end" | "rows" | "depth" | "parent", number> {
  const [node, next] = [s, s + 1].map((at) =>
    workspace.read(supernodeLayout, blocks.table + at * supernodeLayout.bytes),
  );
  const [width, depth] = [next.first - node.first, next.rowStart - node.rowStart];
  return { width, depth, end: next.first, rows: blocks.rows + 4 * node.rowStart, parent: node.parent };
}

export function isDefinite({ factor: { n, inertia } }: FactorContents): boolean {
  return inertia?.positive === n || inertia?.negative === n;
}

export function requireRegular({ factor: { n, inertia } }: FactorContents, method: string): void {
  if (!inertia?.zero) return;
  const fault = `the matrix is singular: it has order ${n} and rank ${n - inertia.zero}`;
  const remedy = "The factor's nullVectors() show what is left free. Fix those unknowns, or add a support or a prior.";
  throw new IcholError("breakdown", `${method} needs an inverse, but ${fault}. ${remedy}`);
}
