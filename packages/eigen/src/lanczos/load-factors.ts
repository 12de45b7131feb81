// The least positive eigenvalues, where K is semidefinite and M has any sign. Between 0 and a positive σ there are as many
// as K − σM has more negative pivots than K. The shift starts at 0, where the factor is that of K.
import { dot } from "../blocks/small.js";
import type { Finding, MatrixSearch, MeasuredPair, Obstacle } from "../search.js";
import { runRounds } from "./rounds.js";
import { nothingFound, ShiftInvert } from "./shift-invert.js";
import type { ShiftedFactors } from "./shifted.js";
import type { Change } from "./transformation.js";

/** A load factor this many times the typical one is taken as infinite, since K + λ·Kg then keeps only half of K's digits. */
const horizon = 1e8;

/** The bisection for a shift ends when it is within this factor of the next load factor. */
const nearEnough = 2;

class LoadFactors extends ShiftInvert {
  readonly limit = horizon * this.search.pencil.typical;
  override readonly reach = -1 / this.limit;
  override readonly distance = (value: number): number => -1 / value;
  private hasSurveyed = false;

  override propose(values: readonly number[], error: number): Change | undefined {
    const positive = values.filter((value) => this.distance(value) < this.reach);
    if (this.hasSurveyed || error <= 1e-4) return positive.length > 1 ? super.propose(positive, error) : undefined;
    return (found) => this.survey(found, positive[0]);
  }

  override runOut(found: readonly MeasuredPair[]): boolean {
    const { shift, count } = this;
    this.survey(found);
    return this.shift > shift || this.count < count;
  }

  override retreat(_setbacks: number, found: readonly MeasuredPair[] = []): void {
    this.survey(found);
  }

  /**
   * Learns how many load factors there are, and moves the shift to just below the first one that has not been found.
   * Negative ones, which a member in tension brings, then no longer hide it. It is at most `bound`.
   */
  private survey(found: readonly MeasuredPair[], bound = this.limit): void {
    if (!this.hasSurveyed) this.count = Math.min(this.count, this.factors.countBetween(0, this.limit) ?? Infinity);
    this.hasSurveyed = true;
    let [low, high] = [this.shift, bound];
    for (
      let step = 4;
      found.length < this.count && high > nearEnough * low && high > 1e-30 * this.limit;
      step *= step
    ) {
      const trial = Math.max(high / step, Math.sqrt(low * high));
      if (this.missingBetween(found, 0, trial) === 0 && this.factors.isRegular(trial)) low = trial;
      else high = trial;
    }
    this.shift = low;
  }
}

/** What keeps K from being an inner product. Of its null vectors, those that M does not share are mechanisms. */
function obstacleAtRest({ pencil, space }: MatrixSearch, factors: ShiftedFactors): Obstacle | undefined {
  if (factors.inertiaAt(0).negative > pencil.multipliers.length) return { kind: "unstable" };
  if (factors.isRegular(0)) return undefined;
  const motions = factors.nullVectorsAt(0);
  const forces = motions.map((motion) => space.productsOf(motion).Mv).map((force) => dot(force, force));
  return { kind: "mechanism", motion: motions[forces.indexOf(Math.max(...forces))] };
}

export function findLoadFactors(search: MatrixSearch, factors: ShiftedFactors): Finding {
  const obstacle = obstacleAtRest(search, factors);
  if (obstacle) return { ...nothingFound, obstacle };
  const transformation = new LoadFactors(search, factors, 0);
  const found = runRounds(search, transformation);
  const finding = {
    ...nothingFound,
    ...found,
    confirmed: found.status === "converged",
    undetermined: factors.undetermined,
  };
  if (!finding.confirmed || found.pairs.length === search.settings.count) return finding;
  return { ...finding, status: "breakdown", obstacle: { kind: "too-few", below: transformation.limit } };
}
