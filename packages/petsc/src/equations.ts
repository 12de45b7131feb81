// The measures that the stopping rules need, in plain JavaScript, since the matrix may not fit WebAssembly. docs/accuracy.md
// has the formulas. With s = 1/√|diag A|, Â = diag(s)·A·diag(s) and x̂ = x/s are the system at a unit diagonal.
import { isNullByCancellation, norm } from "@ichol/accuracy/internal";
import { IcholError, type SymmetricMatrix } from "@ichol/core";
import { notFiniteEntry } from "@ichol/sparse/internal";

/** The sizes of a vector: ‖x‖∞, and ‖x̂‖∞ without the rows that have a penalty or no coupling. */
type Sizes = readonly [plain: number, scaled: number];

export interface Residual {
  /** ‖b − A·x‖₂. */
  readonly norm: number;
  /** The size that rounding x to doubles gives to that norm. */
  readonly rounding: number;
  readonly backwardError: number;
  /** The backward error among the rows whose residual exceeds `atol`. */
  readonly beyondAtol: number;
}

/** What the refinement asks of a matrix. `Equations` explains the members. */
export type Measures = Pick<Equations, "roots" | "residual" | "relativeSize"> &
  Partial<Pick<Equations, "isNullVector">>;

function checkEntries({ n, columnStart, rowIndex, values }: SymmetricMatrix): void {
  for (let j = 0; j < n; j++) {
    const [first, end] = [columnStart[j], columnStart[j + 1]];
    let isSound = first < end && rowIndex[first] === j && rowIndex[end - 1] < n;
    for (let k = first; k < end && isSound; k++) {
      isSound = k === first || rowIndex[k - 1] < rowIndex[k];
      if (!Number.isFinite(values[k])) throw notFiniteEntry(rowIndex[k], j, values[k], `values[${k}]`);
    }
    if (isSound) continue;
    const message = `"A" has rows in column ${j + 1} (index ${j}) that do not ascend from the diagonal to n.`;
    throw new IcholError("invalid-argument", message, { argument: "A" });
  }
}

/** Visits each entry beside the diagonal, in both triangles, with its magnitude. */
function forEachCoupling(A: SymmetricMatrix, visit: (i: number, j: number, size: number) => void): void {
  const { n, columnStart, rowIndex, values } = A;
  for (let j = 0; j < n; j++) {
    for (let k = columnStart[j] + 1; k < columnStart[j + 1]; k++) {
      visit(rowIndex[k], j, Math.abs(values[k]));
      visit(j, rowIndex[k], Math.abs(values[k]));
    }
  }
}

/** √|aᵢᵢ|. A zero gives way to the largest aᵢⱼ²/aⱼⱼ, where the largest entry of row j stands for a zero aⱼⱼ. */
function rootsOf(A: SymmetricMatrix, diagonal: Float64Array): Float64Array {
  if (!diagonal.includes(0)) return diagonal.map(Math.sqrt);
  const [pivots, schur] = [diagonal.slice(), new Float64Array(A.n)];
  forEachCoupling(A, (i, _, size) => (pivots[i] = diagonal[i] || Math.max(pivots[i], size)));
  forEachCoupling(A, (i, j, size) => (schur[i] = Math.max(schur[i], size && size * (size / pivots[j]))));
  return diagonal.map((entry, i) => Math.sqrt(entry || (schur[i] > 0 && schur[i] < Infinity ? schur[i] : 1)));
}

/** The equations of a matrix, with their scales. */
export class Equations {
  /** √|diag A|. */
  readonly roots: Float64Array;
  readonly A: SymmetricMatrix;
  /** ‖Aᵢ‖₁. */
  private readonly rowNorms: Float64Array;
  /** The sum of |Â|'s entries beside the diagonal, in each row. */
  private readonly couplings: Float64Array;

  constructor(A: SymmetricMatrix) {
    checkEntries(A);
    const rowNorms = (this.rowNorms = new Float64Array(A.n).map((_, i) => Math.abs(A.values[A.columnStart[i]])));
    const roots = (this.roots = rootsOf(A, rowNorms));
    const couplings = (this.couplings = new Float64Array(A.n));
    forEachCoupling(A, (i, j, size) => {
      rowNorms[i] += size;
      couplings[i] += size / roots[i] / roots[j];
    });
    this.A = A;
  }

  /**
   * Measures b − A·x, and leaves in r what a correction of x should remove. That is all of it but the rounding errors
   * of the rows with a penalty, which can be far larger than the rest.
   */
  residual(x: Float64Array, b: Float64Array, r: Float64Array, atol: number): Residual {
    const { n, columnStart, rowIndex, values } = this.A;
    r.set(b);
    for (let j = 0; j < n; j++) {
      let sum = values[columnStart[j]] * x[j];
      for (let k = columnStart[j] + 1; k < columnStart[j + 1]; k++) {
        sum += values[k] * x[rowIndex[k]];
        r[rowIndex[k]] -= values[k] * x[j];
      }
      r[j] -= sum;
    }
    const measured = {
      norm: norm(r),
      rounding: (Number.EPSILON / 2) * norm(this.terms(x)),
      backwardError: 0,
      beyondAtol: 0,
    };
    const [size, scaledSize] = this.sizesOf(x);
    for (let i = 0; i < n; i++) {
      const [root, error] = [this.roots[i], Math.abs(r[i])];
      const [own, spread] = [root * Math.abs(x[i]), (1 + this.couplings[i]) * scaledSize];
      const scale = Math.min(this.rowNorms[i] * size, root * Math.max(own, spread)) + Math.abs(b[i]);
      const ratio = error === 0 ? 0 : Math.min(error / scale, 1);
      measured.backwardError = Math.max(measured.backwardError, ratio);
      if (error > atol) measured.beyondAtol = Math.max(measured.beyondAtol, ratio);
      if (own > 1e3 * spread && error <= 4 * Number.EPSILON * root * own) r[i] = 0;
    }
    return measured;
  }

  /** The size of a correction beside that of x, as given or at a unit diagonal, whichever is more. */
  relativeSize(correction: Float64Array, x: Float64Array): number {
    const sizes = this.sizesOf(x);
    return Math.max(...this.sizesOf(correction).map((size, k) => (sizes[k] > 0 ? size / sizes[k] : 0)));
  }

  isNullVector(v: Float64Array): boolean {
    const [product, terms] = [new Float64Array(v.length), this.terms(v)];
    const { norm: size, backwardError: rows } = this.residual(v, new Float64Array(v.length), product, 0);
    const energy = Math.abs(v.reduce((sum, value, i) => sum + value * product[i], 0));
    const total = v.reduce((sum, value, i) => sum + Math.abs(value) * terms[i], 0);
    return isNullByCancellation({ product: size && size / norm(terms), energy: energy && energy / total, rows });
  }

  /** |A|·|x|. */
  private terms(x: Float64Array): Float64Array {
    const { columnStart, values } = this.A;
    const terms = x.map((value, i) => Math.abs(values[columnStart[i]] * value));
    forEachCoupling(this.A, (i, j, size) => (terms[i] += size * Math.abs(x[j])));
    return terms;
  }

  private sizesOf(x: Float64Array): Sizes {
    let [plain, scaled] = [0, 0];
    for (let i = 0; i < x.length; i++) {
      plain = Math.max(plain, Math.abs(x[i]));
      scaled = Math.max(scaled, Math.abs(x[i]) * this.roots[i] * Math.min(1, 16 * this.couplings[i]));
    }
    return [plain, scaled];
  }
}
