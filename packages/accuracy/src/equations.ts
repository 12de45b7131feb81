// Residuals and errors, measured on the scale of each equation and of each unknown.
import type { SymmetricMatrix } from "@ichol/core";
import { type LoadedMatrix, loadMatrix } from "@ichol/sparse/internal";
import { type Address, inSlices, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { type AccuracyKernels, accuracyKernels } from "./generated/accuracy.js";

/** The doubles in the kernel's `Row`, the last of which is √|aᵢᵢ|. */
const rowLength = 4;

/** ‖x‖∞, and the size of x in the system at a unit diagonal. */
export type Sizes = readonly [plain: number, scaled: number];

/** The equations of a matrix, with their scales. Its vectors are addresses in the memory of the workspace. */
export class Equations {
  readonly workspace: Workspace;
  readonly n: number;
  private readonly A: LoadedMatrix;
  private readonly kernels: AccuracyKernels;
  private readonly sizes: Address;
  private scales?: Address;

  constructor(workspace: Workspace, A: SymmetricMatrix) {
    this.workspace = workspace;
    this.n = A.n;
    this.A = loadMatrix(workspace, A);
    this.kernels = workspace.load(accuracyKernels);
    this.sizes = workspace.doubles(2);
  }

  sizesOf(x: Address): Sizes {
    this.kernels.measureSizes(this.n, this.rows(), x, this.sizes);
    const sizes = this.workspace.f64(this.sizes, 2);
    return [sizes[0], sizes[1]];
  }

  /** The largest |rᵢ| over the scale of equation i, among those that exceed `atol`. */
  backwardError(x: Address, sizes: Sizes, b: Address, r: Address, atol = 0): number {
    return this.kernels.backwardError(this.n, this.rows(), x, b, r, sizes[0], sizes[1], atol);
  }

  /** Clears what is only rounding in the penalty rows, which can be far larger than the rest of r. */
  clearRounding(x: Address, sizes: Sizes, r: Address, rtol: number): void {
    const tolerance = Math.max(4 * Number.EPSILON, Math.min(1e-12, rtol / 10));
    this.kernels.clearRounding(this.n, this.rows(), x, r, sizes[1], tolerance);
  }

  /** The size of an error e beside that of x, as given or at a unit diagonal, whichever is more. */
  relativeError(e: Address, [plain, scaled]: Sizes): number {
    const [plainError, scaledError] = this.sizesOf(e);
    return Math.max(plainError && plainError / plain, scaled && scaledError / scaled);
  }

  /** The largest |eᵢ| over the size of x around unknown i. Without the `terms` of x it may be more, but needs no pass over A. */
  localError(e: Address, x: Address, sizes: Sizes, b: Address, terms: Address = 0): number {
    return this.kernels.localError(this.n, this.rows(), terms, x, b, e, sizes[0], sizes[1]);
  }

  /** Writes r, with the rounding errors that it may hide, into `noisy`. */
  addRounding(terms: Address, x: Address, r: Address, noisy: Address): void {
    this.kernels.addRounding(this.n, terms, x, r, noisy);
  }

  /** A bound on the relative error of x from A's structure alone, if there is one below `limit`. It proves A regular too. */
  errorBound(x: Address, sizes: Sizes, b: Address, r: Address, limit: number): number | undefined {
    const { kernels } = this;
    const { n, columnStart, values } = this.A;
    let bound = kernels.boundByDominance(n, columnStart, values, this.rows(), r, sizes[0], sizes[1]);
    if (!(bound <= limit) && kernels.followsLoad(n, columnStart, values, this.rows(), x, b))
      bound = this.withTerms(x, (terms) => kernels.boundByComparison(n, columnStart, values, this.rows(), x, r, terms));
    return bound <= limit ? bound : undefined;
  }

  /** Runs a task with |A|·|x|: the sizes of the terms that each entry of A·x sums. */
  withTerms<Result>(x: Address, task: (terms: Address) => Result): Result {
    const { n, columnStart, rowIndex, values } = this.A;
    return withWorkspace((scratch) => {
      const terms = scratch.doubles(n, 0);
      inSlices(n, (from, to) => this.kernels.absoluteProduct(from, to, columnStart, rowIndex, values, x, terms));
      return task(terms);
    });
  }

  /** √|aᵢᵢ|, with an estimate in the place of each zero. */
  roots(): Float64Array {
    const address = this.rows();
    const rows = this.workspace.f64(address, rowLength * this.n);
    return new Float64Array(this.n).map((_, i) => rows[rowLength * (i + 1) - 1]);
  }

  /** The scales are found when they are first needed, by which time a set-up has freed its memory. */
  private rows(): Address {
    if (this.scales !== undefined) return this.scales;
    const { workspace, kernels } = this;
    const { n, columnStart, rowIndex, values } = this.A;
    const rows = workspace.doubles(rowLength * n);
    if (kernels.readDiagonal(n, columnStart, values, rows) > 0) {
      const scratch = [workspace.doubles(n, 0), workspace.doubles(n, 0)] as const;
      kernels.replaceZeros(n, columnStart, rowIndex, values, rows, ...scratch);
      workspace.free(...scratch);
    }
    inSlices(n, (from, to) => kernels.sumRows(from, to, columnStart, rowIndex, values, rows));
    return (this.scales = rows);
  }
}

const makeEquations = (workspace: Workspace, A: SymmetricMatrix): Equations => new Equations(workspace, A);

/** The equations of A, once for all the solves inside a workspace. */
export function equationsOf(workspace: Workspace, A: SymmetricMatrix): Equations {
  return workspace.memo(A, makeEquations);
}
