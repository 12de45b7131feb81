// Gaussian elimination on the ties, a row at a time: C = L·U. Each row of U has a pivot that no later row contains. A tie
// of which nothing is left depends on earlier ones.
import type { SparseMatrix } from "@ichol/core";
import { MinimumQueue } from "./queue.js";
import { Accumulator, columnOf, type Terms } from "./terms.js";

/** A row of U: a tie, less multiples of earlier rows. */
export interface EchelonRow extends Terms {
  readonly tie: number;
  /** The place of the pivot among the terms, or −1 if the work ran out before the tie's turn. */
  readonly pivot: number;
}

/** A row of L without its unit diagonal. Its indices are earlier ties, whose rows of U were subtracted from this one. */
export interface Combination extends Terms {
  readonly tie: number;
  readonly isDependent: boolean;
}

/** Both lists are in the order of the elimination. `lower` leaves out independent ties that needed no subtraction. */
export interface Echelon {
  readonly upper: readonly EchelonRow[];
  readonly lower: readonly Combination[];
  /** The least part of an independent tie that is left once the earlier ones are subtracted. */
  readonly leastRemainder: number;
}

/** A row of more terms would fill the others, so it waits until they are done. It would also fill the matrix. */
export const mostTerms = 128;

/** A pivot is at least this part of its row's largest term. One that no other tie contains cannot spread its growth. */
const pivotThreshold = { shared: 0.1, private: 1e-3 };

/** A tie depends on earlier ones if no more than this part of it is left. */
const negligible = 1e-11;

/** The operations that long rows may take, besides some for each term of the ties. */
const workOnLongRows = { least: 2e7, perTerm: 50 };

/** The largest term of a row, as it is given and in the scale of its unknown. */
type Size = readonly [plain: number, scaled: number];

interface Remainder extends Terms {
  readonly subtracted: Terms;
  /** The size of the largest row that went into it. */
  readonly origin: Size;
}

const nothing: Terms = { indices: [], coefficients: [] };

class Elimination implements Echelon {
  readonly upper: EchelonRow[] = [];
  readonly lower: Combination[] = [];
  leastRemainder = 1;
  work = 0;
  private readonly origins: Size[] = [];
  /** For each unknown: the row of U whose pivot it is, or −1. */
  private readonly rowOf: Int32Array;
  /** For each unknown: the ties that contain it. */
  private readonly ties: Int32Array;
  /** The same, with those that will contain it once their pivots are replaced. */
  private readonly uses: Float64Array;
  private readonly sum: Accumulator;

  constructor(
    private readonly terms: SparseMatrix,
    private readonly scales: Float64Array,
  ) {
    this.rowOf = new Int32Array(terms.rows).fill(-1);
    this.ties = new Int32Array(terms.rows);
    for (const i of terms.rowIndex) this.ties[i]++;
    this.uses = Float64Array.from(this.ties);
    this.sum = new Accumulator(terms.rows);
  }

  sizeOf({ indices, coefficients }: Terms): Size {
    let [plain, scaled] = [0, 0];
    for (let k = 0; k < indices.length; k++) {
      plain = Math.max(plain, Math.abs(coefficients[k]));
      scaled = Math.max(scaled, Math.abs(coefficients[k]) * this.scales[indices[k]]);
    }
    return [plain, scaled];
  }

  /** Gives a tie its rows of L and U, unless it comes to have more than `limit` terms. Returns whether it did. */
  eliminate(tie: number, limit: number): boolean {
    const remainder = this.reduce(columnOf(this.terms, tie), limit);
    if (!remainder) return false;
    const { indices, coefficients, subtracted, origin } = remainder;
    const size = this.sizeOf(remainder);
    // Either measure alone can be misled: the plain one by units, and the scaled one by a penalty or a token spring.
    const isDependent = size[0] <= negligible * origin[0] && size[1] <= negligible * origin[1];
    if (isDependent || subtracted.indices.length > 0) this.lower.push({ ...subtracted, tie, isDependent });
    if (isDependent) return true;
    this.leastRemainder = Math.min(this.leastRemainder, Math.max(size[0] / origin[0], size[1] / origin[1]));
    const pivot = this.choosePivot(remainder, size[1]);
    const share = (this.uses[indices[pivot]] - 1) / Math.max(indices.length - 1, 1);
    for (let k = 0; k < indices.length; k++) this.uses[indices[k]] += share;
    this.rowOf[indices[pivot]] = this.upper.length;
    this.upper.push({ tie, pivot, indices, coefficients });
    this.origins.push(origin);
    return true;
  }

