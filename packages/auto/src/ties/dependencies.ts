// Ties that repeat or contradict each other. With C = L·U, each dependent tie t gives a combination L⁻ᵀ·eₜ of the ties
// that sums to nothing. Forces along such combinations do no work, and values along them cannot be met.
import type { Factor } from "@ichol/core";
import { ldl } from "@ichol/ldl";
import { fromDiagonal, saddlePointMatrix, transpose } from "@ichol/sparse";
import type { Combination } from "./echelon.js";
import { evaluate, fromRows, subtractFrom } from "./terms.js";

/** v ← L⁻¹·v. */
export function solveLower(lower: readonly Combination[], v: Float64Array): void {
  for (const row of lower) v[row.tie] -= evaluate(row, v);
}

/** v ← L⁻ᵀ·v. */
export function solveLowerTransposed(lower: readonly Combination[], v: Float64Array): void {
  for (let k = lower.length - 1; k >= 0; k--) subtractFrom(v, v[lower[k].tie], lower[k]);
}

/** The projection on the range of C, for the ties that take part in a combination. */
interface Projection {
  readonly ties: readonly number[];
  /** That of [I R; Rᵀ 0], where R has the columns of L that belong to independent ties, and so C's range. */
  readonly factor: Factor;
}

function projectionFor(lower: readonly Combination[], count: number): Projection {
  const [isInvolved, rowOf] = [new Uint8Array(count), new Map(lower.map((row) => [row.tie, row]))];
  for (const { tie, isDependent, indices } of [...lower].reverse()) {
    if (isDependent) isInvolved[tie] = 1;
    for (let k = 0; isInvolved[tie] && k < indices.length; k++) isInvolved[indices[k]] = 1;
  }
  const ties = [...isInvolved.keys()].filter((tie) => isInvolved[tie]);
  const independent = ties.filter((tie) => !rowOf.get(tie)?.isDependent);
  const columnOf = new Int32Array(count);
  independent.forEach((tie, column) => (columnOf[tie] = column));
  const R = fromRows(ties.length, independent.length, (k) => {
    const { indices = [], coefficients = [], isDependent } = rowOf.get(ties[k]) ?? {};
    const own = isDependent ? [] : [ties[k]];
    return {
      indices: [...own, ...indices].map((tie) => columnOf[tie]),
      coefficients: [...own.map(() => 1), ...coefficients],
    };
  });
  return { ties, factor: ldl(saddlePointMatrix(fromDiagonal(ties.map(() => 1)), transpose(R))) };
}

export class Dependencies {
  /** The ties that follow from earlier ones. */
  readonly dependent: readonly number[];
  private projection?: Projection;

  constructor(
    private readonly lower: readonly Combination[],
    private readonly count: number,
  ) {
    this.dependent = lower.filter(({ isDependent }) => isDependent).map(({ tie }) => tie);
  }

  /** The weights with which a dependent tie and those that it follows from sum to nothing. */
  combination(tie: number): Float64Array {
    const weights = new Float64Array(this.count);
    weights[tie] = 1;
    solveLowerTransposed(this.lower, weights);
    return weights;
  }

  /** Removes from v its part along the combinations, which leaves the least forces, or the nearest values that agree. */
  project(v: Float64Array): void {
    if (this.dependent.length === 0) return;
    const { ties, factor } = (this.projection ??= projectionFor(this.lower, this.count));
    const padded = new Float64Array(factor.n);
    ties.forEach((tie, k) => (padded[k] = v[tie]));
    const outside = factor.apply(padded);
    ties.forEach((tie, k) => (v[tie] -= outside[k]));
  }
}
