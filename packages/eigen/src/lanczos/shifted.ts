import { analyzeCholesky, type CholeskyAnalysis, type CholeskyFactor } from "@ichol/cholesky";
import { pivotReview } from "@ichol/cholesky/internal";
import { IcholError, type Ordering } from "@ichol/core";
import { bindPreconditioner } from "@ichol/krylov/internal";
import { equilibration } from "@ichol/scalings";
import { type Block, release, vectorsOf, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { shiftedMatrix } from "../pencil/pencil.js";
import type { MatrixSearch } from "../search.js";
import { bindInverse } from "../blocks/pencil-space.js";
import { type BlockMap, columnsOf } from "../blocks/space.js";

/** The backward error that a solve must reach, and the steps of iterative refinement that it may take for that. */
const soundError = 2e-15;
const mostRefinements = 4;

/** The shift below which no eigenvalue of a semidefinite K lies, even with rounding, as a fraction of the typical size. */
export const leastOffset = 1e-10;

/** A complete factor of K − σM. Rows are not exchanged for stability, so an indefinite one may need refinement. */
interface Factored {
  readonly shift: number;
  readonly factor: CholeskyFactor;
  refinements: number;
}

/** Factors K − σM for one σ after another, with one analysis, and holds only the latest factor. */
export class ShiftedFactors {
  readonly analysis: CholeskyAnalysis;
  private readonly search: MatrixSearch;
  private readonly firstShift: number;
  private latest?: Factored;
  /** The eigenvalues below each shift that was tried, or `undefined` if its factor was unstable. */
  private readonly counts = new Map<number, number | undefined>();

  constructor(search: MatrixSearch, ordering?: Ordering) {
    const { pencil } = search;
    this.search = search;
    this.firstShift = -leastOffset * pencil.typical;
    // A multiplier's pivot is tiny beside its row unless the matrix is scaled.
    const scaling = pencil.multipliers.length > 0 ? equilibration() : undefined;
    this.analysis = analyzeCholesky(shiftedMatrix(pencil, this.firstShift), { indefinite: true, ordering, scaling });
  }

  undetermined: Float64Array[] = [];
  mechanism?: Float64Array;

  canSolveAt(shift: number): boolean {
    return this.countBelow(shift) !== undefined;
  }

  isBelowAll(shift: number): boolean {
    return Number(this.countBelow(shift)) <= 0;
  }

  isSemidefiniteAt(shift: number): boolean {
    return this.isBelowAll(shift);
  }

  countBetween(low: number, high: number): number | undefined {
    const [before, upTo] = [this.countBelow(low), this.countBelow(high)];
    return before === undefined || upTo === undefined ? undefined : upTo - before;
  }

  /** The number of eigenvalues below σ, by Sylvester's law of inertia, or nothing if K − σM has no stable factor. */
  countBelow(shift: number): number | undefined {
    if (!this.counts.has(shift)) {
      const isBelowAll = [...this.counts].some(([higher, count]) => count === 0 && shift < higher);
      return isBelowAll ? 0 : this.factorAt(shift);
    }
    return this.counts.get(shift);
  }

  /** Y ← (K − σM)⁻¹·X for up to `width` columns, at a shift that has a count. It is valid until the next factor is made. */
  bindSolve(workspace: Workspace, shift: number, width: number): BlockMap {
    if (this.latest?.shift !== shift) this.factorAt(shift);
    const { factor, refinements } = this.latest as Factored;
    const { space, pencil } = this.search;
    const solve = bindInverse(workspace, factor, pencil.n);
    if (refinements === 0) return solve;
    const scratch = space.create(workspace, 2 * width);
    return (X, Y) => {
      const [R, D] = [columnsOf(scratch, 0, X.columns), columnsOf(scratch, width, width + X.columns)];
      solve(X, Y);
      for (let step = 0; step < refinements; step++) {
        this.residual(shift, X, Y, R, D);
        solve(R, D);
        vectorsOf(workspace, pencil.n * X.columns).combine(1, Y.address, 1, D.address, Y.address);
      }
    };
  }

  release(): void {
    if (this.latest) release(this.latest.factor);
    this.latest = undefined;
  }

  private factorAt(shift: number): number | undefined {
    this.release();
    this.counts.set(shift, undefined);
    try {
      const factor = this.analysis.factor(
        {},
        shift === this.firstShift ? undefined : shiftedMatrix(this.search.pencil, shift),
      );
      this.latest = { shift, factor, refinements: 0 };
    } catch (error) {
      if (error instanceof IcholError && error.code === "breakdown") return undefined;
      throw error;
    }
    const negative = pivotReview(this.latest.factor)?.negative ?? 0;
    if (negative === 0 || this.findRefinements(this.latest))
      this.counts.set(shift, negative - this.search.pencil.multipliers.length);
    return this.counts.get(shift);
  }

  /** R ← X − (K − σM)·Y. */
  private residual(shift: number, X: Block, Y: Block, R: Block, scratch: Block): void {
    const { space } = this.search;
    const vectors = vectorsOf(space.workspace, X.rows * X.columns);
    space.multiplyByK(Y, R);
    vectors.combine(-1, R.address, shift, space.timesM(Y, scratch).address, R.address);
    vectors.combine(1, R.address, 1, X.address, R.address);
  }

  /** Sets the steps of refinement that a random system needs. Returns false if they do not make its solution sound. */
  private findRefinements(factored: Factored): boolean {
    const { space, pencil } = this.search;
    const { shift, factor } = factored;
    return withWorkspace((workspace) => {
      const [random, load, y, r, d] = Array.from({ length: 5 }, () => space.create(workspace, 1));
      const solve = bindPreconditioner(workspace, factor, pencil.n);
      space.randomize(random);
      const x = space.timesM(random, load);
      solve(x.address, y.address);
      for (; factored.refinements <= mostRefinements; factored.refinements++) {
        this.residual(shift, x, y, r, d);
        if (this.backwardError(shift, space.view(y, 0), space.view(r, 0)) <= soundError) return true;
        solve(r.address, d.address);
        vectorsOf(workspace, pencil.n).combine(1, y.address, 1, d.address, y.address);
      }
      return false;
    });
  }

  private backwardError(shift: number, y: Float64Array, r: Float64Array): number {
    const { rowSums, mass } = this.search.pencil;
    let [residual, solution] = [0, 0];
    for (let i = 0; i < y.length; i++) {
      const size = rowSums[i] + Math.abs(shift) * mass[i];
      residual += r[i] ** 2 / size;
      solution += size * y[i] ** 2;
    }
    return Math.sqrt(residual / solution);
  }
}