  /** Subtracts the earlier rows whose pivots a row contains, in their order, since each may bring in later pivots. */
  private reduce(row: Terms, limit: number): Remainder | undefined {
    const { sum, rowOf } = this;
    if (row.indices.length <= limit && row.indices.every((i) => rowOf[i] < 0))
      return { indices: row.indices, coefficients: row.coefficients, subtracted: nothing, origin: this.sizeOf(row) };
    const waiting = new MinimumQueue();
    const add = (factor: number, { indices, coefficients }: Terms): void => {
      for (let k = 0; k < indices.length; k++) {
        const i = indices[k];
        if (sum.add(i, factor * coefficients[k]) && rowOf[i] >= 0) waiting.push(rowOf[i]);
      }
      this.work += indices.length;
    };
    const subtracted = { indices: [] as number[], coefficients: [] as number[] };
    const isTooLong = (): boolean => sum.touched.length - subtracted.indices.length > limit;
    let origin = this.sizeOf(row);
    add(1, row);
    for (let next = waiting.pop(); next !== undefined && !isTooLong(); next = waiting.pop()) {
      const earlier = this.upper[next];
      const pivot = earlier.indices[earlier.pivot];
      const factor = sum.coefficients[pivot] / earlier.coefficients[earlier.pivot];
      if (factor === 0) continue;
      add(-factor, earlier);
      sum.coefficients[pivot] = 0;
      subtracted.indices.push(earlier.tie);
      subtracted.coefficients.push(factor);
      const [plain, scaled] = this.origins[next];
      origin = [Math.max(origin[0], Math.abs(factor) * plain), Math.max(origin[1], Math.abs(factor) * scaled)];
    }
    const isComplete = !isTooLong();
    const { indices, coefficients } = sum.take();
    return isComplete ? { indices, coefficients, subtracted, origin } : undefined;
  }

  /** Of the terms that are large enough, the one that the fewest other ties use, and of those the largest. */
  private choosePivot({ indices, coefficients }: Terms, largest: number): number {
    let best = { place: 0, uses: Infinity, size: 0 };
    for (let place = 0; place < indices.length; place++) {
      const i = indices[place];
      const [uses, size] = [this.uses[i], Math.abs(coefficients[place]) * this.scales[i]];
      if (size < largest * (this.ties[i] === 1 ? pivotThreshold.private : pivotThreshold.shared)) continue;
      if (uses < best.uses || (uses === best.uses && size > best.size)) best = { place, uses, size };
    }
    return best.place;
  }
}

/** `terms` has a column for each tie, and `scales` the size of each unknown. */
export function echelonForm(terms: SparseMatrix, scales: Float64Array): Echelon {
  const elimination = new Elimination(terms, scales);
  const ties = Array.from({ length: terms.columns }, (_, tie) => tie);
  // Much larger ties go first, so that those found dependent are the small ones, and L has no large entries.
  const magnitudes = ties.map((tie) => Math.round(Math.log2(elimination.sizeOf(columnOf(terms, tie))[0] || 1) / 6));
  ties.sort((a, b) => magnitudes[b] - magnitudes[a]);
  const long = ties.filter((tie) => !elimination.eliminate(tie, mostTerms));

  const mostWork = elimination.work + workOnLongRows.least + workOnLongRows.perTerm * terms.values.length;
  for (const tie of long) {
    if (elimination.work < mostWork) elimination.eliminate(tie, Infinity);
    else elimination.upper.push({ ...columnOf(terms, tie), tie, pivot: -1 });
  }
  return { upper: elimination.upper, lower: elimination.lower, leastRemainder: elimination.leastRemainder };
}
