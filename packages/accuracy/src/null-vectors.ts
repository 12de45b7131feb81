// The test of a null vector, and the user's own.
import { IcholError, type SymmetricMatrix } from "@ichol/core";
import { invalidArgument, isArrayLike, readVector } from "@ichol/core/internal";
import { bindProduct, loadMatrix } from "@ichol/sparse/internal";
import { vectorsOf, withWorkspace } from "@ichol/wasm/internal";
import { equationsOf } from "./equations.js";

/** ‖A·v‖₂ and |vᵀ·A·v|, each over what it would be if no terms cancelled, and the backward error of A·v = 0. */
export interface Cancellation {
  readonly product: number;
  readonly energy: number;
  readonly rows: number;
}

function cancellation(A: SymmetricMatrix, given: Float64Array): Cancellation {
  return withWorkspace((workspace) => {
    const vectors = vectorsOf(workspace, A.n);
    const [v, product] = [workspace.put(given), vectors.create()];
    vectors.scale(1 / vectors.largest(v), v, v);
    const energy = Math.abs(bindProduct(workspace, loadMatrix(workspace, A))(v, product));
    const equations = equationsOf(workspace, A);
    const rows = equations.backwardError(v, equations.sizesOf(v), workspace.doubles(A.n, 0), product);
    return equations.withTerms(v, (terms) => {
      const sizes = workspace.f64(terms, A.n);
      const total = workspace.f64(v, A.n).reduce((sum, value, i) => sum + Math.abs(value) * sizes[i], 0);
      return { product: vectors.norm(product) / vectors.norm(terms) || 0, energy: energy && energy / total, rows };
    });
  });
}

/** Whether a change of A within the rounding of its entries would make v a null vector. */
export function isNullVector(A: SymmetricMatrix, v: Float64Array): boolean {
  return isNullByCancellation(cancellation(A, v));
}

export function isNullByCancellation({ product, energy, rows }: Cancellation): boolean {
  return product <= 1e-9 && rows <= 1e-6 && energy <= 4 * Number.EPSILON;
}

/** The option `nullSpace` as vectors. */
export function readNullSpace(value: unknown, n: number): Float64Array[] {
  if (value === "constant") return [new Float64Array(n).fill(1)];
  if (!isArrayLike(value) || typeof value[0] === "number") {
    throw invalidArgument("nullSpace", '"constant" or an array of vectors', value);
  }
  return Array.from(value, (v, k) => readVector(v, `nullSpace[${k}]`, n));
}

/** Refuses given vectors that A is far from annihilating, since no x without a part in them could solve the system. */
export function requireNullVectors(A: SymmetricMatrix, vectors: readonly Float64Array[]): void {
  vectors.forEach((v, index) => {
    const { product } = cancellation(A, v);
    if (!(product > 1e-5)) return;
    const size = `‖A·v‖ is ${product.toPrecision(2)} of the size of its terms`;
    const message = `Vector ${index} of "nullSpace" is no null vector of A: ${size}. Leave it out, or check A's assembly.`;
    throw new IcholError("invalid-argument", message, { argument: "nullSpace", index });
  });
}
