// What the methods are expected to cost, from the estimates of `solve`'s own methods. Work is counted as there, in visits
// to one stored entry by a product, and never timed.
import type { Offer } from "@ichol/auto/internal";
import { completeCost } from "@ichol/cholesky/internal";
import { Model } from "@ichol/model/internal";
import { type Start, startOf } from "./lanczos/shift-invert.js";
import { ShiftedFactors } from "./lanczos/shifted.js";
import { blockColumns } from "./lobpcg/lobpcg.js";
import type { MatrixSearch } from "./search.js";

/** The iterations that LOBPCG typically takes with a good preconditioner, where a column that has converged counts for nothing. */
export const typicalIterations = 30;

/** The predicted work of a factor may be this many times too high. */
const predictionError = 2;

/** The size of a complete factor, predicted or analysed. */
interface FactorSize {
  readonly entries: number;
  readonly flops: number;
}

function orthogonalizationWork({ pencil, settings }: MatrixSearch): number {
  return pencil.n * (settings.count + 20);
}

/** A step of Lanczos with no factor. */
export function productStepWork(search: MatrixSearch): number {
  return search.pencil.K.values.length + orthogonalizationWork(search);
}

/** Two factorizations or, after a miss, three, and some three solves for each pair with their orthogonalization. */
function shiftInvertWork(search: MatrixSearch, size: FactorSize): number {
  const { setup, application } = completeCost({ ...size, n: search.pencil.n }, 0);
  return 2.3 * setup + (3 * search.settings.count + 20) * (application + orthogonalizationWork(search));
}

/**
 * For each column of the block: an iteration of a solve, a second product, and its share of the dense products. Those
 * work in the cache, so that each of their terms costs a fraction of a visit.
 */
export function lobpcgStepWork({ pencil, settings }: MatrixSearch, offer?: Offer): number {
  const [m, entries] = [blockColumns(settings.count), pencil.K.values.length];
  return m * ((offer?.iterationWork ?? entries) + entries + pencil.n * (12 + m));
}

/** The work of Lanczos with the complete factor: at first as the model predicts it, and once that is within a budget, as analysed. */
export class FactorCost {
  private analysed?: ShiftedFactors;
  private predicted?: number;
  readonly start: Start;
  private readonly search: MatrixSearch;

  constructor(search: MatrixSearch) {
    this.search = search;
    this.start = startOf(search);
  }

  get factors(): ShiftedFactors {
    return (this.analysed ??= new ShiftedFactors(this.search, this.start.from - this.start.offset));
  }

  /** Infinity if the factor is known not to fit. */
  get work(): number {
    const { search, analysed } = this;
    if (analysed) return analysed.fits ? shiftInvertWork(search, analysed.analysis) : Infinity;
    return (this.predicted ??= shiftInvertWork(search, new Model(search.pencil.K).completeFactor));
  }

  isWithin(budget: number): boolean {
    return this.work <= predictionError * budget && this.factors.fits && this.work <= budget;
  }
}
