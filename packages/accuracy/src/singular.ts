// A singular system is solved for the part of b that lies in the range of A.
import type { Preconditioner } from "@ichol/core";
import { bindPreconditioner, definiteForm } from "@ichol/krylov/internal";
import { type Address, bind, type Bindable, vectorsOf, type Workspace } from "@ichol/wasm/internal";
import { norm, type NullSpace } from "./null-space.js";

/** b as a part for which there is a solution, and the rest. */
export interface Split {
  readonly solvable: Float64Array;
  /** The norm of the rest over that of b. */
  readonly restSize: number;
  /** Whether the rest leaves room for x to meet the residual rule. */
  readonly isSmall: boolean;
}

/**
 * The projections that leave what cannot be solved in the strong rows of a matrix, where it is negligible. An orthogonal
 * one would spread it over all rows alike, and rounding alone would then swamp the equations of a weak region.
 */
export class WeightedProjection {
  private readonly scaled: NullSpace;

  /** `roots` is √|diag A|. */
  constructor(
    nullSpace: NullSpace,
    private readonly roots: Float64Array,
  ) {
    this.scaled = nullSpace.weighted(roots);
  }

  /** Moves a residual into the range of A. */
  onResidual(r: Float64Array): void {
    const { roots } = this;
    for (let i = 0; i < r.length; i++) r[i] /= roots[i];
    this.scaled.project(r);
    for (let i = 0; i < r.length; i++) r[i] *= roots[i];
  }

  /** Its transpose, which changes x by a null vector. */
  onSolution(x: Float64Array): void {
    const { roots } = this;
    for (let i = 0; i < x.length; i++) x[i] *= roots[i];
    this.scaled.project(x);
    for (let i = 0; i < x.length; i++) x[i] /= roots[i];
  }

  /** M between the two projections, which is symmetric if M is. */
  around(M: Preconditioner): Preconditioner & Bindable & { readonly n: number } {
    const n = this.roots.length;
    return {
      n,
      variable: M.variable,
      apply: (given) => {
        const [r, z] = [given.slice(), new Float64Array(n)];
        this.onResidual(r);
        z.set(M.apply(r, z) ?? z);
        this.onSolution(z);
        return z;
      },
      definite: M.definite && (() => this.around(definiteForm(M))),
      [bind]: (workspace: Workspace) => {
        const [vectors, inner] = [vectorsOf(workspace, n), bindPreconditioner(workspace, M, n)];
        const r = vectors.create();
        return (input: Address, output: Address) => {
          vectors.copy(input, r);
          this.onResidual(workspace.f64(r, n));
          const dot = inner(r, output);
          this.onSolution(workspace.f64(output, n));
          return dot;
        };
      },
    };
  }
}

function splitBy(b: Float64Array, tolerance: number, project: (r: Float64Array) => void): Split {
  const solvable = b.slice();
  project(solvable);
  project(solvable); // Once more, for what rounding has left.
  const size = norm(b);
  if (norm(solvable) <= 4 * Number.EPSILON * size) solvable.fill(0);
  const restSize = size && norm(b.map((value, i) => value - solvable[i])) / size;
  return { solvable, restSize, isSmall: restSize <= Math.max(0.999 * tolerance, 4 * Number.EPSILON) };
}

/** Splits b orthogonally, which gives the least-squares solution, unless the weighted split is well within `tolerance`. */
export function split(b: Float64Array, nullSpace: NullSpace, tolerance: number, weighted?: WeightedProjection): Split {
  const byWeight = weighted && splitBy(b, tolerance / 2, (r) => weighted.onResidual(r));
  return byWeight?.isSmall ? byWeight : splitBy(b, tolerance, (r) => nullSpace.project(r));
}
