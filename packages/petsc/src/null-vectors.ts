// The null vectors of a singular matrix: those that the model shows, and those that PETSc's solves reveal.
import { NullSpace } from "@ichol/accuracy/internal";
import { seededRandom } from "@ichol/core/internal";
import type { Model } from "@ichol/model/internal";
import { memoryLimit } from "@ichol/wasm/internal";
import { hasConverged, type Request } from "./driver.js";
import type { Measures } from "./equations.js";
import type { Session } from "./session.js";

/** Each vector has the length of x, and one that is searched for costs a solve or two. */
const mostVectors = 24;

/** The reductions of the residual in the passes of one search. The later ones start from little more than rounding. */
const passes = [1e-11, 1e-3, 1e-3];

/** What is known of the null space. It grows, and serves every right-hand side. */
export class NullVectors {
  space: NullSpace;
  private readonly equations: Measures;
  private readonly random = seededRandom(1);

  /** The model works in WebAssembly, so it is asked only if the matrix fits there with room to spare. */
  constructor(equations: Measures, model?: Model) {
    this.space = NullSpace.of(equations.roots.length);
    this.equations = equations;
    if (!model || 12 * model.matrix.values.length + 100 * model.matrix.n > memoryLimit / 2) return;
    const motions = model.floatingMotions(mostVectors).filter((motion) => equations.isNullVector?.(motion));
    this.space = NullSpace.of(model.matrix.n, model.pieces.floating).with(motions);
  }

  /** Searches until a try fails, and returns whether the space has grown. */
  async search(session: Session, maxIterations: Request["maxIterations"]): Promise<boolean> {
    const known = this.space.dimension;
    // Those of a matrix that is not symmetric do not tell its range, and are not sought.
    while (this.equations.isNullVector && this.space.dimension < known + mostVectors) {
      const v = await this.nullPartOfRandom(session, maxIterations);
      const larger = v ? this.space.with([v]) : this.space;
      if (larger === this.space) break;
      this.space = larger;
    }
    return this.space.dimension > known;
  }

  /** A·d = −A·v has a solution even if A is singular, and then v + d is a null vector, which may be zero. */
  private async nullPartOfRandom(session: Session, maxIterations: number): Promise<Float64Array | undefined> {
    const { equations, space } = this;
    const start = equations.roots.map((root) => (this.random() - 0.5) / root);
    const [v, d, zero] = [start.slice(), new Float64Array(start.length), new Float64Array(start.length)];
    for (const rtol of passes) {
      equations.residual(v, zero, d, 0);
      const solved = await session.solve(d, { rtol, maxIterations, fallBack: false }, () => undefined);
      if (!hasConverged(solved)) return undefined;
      for (let i = 0; i < v.length; i++) v[i] += d[i];
      space.project(v);
      if (!(equations.relativeSize(v, start) > 1e-7)) return undefined;
      if (equations.isNullVector?.(v)) return v;
    }
    return undefined;
  }
}
