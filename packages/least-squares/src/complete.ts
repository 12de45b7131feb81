import { completeCost } from "@ichol/cholesky/internal";
import type { Preconditioner, SymmetricMatrix } from "@ichol/core";
import { bindPreconditioner, definiteForm } from "@ichol/krylov/internal";
import { analyzeLdl, type LdlAnalysis, type LdlFactor } from "@ichol/ldl";
import { Model } from "@ichol/model/internal";
import { productLoaded, unloadMatrix } from "@ichol/sparse/internal";
import { type BoundMap, release, vectorsOf, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { sortedSample } from "./matrix.js";
import type { NormalMatrix } from "./normal.js";

/** A null vector is given this fraction of its diagonal as its eigenvalue, which lets it be told from rounding errors. */
export const regularization = 1e-10;

/** Taking this many null vectors out of x, one at a time, costs about as much as a second factor. */
const fewNullVectors = 12;

/** A bound on the memory that forming the matrix takes. */
export function formedBytes({ n, products }: NormalMatrix): number {
  return 24 * (n + Math.min(products, (n * (n + 1)) / 2));
}

/** Binds a preconditioner, and releases it when the workspace ends. */
export function bindOwned(workspace: Workspace, M: Preconditioner, n: number): BoundMap {
  workspace.defer(() => release(M));
  return bindPreconditioner(workspace, definiteForm(M), n);
}

/** The normal matrix, formed. */
export class FormedMatrix {
  private readonly matrix: SymmetricMatrix;
  private readonly diagonal: Float64Array;
  private analysed?: LdlAnalysis;

  constructor({ n, rows, columns, diagonal }: NormalMatrix) {
    this.diagonal = diagonal;
    this.matrix = withWorkspace((workspace) =>
      unloadMatrix(workspace, { n, ...productLoaded(workspace, rows, columns, true) }),
    );
    diagonal.forEach((entry, j) => (this.matrix.values[this.matrix.columnStart[j]] = entry));
  }

  get analysis(): LdlAnalysis {
    return (this.analysed ??= analyzeLdl(this.matrix));
  }

  /** The work of the complete factor as the model predicts it, with no ordering. */
  get predictedWork(): number {
    return this.workFor(new Model(this.matrix).completeFactor);
  }

  get completeWork(): number {
    return this.workFor(this.analysis);
  }

  /** The definite matrix that is left when a fraction of each diagonal entry is added to it, or of `level` if that is more. */
  regularized(level = 0): SymmetricMatrix {
    const values = this.matrix.values.slice();
    this.diagonal.forEach(
      (entry, j) => (values[this.matrix.columnStart[j]] += regularization * Math.max(entry, level)),
    );
    return { ...this.matrix, values };
  }

  /** The inverse of the matrix, regularized along each of its null vectors. With many of those, it is the shifted one. */
  bindComplete(workspace: Workspace): BoundMap {
    const factor = this.analysis.factor();
    if (factor.inertia.zero <= fewNullVectors) return this.withNullVectors(workspace, factor);
    release(factor);
    return this.bindShifted(workspace);
  }

  /** The work of a factor of this size, and of a typical number of solves with it. */
  private workFor({ entries, flops }: Pick<LdlAnalysis, "entries" | "flops">): number {
    const { setup, application } = completeCost({ n: this.matrix.n, entries, flops }, 0);
    return setup + 10 * application;
  }

  /** The shift is a multiple of the identity, but in the rows of penalties, so it keeps LSMR orthogonal to the null space. */
  private bindShifted(workspace: Workspace): BoundMap {
    const sample = sortedSample(this.diagonal);
    const level = sample.findLast((entry) => entry <= 100 * sample[sample.length >> 1]);
    return bindOwned(workspace, this.analysis.factor({}, this.regularized(level)), this.matrix.n);
  }

  private withNullVectors(workspace: Workspace, factor: LdlFactor): BoundMap {
    const { n } = this.matrix;
    const nullVectors = factor.nullVectors().map((z) => {
      const size = Math.sqrt(regularization * z.reduce((sum, entry, j) => sum + this.diagonal[j] * entry ** 2, 0));
      return workspace.put(z.map((entry) => entry / size));
    });
    const [solve, vectors] = [bindOwned(workspace, factor, n), vectorsOf(workspace, n)];
    return (r, y) => {
      let dot = solve(r, y);
      for (const z of nullVectors) {
        const part = vectors.dot(z, r);
        vectors.combine(1, y, part, z, y);
        dot += part ** 2;
      }
      return dot;
    };
  }
}
