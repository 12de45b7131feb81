// A factor that is computed and stored a column at a time, complete or not.
import { type Address, sliceLength, type Workspace } from "@ichol/wasm/internal";
import { type OpenDecomposition, requireRoom } from "./decomposition.js";
import { triangleLayout } from "./generated/columns.js";
import { sweepsKernels } from "./generated/sweeps.js";
import { doublesIn, type Loaded, type Scaled } from "./matrix.js";

/** L or U while it grows. */
export class Triangle {
  readonly start: Address;
  /** The kernels' `Triangle`. */
  readonly record: Address;
  row: Address;
  value: Address;

  constructor(
    private readonly workspace: Workspace,
    private readonly A: Loaded,
    public capacity: number,
  ) {
    this.start = workspace.ints(A.n + 1, 0);
    this.row = workspace.ints(capacity);
    this.value = workspace.doubles(doublesIn(A, capacity));
    this.record = workspace.record(triangleLayout, this);
  }

  /** The entries in the columns before j. */
  entriesBefore(j: number): number {
    return this.workspace.i32(this.start, j + 1)[j];
  }

  /** Makes room for a full column j. */
  reserve(j: number): void {
    const { workspace, A } = this;
    const needed = this.entriesBefore(j) + A.n;
    if (needed <= this.capacity) return;
    this.capacity = Math.ceil(1.5 * needed);
    this.row = workspace.resize(this.row, 4 * this.capacity);
    this.value = workspace.resize(this.value, 8 * doublesIn(A, this.capacity));
    workspace.write(triangleLayout, this.record, this);
  }
}

/** The memory that a factor of so many entries takes while it is made, when its values are there twice. */
export function bytesByColumns(A: Loaded, entries: number): number {
  return (4 + 16 * doublesIn(A, 1)) * (entries + 2 * A.n) + (4 + 8 * doublesIn(A, 1)) * A.entries + 80 * A.n;
}

/** Has `compute` fill L and U, a few columns at a time. It returns the first column that it has left, or −1 to give up. */
export function fillTriangles(
  A: Loaded,
  [L, U]: readonly Triangle[],
  maxMemory: number,
  compute: (from: number, to: number) => number,
): boolean {
  for (let j = 0; j < A.n;) {
    requireRoom(bytesByColumns(A, L.entriesBefore(j) + U.entriesBefore(j)), maxMemory);
    L.reserve(j);
    U.reserve(j);
    j = compute(j, Math.min(j + sliceLength, A.n));
    if (j < 0) return false;
  }
  return true;
}

type TriangleBlock = "lowerStart" | "lowerRow" | "upperStart" | "upperRow";

/** What does not change while the pivots stay the same. */
export type PatternBlock = TriangleBlock | "first" | "rowOrder" | "columnOrder" | "columnScale";

/** A block for what new values change: the row scales, and then the inverses of the pivots, L and U. */
export function allocateNumbers(workspace: Workspace, A: Pick<Loaded, "complex" | "n">, entries: number): Address {
  return workspace.doubles(A.n + doublesIn(A, entries));
}

/** The pattern of the finished triangles, and their numbers in one block. */
export function joinTriangles(
  workspace: Workspace,
  A: Scaled,
  [L, U]: readonly Triangle[],
  inverses: Address,
): { pattern: Record<TriangleBlock, Address>; numbers: Address; entries: number } {
  const [below, above] = [L.entriesBefore(A.n), U.entriesBefore(A.n)];
  const size = 8 * doublesIn(A, 1);
  const numbers = allocateNumbers(workspace, A, A.n + below + above);
  const values = numbers + 8 * A.n;
  workspace.copy(numbers, A.rowScale, 8 * A.n);
  workspace.copy(values, inverses, size * A.n);
  workspace.copy(values + size * A.n, L.value, size * below);
  workspace.copy(values + size * (A.n + below), U.value, size * above);
  workspace.free(U.value, L.value);
  const [lowerRow, upperRow] = [workspace.resize(L.row, 4 * below), workspace.resize(U.row, 4 * above)];
  return {
    pattern: { lowerStart: L.start, lowerRow, upperStart: U.start, upperRow },
    numbers,
    entries: A.n + below + above,
  };
}

export function openTriangles(
  workspace: Workspace,
  { complex, n }: Pick<Loaded, "complex" | "n">,
  pattern: Record<PatternBlock, Address>,
  numbers: Address,
): OpenDecomposition {
  const { first, lowerStart, lowerRow, upperStart, upperRow, rowOrder, columnOrder, columnScale } = pattern;
  const [rowScale, values] = [numbers, numbers + 8 * n];
  const { solveByColumns } = workspace.load(sweepsKernels);
  const solve = (x: Address, transposed: boolean): void =>
    solveByColumns(
      Number(complex),
      Number(transposed),
      n,
      first,
      lowerStart,
      lowerRow,
      upperStart,
      upperRow,
      values,
      x,
    );
  return { rowOrder, columnOrder, rowScale, columnScale, inverses: values, solve };
}
