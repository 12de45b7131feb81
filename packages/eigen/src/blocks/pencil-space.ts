import type { Preconditioner } from "@ichol/core";
import { bindMany } from "@ichol/factor/internal";
import { bindOperator, bindPreconditioner } from "@ichol/krylov/internal";
import { type Block, type BoundMap, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import type { Pencil } from "../pencil/pencil.js";
import { type BlockMap, columnsOf, Space } from "./space.js";

function eachColumn(map: BoundMap): BlockMap {
  return (X, Y) => {
    for (let j = 0; j < X.columns; j++) map(columnsOf(X, j).address, columnsOf(Y, j).address);
  };
}

/** Y ← M⁻¹·X for a preconditioner M. A factor is read once for all the columns. */
export function bindInverse(workspace: Workspace, M: Preconditioner, n: number): BlockMap {
  const single = eachColumn(bindPreconditioner(workspace, M, n)); // This also checks the order.
  const many = bindMany(workspace, M);
  return many ? (X, Y) => many(X.address, Y.address, X.columns) : single;
}

/** The vectors of a pencil, with its products and its inner product. */
export class PencilSpace extends Space {
  readonly multiplyByK: BlockMap;
  private readonly multiplyByM?: BlockMap;
  private readonly pencil: Pencil;

  constructor(workspace: Workspace, pencil: Pencil) {
    super(workspace, pencil.n);
    this.pencil = pencil;
    this.multiplyByK = eachColumn(bindOperator(workspace, pencil.K));
    if (!pencil.hasIdentityMass) this.multiplyByM = eachColumn(bindOperator(workspace, pencil.M));
  }

  /** K·X, which is written to the first columns of `scratch`. */
  timesK(X: Block, scratch: Block): Block {
    this.multiplyByK(X, scratch);
    return columnsOf(scratch, 0, X.columns);
  }

  /** M·X, which is written to the first columns of `scratch` unless it is X itself. */
  timesM(X: Block, scratch: Block): Block {
    if (!this.multiplyByM) return X;
    const Y = columnsOf(scratch, 0, X.columns);
    this.multiplyByM(X, Y);
    return Y;
  }

  override readonly weigh = (X: Block, scratch: Block): Block =>
    this.pencil.kind === "buckling" ? this.timesK(X, scratch) : this.timesM(X, scratch);

  /** Fills X with random vectors in which every eigenvector has a share of the same size, whatever the units. */
  override randomize(X: Block): void {
    super.randomize(X);
    const { mass, rowSums, kind } = this.pencil;
    const sizes = kind === "buckling" ? rowSums : mass;
    for (let j = 0; j < X.columns; j++) {
      const x = this.view(X, j);
      for (let i = 0; i < x.length; i++) x[i] = mass[i] > 0 && sizes[i] > 0 ? x[i] / Math.sqrt(sizes[i]) : 0;
    }
  }

  /** K·v and M·v, for a vector outside WebAssembly memory. */
  productsOf(v: Float64Array): { Kv: Float64Array; Mv: Float64Array } {
    return withWorkspace((workspace) => {
      const [x, y] = [this.create(workspace, 1), this.create(workspace, 1)];
      this.view(x, 0).set(v);
      return { Kv: this.take(this.timesK(x, y))[0], Mv: this.take(this.timesM(x, y))[0] };
    });
  }
}
