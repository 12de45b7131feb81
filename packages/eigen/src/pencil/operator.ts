import { IcholError, type LinearOperator } from "@ichol/core";
import { seededRandom } from "@ichol/core/internal";
import { bindOperator } from "@ichol/krylov/internal";
import { bind, type Bindable, type BoundMap, vectorsOf, withWorkspace, type Workspace } from "@ichol/wasm/internal";

/** The steps of the power method that estimate a norm. */
const powerSteps = 4;

/** xᵀ(Ay) and yᵀ(Ax) may differ by this part of ‖A‖, so that a product in single precision passes. */
const asymmetry = 1e-6;

/** The operator of a product that works in WebAssembly memory. */
export function boundOperator(n: number, bindTo: (workspace: Workspace) => BoundMap): LinearOperator & Bindable {
  const multiply = (x: Float64Array, y: Float64Array): void =>
    withWorkspace((workspace) => {
      const [input, output] = [workspace.put(x), workspace.doubles(n)];
      bindTo(workspace)(input, output);
      y.set(workspace.f64(output, n));
    });
  return { n, multiply, [bind]: bindTo };
}

/** An estimate of ‖A‖ from below. Throws if the operator shows itself not to be symmetric. */
export function operatorNorm(A: LinearOperator, tolerance = asymmetry): number {
  return withWorkspace((workspace) => {
    const [multiply, vectors, random] = [bindOperator(workspace, A), vectorsOf(workspace, A.n), seededRandom(1)];
    const [x, y] = [workspace.put(new Float64Array(A.n).map(() => random() - 0.5)), vectors.create()];
    const last = vectors.clear(vectors.create());
    let norm = 0;
    vectors.scale(1 / vectors.norm(x), x, x);
    for (let step = 0; step < powerSteps; step++) {
      multiply(x, y);
      // x = A·last / norm, so for a symmetric A, lastᵀ·A·x = norm.
      const [before, mismatch] = [norm, Math.abs(vectors.dot(last, y) - norm)];
      norm = vectors.norm(y);
      if (mismatch > tolerance * Math.max(before, norm)) {
        throw new IcholError("not-symmetric", "The operator is not symmetric: xᵀ(Ay) and yᵀ(Ax) differ.", {
          argument: "A",
        });
      }
      if (!(norm > 1e-300)) return 0;
      vectors.copy(x, last);
      vectors.scale(1 / norm, y, x);
    }
    return norm;
  });
}

/** A / unit, with zeros in the rows of the fixed unknowns. The vectors that it multiplies have zeros there already. */
export function restrictOperator(A: LinearOperator, unit: number, fixed: Int32Array): LinearOperator {
  if (unit === 1 && fixed.length === 0) return A;
  return boundOperator(A.n, (workspace) => {
    const [multiply, vectors] = [bindOperator(workspace, A), vectorsOf(workspace, A.n)];
    return (x, y) => {
      const dot = multiply(x, y);
      vectors.scale(1 / unit, y, y);
      const product = workspace.f64(y, A.n);
      for (const i of fixed) product[i] = 0;
      return dot / unit;
    };
  });
}
