import { IcholError } from "@ichol/core";
import { formatBytes } from "@ichol/core/internal";
import { type Address, requireMemory, type Workspace } from "@ichol/wasm/internal";
import type { Scaled, Square } from "./matrix.js";

/** The blocks of a decomposition, while a workspace lasts. */
export interface OpenDecomposition {
  /** The row and the column of each pivot. */
  readonly rowOrder: Address;
  readonly columnOrder: Address;
  /** In the numbering of the matrix. */
  readonly rowScale: Address;
  readonly columnScale: Address;
  /** The inverses of the pivots. */
  readonly inverses: Address;
  /** Solves with the scaled matrix or its transpose, in place and in pivot order. x is followed by as much scratch. */
  solve(x: Address, transposed: boolean): void;
}

/** The triangular factors of a scaled and permuted matrix, however they are stored. */
export interface Decomposition {
  readonly complex: boolean;
  readonly n: number;
  /** Those of L and U, with the diagonal once. */
  readonly entries: number;
  readonly bytes: number;
  readonly ordering: string;
  /** The pivots that were zero, and have been replaced by 1. */
  readonly zeroPivots: readonly number[];
  /** The least magnitude of the others. */
  readonly leastPivot: number;
  open(workspace: Workspace): OpenDecomposition;
  /** The decomposition of new values, and their scaled matrix. Nothing if they need a new analysis. */
  again?(workspace: Workspace, A: Square): readonly [Decomposition, Scaled] | undefined;
  /** Frees what no other decomposition shares. */
  release(): void;
}

/** Refuses a factor that needs more than `maxMemory`, or than WebAssembly has. */
export function requireRoom(bytes: number, maxMemory: number): void {
  requireMemory(bytes, "The LU factorization");
  if (bytes <= maxMemory) return;
  const message =
    `The LU factorization needs at least ${formatBytes(bytes)}, but "maxMemory" is ${formatBytes(maxMemory)}. ` +
    "Raise it, or use an incomplete factor.";
  throw new IcholError("limit-exceeded", message, { argument: "maxMemory", bytes });
}
