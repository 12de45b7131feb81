import { seededRandom } from "@ichol/core/internal";
import { type Block, BlockAlgebra, blockAt, subBlock, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { putSmall, type Small, takeSmall } from "./small.js";

/** Writes the image of each column of X to that of Y, which must not overlap it. */
export type BlockMap = (X: Block, Y: Block) => void;

/** The rows that `combine` works on at a time, which then stay in the cache. */
const rowsAtATime = 1920;

/** Columns `from` … `to` − 1 of a block. */
export function columnsOf(S: Block, from: number, to = S.columns): Block {
  return subBlock(S, 0, from, S.rows, to - from);
}

/** Arithmetic on blocks of vectors of one length, in WebAssembly memory. */
export class Space {
  readonly workspace: Workspace;
  /** B·X, for the matrix B of the inner product. It is written to the first columns of `scratch` unless it is X itself. */
  readonly weigh: (X: Block, scratch: Block) => Block = (X) => X;
  private readonly n: number;
  private readonly algebra: BlockAlgebra;
  private readonly random = seededRandom(1);

  constructor(workspace: Workspace, n: number) {
    this.workspace = workspace;
    this.n = n;
    this.algebra = new BlockAlgebra(workspace);
  }

  /** A block with arbitrary contents, which lasts as long as `workspace`. */
  create(workspace: Workspace, columns: number): Block {
    return blockAt(workspace.doubles(this.n * columns), this.n, columns);
  }

  /** A view of column j, which is valid until the next allocation. */
  view(X: Block, j: number): Float64Array {
    return this.workspace.f64(columnsOf(X, j).address, X.rows);
  }

  copy(X: Block, Y: Block): void {
    this.workspace.copy(Y.address, X.address, 8 * X.rows * X.columns);
  }

  /** Moves the chosen columns, which ascend, to the front. Returns that part of the block. */
  keep(X: Block, chosen: readonly number[]): Block {
    chosen.forEach((from, to) => from !== to && this.copy(columnsOf(X, from, from + 1), columnsOf(X, to)));
    return columnsOf(X, 0, chosen.length);
  }

  /** Copies of the columns, outside WebAssembly memory. */
  take(X: Block): Float64Array[] {
    return takeSmall(this.workspace, X);
  }

  randomize(X: Block): void {
    const { random } = this;
    const entries = this.workspace.f64(X.address, X.rows * X.columns);
    for (let i = 0; i < entries.length; i++) entries[i] = random() - 0.5;
  }

  /** Takes the orthonormal columns of Q out of the single column y, in one pass. Returns its part along each. */
  removeParts(Q: Block, y: Block, scratch: Block): Float64Array {
    const parts = this.innerProducts(Q, this.weigh(y, scratch));
    withWorkspace((workspace) =>
      this.algebra.multiply(y, Q, putSmall(workspace, parts, Q.columns), { alpha: -1, beta: 1 }),
    );
    return parts[0];
  }

  /** Xᵀ·Y. */
  innerProducts(X: Block, Y: Block): Small {
    return withWorkspace((workspace) => {
      const C = blockAt(workspace.doubles(X.columns * Y.columns), X.columns, Y.columns);
      this.algebra.multiply(C, X, Y, { transposeA: true });
      return takeSmall(workspace, C);
    });
  }

  /** Y ← S·C, where Y may be some of the columns of S. */
  combine(S: Block, C: Small, Y: Block): void {
    withWorkspace((workspace) => {
      const coefficients = putSmall(workspace, C, S.columns);
      const buffer = workspace.doubles(rowsAtATime * C.length);
      for (let first = 0; first < S.rows; first += rowsAtATime) {
        const rows = Math.min(rowsAtATime, S.rows - first);
        this.algebra.multiply(blockAt(buffer, rows, C.length), subBlock(S, first, 0, rows, S.columns), coefficients);
        for (let j = 0; j < C.length; j++)
          workspace.copy(columnsOf(Y, j).address + 8 * first, buffer + 8 * rows * j, 8 * rows);
      }
    });
  }
}
