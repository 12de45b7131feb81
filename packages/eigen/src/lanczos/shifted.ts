// By Sylvester's law, K − σM gains a negative pivot each time that σ passes an eigenvalue.
import type { Inertia } from "@ichol/core";
import { analyzeLdl, type LdlAnalysis, type LdlFactor } from "@ichol/ldl";
import { release, type Workspace } from "@ichol/wasm/internal";
import { bindInverse } from "../blocks/pencil-space.js";
import type { BlockMap } from "../blocks/space.js";
import { hasDiagonalMass, shiftedMatrix } from "../pencil/pencil.js";
import type { MatrixSearch } from "../search.js";

/** The shift below which no eigenvalue of a semidefinite K lies, even with rounding, as a fraction of the typical size. */
export const leastOffset = 1e-10;

/** A multiple of the typical size that no model is likely to have as an eigenvalue. */
const arbitrary = -Math.PI / 4;

/** An eigenvalue beyond this many times the largest ratio of stiffness to mass is taken as infinite. */
const beyondAll = -1e9;

/** The null vectors that are looked at for a message. */
const mostNullVectors = 20;

/** Factors K − σM for one σ after another, with one analysis, and keeps only the latest factor. */
export class ShiftedFactors {
  readonly analysis: LdlAnalysis;
  /** Some null vectors of both K and M, once a factor has shown that there are any. */
  undetermined: Float64Array[] = [];
  private readonly search: MatrixSearch;
  private readonly firstShift: number;
  /** The latest shift, and its factor. */
  private shift: number;
  private factor?: LdlFactor;
  private readonly inertias = new Map<number, Inertia>();
  /** The zero pivots that every shift has. */
  private sharedNullity?: number;

  constructor(search: MatrixSearch, firstShift: number) {
    this.search = search;
    this.firstShift = this.shift = firstShift;
    this.analysis = analyzeLdl(shiftedMatrix(search.pencil, firstShift), {
      maxMemory: search.settings.maxMemory,
    });
    search.space.workspace.defer(() => this.release());
  }

  get fits(): boolean {
    return this.analysis.bytes <= this.search.settings.maxMemory;
  }

  /** Whether σ is no eigenvalue. K − σM may still be singular, by motions that have neither stiffness nor mass. */
  isRegular(shift: number): boolean {
    const { zero } = this.inertiaAt(shift);
    if (zero === 0) this.sharedNullity = 0;
    if (this.sharedNullity === undefined) {
      const factor = this.factorAt(arbitrary * this.search.pencil.typical);
      this.sharedNullity = Math.min(zero, factor.inertia.zero);
      this.undetermined = factor.nullVectors({ count: mostNullVectors });
    }
    return zero <= this.sharedNullity;
  }

  /** Whether no eigenvalue lies below σ. Multipliers, and other directions with no mass, have negative pivots at any σ. */
  isBelowAll(shift: number): boolean {
    const { pencil } = this.search;
    const { negative, zero } = this.inertiaAt(shift);
    if (negative <= Math.max(this.uncoupledMultipliers() - zero, 0)) return true;
    if (hasDiagonalMass(pencil)) return false;
    const ratio = pencil.mass.reduce(
      (most, mass, i) => (mass > 0 ? Math.max(most, pencil.rowSums[i] / mass) : most),
      pencil.typical,
    );
    return negative <= this.inertiaAt(beyondAll * ratio).negative;
  }

  /** The number of eigenvalues between two shifts, or nothing if one of them is an eigenvalue. */
  countBetween(low: number, high: number): number | undefined {
    const isLowest = [...this.inertias].some(([shift, { negative, zero }]) => negative + zero === 0 && low < shift);
    if (!(isLowest || this.isRegular(low)) || !this.isRegular(high)) return undefined;
    return this.inertiaAt(high).negative - (isLowest ? 0 : this.inertiaAt(low).negative);
  }

  inertiaAt(shift: number): Inertia {
    return this.inertias.get(shift) ?? this.factorAt(shift).inertia;
  }

  nullVectorsAt(shift: number): Float64Array[] {
    return this.factorAt(shift).nullVectors({ count: mostNullVectors });
  }

  /** Y ← (K − σM)⁻¹·X. It is valid until the next factor is made. */
  bindSolve(workspace: Workspace, shift: number): BlockMap {
    return bindInverse(workspace, this.factorAt(shift), this.search.pencil.n);
  }

  private factorAt(shift: number): LdlFactor {
    if (this.factor && this.shift === shift) return this.factor;
    this.release();
    this.shift = shift;
    const factor = this.analysis.factor(
      {},
      shift === this.firstShift ? undefined : shiftedMatrix(this.search.pencil, shift),
    );
    this.factor = factor;
    this.inertias.set(shift, factor.inertia);
    return factor;
  }

  private release(): void {
    if (this.factor) release(this.factor);
    this.factor = undefined;
  }

  /** The multipliers, if none is coupled to another. Each then has a pivot that is negative or zero. */
  private uncoupledMultipliers(): number {
    const { K, multipliers } = this.search.pencil;
    const isMultiplier = new Set(multipliers);
    for (const j of multipliers) {
      for (let k = K.columnStart[j] + 1; k < K.columnStart[j + 1]; k++) {
        if (K.values[k] !== 0 && isMultiplier.has(K.rowIndex[k])) return 0;
      }
    }
    return multipliers.length;
  }
}
