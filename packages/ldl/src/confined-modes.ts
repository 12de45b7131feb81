// Pivot k stands for the vector v = L⁻ᵀ·eₖ, which is 1 in row k and has vᵀ·A·v = dₖ. If v is a null vector that is far
// larger in another row, rounding errors reach the pivot multiplied by v² there. The pivot then does not look like zero,
// or else the solution that is zero in row k is inaccurate. Both are mended by eliminating that other row last.
import { seededRandom } from "@ichol/core/internal";
import { type Address, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { type Operand, partsOf } from "./elimination.js";
import type { Packed } from "./packing.js";
import { type PlainSweeps, sweepsOf } from "./rank.js";
import type { Scaled } from "./scaling.js";

/** A pivot above this fraction of an estimate of vᵀ·v is not looked at. It allows for a very poor estimate. */
const suspectPivot = 1e-8;
/** A pivot of at most this fraction of vᵀ·v belongs to a null vector. */
const nullPivot = 1e-14;
/** Each pivot that is looked at costs a sweep. */
export const mostSuspects = 8;
/** A null vector may be this much larger elsewhere than in the row of its pivot, and lose a digit for it. */
const largestRatio = 10;
/** A vector is confined if vᵀ·v is at most so many times its largest square. The motions of a large solid are not. */
const mostRows = 100;

export interface ConfinedMode {
  /** The row of A where it is largest. */
  readonly row: number;
  /** Its size there, over that in the row of its pivot. */
  readonly ratio: number;
}

/** The squared magnitude of number k, among numbers of so many parts. */
function square(numbers: Float64Array, parts: number, k: number): number {
  const real = numbers[parts * k];
  const imaginary = parts === 1 ? 0 : numbers[2 * k + 1];
  return real * real + imaginary * imaginary;
}

/** The vectors of a factor's pivots, measured in units in which every row has size 1. */
class PivotVectors {
  private readonly workspace: Workspace;
  private readonly packed: Packed;
  private readonly n: number;
  private readonly parts: number;
  private readonly sweeps: PlainSweeps;
  /** In pivot order. Absent if they are all 1. */
  private readonly sizes?: Float64Array;
  private readonly x: Address;

  constructor(workspace: Workspace, A: Operand, packed: Packed, { sizes }: Scaled) {
    this.workspace = workspace;
    this.packed = packed;
    this.n = A.n;
    this.parts = partsOf(A);
    this.sweeps = sweepsOf(workspace, A, packed);
    this.sizes = sizes && Float64Array.from(workspace.i32(packed.permutation, A.n), (i) => sizes[i]);
    this.x = workspace.doubles(this.parts * A.n, 0);
  }

  /** The pivots that may belong to null vectors, likeliest first. Row k of L⁻¹·r is v·r, so one sweep estimates all. */
  suspects(): number[] {
    const { workspace, n, parts, sizes } = this;
    const [r, random] = [workspace.f64(this.x, parts * n), seededRandom(1)];
    for (let k = 0; k < n; k++) r[parts * k] = (4 * random() - 2) * (sizes ? Math.sqrt(sizes[k]) : 1);
    this.sweeps.forward(this.x);
    const [y, D] = [workspace.f64(this.x, parts * n), this.pivots()];
    const found: { k: number; share: number }[] = [];
    for (let k = 0; k < n; k++) {
      const share = this.pivotSize(D, k) / square(y, parts, k);
      if (share <= suspectPivot) found.push({ k, share });
    }
    return found.sort((a, b) => a.share - b.share).map(({ k }) => k);
  }

  /** The vector of pivot k, if it is a null vector. */
  nullVector(k: number): (ConfinedMode & { readonly isConfined: boolean }) | undefined {
    const { workspace, n, parts, sizes } = this;
    workspace.f64(this.x, parts * n).fill(0)[parts * k] = 1;
    this.sweeps.backward(this.x);
    const v = workspace.f64(this.x, parts * n);
    let [sum, largest, place] = [0, 0, k];
    for (let i = 0; i <= k; i++) {
      const term = square(v, parts, i) * (sizes?.[i] ?? 1);
      sum += term;
      if (term > largest) [largest, place] = [term, i];
    }
    const ratio = Math.sqrt(largest / (sizes?.[k] ?? 1));
    if (!(this.pivotSize(this.pivots(), k) <= nullPivot * sum)) return undefined;
    return { row: workspace.i32(this.packed.permutation, n)[place], ratio, isConfined: sum <= mostRows * largest };
  }

  private pivots(): Float64Array {
    return this.workspace.f64(this.packed.pivots, 2 * this.parts * this.n);
  }

  /** The length of row k of D. */
  private pivotSize(D: Float64Array, k: number): number {
    const { n, parts } = this;
    return Math.sqrt(square(D, parts, k) + square(D, parts, n + k) + (k > 0 ? square(D, parts, n + k - 1) : 0));
  }
}

/** The confined null vectors that the order of the pivots shows badly. For most matrices it takes one forward sweep. */
export function findConfinedModes(A: Operand, packed: Packed, scaled: Scaled): ConfinedMode[] {
  return withWorkspace((workspace) => {
    const vectors = new PivotVectors(workspace, A, packed, scaled);
    const modes: ConfinedMode[] = [];
    for (const k of vectors.suspects().slice(0, mostSuspects)) {
      const vector = vectors.nullVector(k);
      if (!vector) break; // The others are less likely still.
      if (vector.isConfined && vector.ratio > largestRatio) modes.push(vector);
    }
    return modes;
  });
}
