import type { SymmetricMatrix } from "@ichol/core";
import { fromTriplets } from "@ichol/sparse";
import type { Address, BoundMap, KernelModule, Workspace } from "@ichol/wasm/internal";
import type { Earlier } from "./aggregates.js";
import type { BlockKernels } from "./generated/block.js";
import type { Cuts } from "./graph.js";

export interface LevelSummary {
  /** The number of unknowns. */
  readonly n: number;
  readonly blockSize: number;
  /** The entries of the lower triangle, with every place of each block. */
  readonly entries: number;
}

/** A level's arrays by name. */
export type Arrays = Record<string, Address>;

/** Writes an approximate solution of A·x = r. It may overwrite r. */
export type CoarseSolve = (r: Address, x: Address) => unknown;

/** A level as the cycle's kernels see it, for the length of one workspace. */
export interface OpenLevel {
  /** The scalar and the block kernels have the same functions. */
  readonly kernels: KernelModule<BlockKernels>;
  readonly record: Address;
  readonly parts: number;
  /** What a smoother leaves A·x − r in. */
  readonly pending: Address;
  /** y ← A·x. */
  readonly multiply: BoundMap;
  toMatrix(): SymmetricMatrix;
}

/** A level whose aggregates are the nodes of the next one. */
export interface SmoothedLevel extends LevelSummary {
  readonly isExact?: false;
  readonly partition: Cuts;
  open(workspace: Workspace, arrays: Arrays): OpenLevel;
}

/** A level of which the next one is a Schur complement. */
export interface ExactLevel extends LevelSummary {
  readonly isExact: true;
  bind(workspace: Workspace, arrays: Arrays, solveBelow: CoarseSolve): BoundMap;
}

/** A level that has a coarser one. It keeps no address, since its arrays may move between calls. */
export type Level = SmoothedLevel | ExactLevel;

/** A matrix of the hierarchy during the set-up, before its level is made. */
export interface Stage extends LevelSummary {
  /** Makes the level and the next matrix, and frees what only this stage needed. */
  coarsen(earlier?: Earlier): { level: Level; arrays: Arrays; next: Stage };
  /** The matrix, if this is the coarsest, and the largest vᵀ·A·v/vᵀ·diag(A)·v on the finest level of any near-null vector. */
  finish(): { matrix: SymmetricMatrix; largestEnergy: number };
}

/** A matrix from a kernel that writes at most `most` triplets of its lower triangle, and returns their number. */
export function fromListed(
  workspace: Workspace,
  n: number,
  most: number,
  list: (rows: Address, columns: Address, values: Address) => number,
): SymmetricMatrix {
  const [rows, columns, values] = [workspace.ints(most), workspace.ints(most), workspace.doubles(most)];
  const count = list(rows, columns, values);
  const triplets = {
    rows: workspace.i32(rows, count).slice(),
    columns: workspace.i32(columns, count).slice(),
    values: workspace.f64(values, count).slice(),
  };
  workspace.free(values, columns, rows);
  return fromTriplets({ n, ...triplets, stored: "lower" });
}
