import { IcholError, type LinearOperator, type SparseMatrix, type SymmetricMatrix } from "@ichol/core";
import {
  arraysOf,
  type LoadedGeneral,
  loadGeneral,
  multiplyTransposedLoaded,
  transposeLoaded,
} from "@ichol/sparse/internal";
import { type Block, blockAt, inSlices, vectorsOf, type Workspace } from "@ichol/wasm/internal";
import { orthonormalize } from "./blocks/orthonormalize.js";
import { diagonalize, dot, type Small, times } from "./blocks/small.js";
import { columnsOf, Space } from "./blocks/space.js";
import { eigenKernels } from "./generated/eigen.js";
import { boundOperator } from "./pencil/operator.js";
import { unitFor } from "./pencil/sizes.js";

/** The left or the right side of a matrix. */
class Side {
  readonly space: Space;
  /** Its singular vectors, of which some have been found. */
  readonly basis: Block;
  readonly scratch: Block;
  readonly lines: LoadedGeneral;

  /** `lines` has a column for each entry of this side's vectors. */
  constructor(workspace: Workspace, lines: LoadedGeneral, count: number) {
    this.lines = lines;
    this.space = new Space(workspace, lines.columns);
    this.basis = this.space.create(workspace, count);
    this.scratch = this.space.create(workspace, 1);
  }

  /** Writes the product of the matrix with a vector of the other side to y. */
  multiply(x: Block, y: Block): void {
    multiplyTransposedLoaded(this.space.workspace, this.lines, x.address, y.address);
  }

  /** Takes the first `size` vectors out of y. */
  project(size: number, y: Block): void {
    if (size > 0) this.space.removeParts(columnsOf(this.basis, 0, size), y, y);
  }

  /**
   * Makes vector k orthonormal to those before it, and returns its coefficients in them all. If it depends on the others,
   * a random one takes its place.
   */
  admit(k: number): Float64Array {
    const S = columnsOf(this.basis, 0, k + 1);
    const [coefficients] = orthonormalize(this.space, S, k, this.scratch);
    if (coefficients.length > k) return coefficients;
    this.space.randomize(columnsOf(S, k));
    this.admit(k);
    return Float64Array.of(...coefficients, 0);
  }
}

/** A matrix with the singular vectors that have been found so far. */
export class Deflation {
  size = 0;
  private readonly left: Side;
  private readonly right: Side;
  private readonly short: Side;
  private readonly long: Side;
  private readonly unit: number;
  /** The triangle with B·V = U·C, for the vectors V of the short side and U of the long one. */
  private readonly C: Small = [];

  constructor(workspace: Workspace, A: SparseMatrix | SymmetricMatrix, count: number) {
    const loaded = loadGeneral(workspace, A);
    const { rows, columns } = loaded;
    if (count > Math.min(rows, columns)) {
      const message = `"count" is ${count}, but a ${rows} × ${columns} matrix has only ${Math.min(rows, columns)} singular values.`;
      throw new IcholError("invalid-argument", message, { argument: "count" });
    }
    const entries = vectorsOf(workspace, loaded.entries);
    this.unit = unitFor(entries.largest(loaded.values));
    if (this.unit !== 1) entries.scale(1 / this.unit, loaded.values, loaded.values);
    this.left = new Side(workspace, transposeLoaded(workspace, loaded), count);
    this.right = new Side(workspace, loaded, count);
    [this.short, this.long] = rows < columns ? [this.left, this.right] : [this.right, this.left];
  }

  /** BᵀB on the shorter side, for the B that remains when the vectors so far are projected out of both sides. */
  normalOperator(): LinearOperator {
    const { short, long, size } = this;
    const n = short.basis.rows;
    return boundOperator(n, (workspace) => (input, output) => {
      const [x, y, vectors] = [blockAt(input, n), blockAt(output, n), vectorsOf(workspace, n)];
      if (size === 0 && workspace.threads === 1) {
        const { addNormalProduct } = workspace.load(eigenKernels);
        vectors.clear(output);
        inSlices(long.basis.rows, (from, to) => addNormalProduct(from, to, ...arraysOf(long.lines), input, output));
        return vectors.dot(input, output);
      }
      short.space.copy(x, y);
      short.project(size, y);
      long.multiply(y, long.scratch);
      long.project(size, long.scratch);
      short.multiply(long.scratch, y);
      short.project(size, y);
      return vectors.dot(input, output);
    });
  }

  /** Adds eigenvectors of the normal operator, the one with the largest value first. */
  add(vectors: readonly Float64Array[]): void {
    for (const vector of vectors) {
      this.short.space.view(this.short.basis, this.size).set(vector);
      this.admitNext();
    }
  }

  /** Adds vectors for singular values that are zero, until there are as many as were asked for. */
  complete(): void {
    const { space, basis } = this.short;
    space.randomize(columnsOf(basis, this.size));
    while (this.size < basis.columns) this.admitNext();
  }

  /**
   * The best triplets within the two bases U and V, from C. It is nearly diagonal, so Jacobi's rotations find even
   * the small eigenvalues of CᵀC to high relative accuracy.
   */
  triplets(): { values: Float64Array; left: Float64Array[]; right: Float64Array[] } {
    const { short, long, size } = this;
    const [U, V] = [long, short].map(({ basis }) => columnsOf(basis, 0, size));
    const C = this.C.map((column) => Float64Array.from({ length: size }, (_, i) => column[i] ?? 0));
    const gram = C.map((column) => Float64Array.from(C, (other) => dot(other, column)));
    const Z = diagonalize(gram, "diagonalizeByJacobi")
      .reverse()
      .map(({ vector }) => vector);
    short.space.combine(V, Z, V);
    long.space.combine(
      U,
      Z.map((z) => times(C, z)),
      U,
    );
    const values = new Float64Array(size).map((_, k) => this.unit * Math.abs(long.admit(k)[k]));
    const order = [...values.keys()].sort((a, b) => values[b] - values[a]);
    const [left, right] = [this.left, this.right].map(({ space, basis }) =>
      order.map((k) => space.view(basis, k).slice()),
    );
    return { values: Float64Array.from(order, (k) => values[k]), left, right };
  }

  private admitNext(): void {
    const { short, long } = this;
    const k = this.size++;
    short.admit(k);
    long.multiply(columnsOf(short.basis, k), columnsOf(long.basis, k));
    this.C.push(long.admit(k));
  }
}
