import type { Address, BoundMap, Store, Workspace } from "@ichol/wasm/internal";
import { blockMatrixLayout } from "./generated/blocks.js";

export interface BlockShape {
  readonly nodes: number;
  /** The unknowns of a node, which is the order of each block. */
  readonly size: number;
  /** The blocks below the diagonal. */
  readonly count: number;
}

/** The arrays of `BlockMatrix` in assembly/block-columns.ts. */
export type BlockArrays = Record<"start" | "index" | "values" | "diagonal", Address>;

/** A symmetric matrix in square blocks, in WebAssembly memory. Entries that a block lacks are stored as zeros. */
export type BlockMatrix = BlockShape & BlockArrays;

/** A `BlockMatrix` between calls. */
export interface StoredBlocks extends BlockShape {
  readonly store: Store<keyof BlockArrays>;
  /** y ← A·x. It is a method so that a program with no blocks does not load their kernels. */
  bindProduct(workspace: Workspace): BoundMap;
}

export function bytesOfBlocks({ nodes, size, count }: BlockShape): number {
  return (8 * size * size + 4) * (nodes + count);
}

/** The matrix as the record that kernels read. */
export function placeBlocks(workspace: Workspace, A: BlockMatrix): Address {
  return workspace.record(blockMatrixLayout, A);
}

/** Room for the blocks of a matrix whose `start` is written. */
export function allocateBlocks(workspace: Workspace, shape: BlockShape, start: Address): BlockMatrix {
  const { nodes, size, count } = shape;
  const [values, diagonal] = [workspace.doubles(size * size * count), workspace.doubles(size * size * nodes)];
  return { nodes, size, count, start, index: workspace.ints(count), values, diagonal };
}

export function openBlocks(workspace: Workspace, { nodes, size, count, store }: StoredBlocks): BlockMatrix {
  return { nodes, size, count, ...workspace.open(store) };
}
