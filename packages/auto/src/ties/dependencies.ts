// Ties that repeat or contradict each other. With C = L·U, each dependent tie t gives a combination L⁻ᵀ·eₜ of the ties
// that sums to nothing. Forces along such combinations do no work, and values along them cannot be met.
import type { Combination } from "./echelon.js";
import { evaluate, subtractFrom } from "./terms.js";

/** CG ends at this relative residual. Ending sooner leaves forces that balance the load, but are not quite the least. */
const [tolerance, mostIterations] = [1e-15, 2000];

/** v ← L⁻¹·v. */
export function solveLower(lower: readonly Combination[], v: Float64Array): void {
  for (const row of lower) v[row.tie] -= evaluate(row, v);
}

/** v ← L⁻ᵀ·v. */
export function solveLowerTransposed(lower: readonly Combination[], v: Float64Array): void {
  for (let k = lower.length - 1; k >= 0; k--) subtractFrom(v, v[lower[k].tie], lower[k]);
}

/** Dependent ties, with the ties that they depend on and the rows of L among them. */
interface Group {
  readonly ties: number[];
  readonly dependent: number[];
  readonly lower: Combination[];
}

/** The groups that share no tie. Each is solved alone, so that the units of one cannot drown another. */
function groupsOf(lower: readonly Combination[], count: number): Group[] {
  const parent = new Int32Array(count).fill(-1);
  const root = (tie: number): number => {
    while (parent[tie] !== tie) tie = parent[tie] = parent[parent[tie]];
    return tie;
  };
  for (let k = lower.length - 1; k >= 0; k--) {
    const { tie, isDependent, indices } = lower[k];
    if (isDependent) parent[tie] = tie;
    for (let e = 0; parent[tie] >= 0 && e < indices.length; e++) {
      parent[parent[indices[e]] < 0 ? indices[e] : root(indices[e])] = root(tie);
    }
  }
  const groups = new Map<number, Group>();
  const groupOf = (tie: number): Group => {
    const group = groups.get(root(tie)) ?? { ties: [], dependent: [], lower: [] };
    groups.set(root(tie), group);
    return group;
  };
  for (let tie = 0; tie < count; tie++) if (parent[tie] >= 0) groupOf(tie).ties.push(tie);
  for (const row of lower) {
    if (parent[row.tie] >= 0) groupOf(row.tie).lower.push(row);
    if (row.isDependent) groupOf(row.tie).dependent.push(row.tie);
  }
  return [...groups.values()];
}

export class Dependencies {
  /** The ties that follow from earlier ones. */
  readonly dependent: readonly number[];
  private readonly groups: readonly Group[];

  constructor(
    private readonly lower: readonly Combination[],
    private readonly count: number,
  ) {
    this.dependent = lower.filter(({ isDependent }) => isDependent).map(({ tie }) => tie);
    this.groups = groupsOf(lower, count);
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
    const [direction, step, residual] = [0, 1, 2].map(() => new Float64Array(this.groups.length && this.count));
    for (const group of this.groups) {
      const size = group.ties.reduce((largest, tie) => Math.max(largest, Math.abs(v[tie])), 0);
      if (size > 0) projectGroup(group, v, 2 ** Math.round(Math.log2(size)), { direction, step, residual });
    }
  }
}

/** CGLS for the μ that minimizes ‖v − N·μ‖, where N's columns are the combinations. `size` keeps the squares in range. */
function projectGroup(
  { ties, dependent, lower }: Group,
  v: Float64Array,
  size: number,
  { direction, step, residual }: Record<"direction" | "step" | "residual", Float64Array>,
): void {
  const square = (among: readonly number[], u: Float64Array): number => among.reduce((sum, t) => sum + u[t] ** 2, 0);
  for (let iteration = 0, previous = Infinity; iteration < mostIterations; iteration++) {
    for (const t of ties) residual[t] = v[t] / size;
    solveLower(lower, residual); //                          Nᵀ·v, at the dependent ties
    const gradient = square(dependent, residual);
    if (!(gradient > tolerance ** 2)) return;
    for (const t of dependent) direction[t] = residual[t] + (gradient / previous) * direction[t];
    for (const t of ties) step[t] = direction[t];
    solveLowerTransposed(lower, step); //                    N·direction
    // The exact line search never lengthens v, even once rounding has taken over.
    const length = ties.reduce((sum, t) => sum + step[t] * (v[t] / size), 0) / square(ties, step);
    if (!(length > 0)) return;
    for (const t of ties) v[t] -= length * step[t] * size;
    previous = gradient;
  }
}
