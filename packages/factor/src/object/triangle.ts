import type { SparseMatrix } from "@ichol/core";
import type { Address, Workspace } from "@ichol/wasm/internal";
import type { Pattern } from "../preparation/pattern.js";

/** The part of L below its diagonal, as compressed columns with ascending rows. */
export type Columns = Readonly<Record<"columnStart" | "rowIndex" | "values", Address>>;

/** A unit lower triangular matrix L in WebAssembly memory. */
export interface Triangle<Block extends string = string> {
  readonly format: TriangleFormat<Block>;
  readonly n: number;
  /** The entries of L, with its diagonal. */
  readonly entries: number;
  /** All that L consists of. Blocks are moved and saved byte for byte, so they hold no addresses and no unset bytes. */
  readonly blocks: Readonly<Record<Block, Address>>;
}

/** The solves with a triangle. Each works in place. */
export interface Sweeps {
  /** x ← L⁻¹·x. */
  forward(x: Address): void;
  /** x ← L⁻ᵀ·x. */
  backward(x: Address): void;
  /** Whether threads share the sweeps of one vector, which then beat those of several. */
  readonly shared?: boolean;
  /** The same for `count` vectors, a multiple of 4, as the columns of a matrix X that is stored by rows. */
  forwardMany(X: Address, count: number): void;
  backwardMany(X: Address, count: number): void;
  /**
   * For a format that can save a pass: z ← L⁻ᵀ·diag(weights)·L⁻¹·r, where z may be r. Returns r·z.
   * The weights at an address never change.
   */
  solve?(r: Address, weights: Address, z: Address): number;
}

/** What tells a zero in the pattern of L from one that only pads its storage. */
export interface PatternHints {
  /** What `zerosOn` has found. */
  readonly zeros?: Int32Array;
  /** That of D. */
  readonly subdiagonal?: Address;
}

/** Hands each entry of L⁻ᵀ·eₖ that is not zero to `take`, which must not allocate in the workspace. */
export type UnitSolve = (k: number, take: (row: number, value: number) => void) => void;

/** A way to store a triangle. */
export interface TriangleFormat<Block extends string = string> {
  /** Stands for the format in saved factors. */
  readonly name: string;
  readonly blockNames: readonly Block[];
  /** The solves, valid while `workspace` is. */
  sweeps(workspace: Workspace, L: Triangle<Block>): Sweeps;
  /** For a format that cannot be saved as it is: a copy in one that can, valid while `workspace` is. */
  flatten?(workspace: Workspace, L: Triangle<Block>): Triangle;
  /** A copy in ordinary arrays, with the diagonal stored. */
  toSparse(workspace: Workspace, L: Triangle<Block>, hints?: PatternHints): SparseMatrix;
  /** For a format that can beat a whole sweep. If the scaling `isBalanced`, entries that are tiny beside 1 are dropped. */
  unitSolve?(workspace: Workspace, L: Triangle<Block>, isBalanced: boolean): UnitSolve;
  /** For a format that pads with zeros: the places among its values that hold a zero where the matrix has an entry. */
  zerosOn?(workspace: Workspace, L: Triangle<Block>, pattern: Pattern, permutation?: Address): Int32Array | undefined;
  /** Whether loaded blocks, of any sizes and contents, are a finite triangle that the other methods can safely read. */
  isSound(workspace: Workspace, L: Triangle<Block>): boolean;
}
