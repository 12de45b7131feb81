// Lanczos on (K − σM)⁻¹·M. The inertia of K − σM at a second shift says whether any eigenvalue is missing.
import type { Block, Workspace } from "@ichol/wasm/internal";
import type { BlockMap } from "../blocks/space.js";
import { tooManyWanted } from "../pencil/pencil.js";
import type { Finding, MatrixSearch, MeasuredPair } from "../search.js";
import { runRounds } from "./rounds.js";
import { leastOffset, type ShiftedFactors } from "./shifted.js";
import type { Change, Transformation } from "./transformation.js";

/** The times that the shift may move. */
const mostMoves = 8;

/**
 * A single vector needs half the solves of a block, but may miss copies of a multiple eigenvalue. A block is used once
 * that has happened, and from the start where a factorization has so many operations an entry that a miss is dear.
 */
const blockWidth = 4;
const dearFactor = 1000;

export const nothingFound: Finding = {
  method: "lanczos",
  preconditioner: "cholesky",
  status: "breakdown",
  confirmed: false,
  pairs: [],
  vectors: [],
};

/** Where to look for a shift: below `from`, at first by `offset`. */
export interface Start {
  readonly from: number;
  readonly offset: number;
}

/** Just below `near`, or below the lowest eigenvalue as far as the diagonal and any `estimates` of the values tell. */
export function startOf({ pencil, settings: { near } }: MatrixSearch, estimates: readonly MeasuredPair[] = []): Start {
  const { K, mass, rowSums, typical } = pencil;
  if (near !== undefined) return { from: near, offset: leastOffset * Math.max(typical, Math.abs(near)) };
  const start = { from: 0, offset: leastOffset * typical };
  const [lowest] = estimates;
  if (lowest?.value < -start.offset) {
    return { from: lowest.value, offset: Math.max(-lowest.value * lowest.residual, 1e3 * lowest.noise, start.offset) };
  }
  for (let i = 0; i < K.n; i++) {
    const diagonal = K.values[K.columnStart[i]];
    if (!(mass[i] > 0 && diagonal <= 0)) continue;
    start.from = Math.min(start.from, diagonal / mass[i]);
    start.offset = Math.max(start.offset, (1.01 * rowSums[i] + diagonal) / mass[i]);
  }
  return start;
}

/** A shift that is no eigenvalue, and that with no `near` lies below them all. */
function findShift(
  { settings: { near } }: MatrixSearch,
  factors: ShiftedFactors,
  { from, offset }: Start,
): number | undefined {
  for (let tries = 0; tries < 27; tries++, offset *= 30) {
    const shift = from - offset;
    if (factors.isRegular(shift) && (near !== undefined || factors.isBelowAll(shift))) return shift;
  }
  return undefined;
}

export class ShiftInvert implements Transformation {
  shift: number;
  count: number;
  readonly reach: number = Infinity;
  readonly widths: Transformation["widths"];
  protected readonly search: MatrixSearch;
  protected readonly factors: ShiftedFactors;
  protected moves = 0;
  /** The point from which distances are measured. */
  private readonly target: number;
  private readonly start?: Start;

  constructor(search: MatrixSearch, factors: ShiftedFactors, shift: number, start?: Start) {
    this.search = search;
    this.factors = factors;
    this.shift = shift;
    this.start = start;
    this.count = search.settings.count;
    this.target = search.settings.near ?? shift;
    const { flops, entries } = factors.analysis;
    this.widths = [flops > dearFactor * entries ? blockWidth : 1, blockWidth];
  }

  readonly distance = (value: number): number => Math.abs(value - this.target);

  bind(workspace: Workspace, width: number): BlockMap {
    const { space } = this.search;
    const [solve, scratch] = [this.factors.bindSolve(workspace, this.shift), space.create(workspace, width)];
    return (X, Y) => solve(space.timesM(X, scratch), Y);
  }

  /** Moves nearer to the Ritz values if they lie in a cluster that is far to one side, where they converge slowly. */
  propose(values: readonly number[], error: number): Change | undefined {
    const offsets = values.map((value) => value - this.shift);
    const [nearest, spread] = [offsets[0], Math.max(...offsets) - Math.min(...offsets)];
    if (this.moves >= mostMoves || error <= 1e-4 || !(Math.abs(nearest) > 4 * spread)) return undefined;
    return (found) => this.moveBy(nearest - Math.sign(nearest) * spread, found);
  }

  runOut(found: readonly MeasuredPair[]): boolean {
    if (found.length < this.count) throw tooManyWanted(this.count, found.length, this.search.pencil);
    return false;
  }

  /** An eigenvalue almost at the shift spoils the solves for the others, so the shift moves off. */
  retreat(setbacks: number): void {
    const { search, factors, start } = this;
    if (this.moves > 0 || !start || start.offset > 1e-3 * search.pencil.typical) return;
    this.shift = findShift(search, factors, { ...start, offset: start.offset * 300 ** setbacks }) ?? this.shift;
  }

  countMissing(pairs: readonly MeasuredPair[], _vectors: Block, setbacks: number): number | undefined {
    for (let caution = 10 ** setbacks; caution <= 1e4; caution *= 10) {
      const radius = this.radiusOf(pairs, caution);
      const from = this.search.settings.near === undefined ? this.target : this.target - radius;
      const missing = radius > 0 ? this.missingBetween(pairs, from, this.target + radius) : 0;
      if (missing !== undefined && missing >= 0) return missing;
    }
    return undefined;
  }

  /** The eigenvalues between two points that are not among `pairs`, or nothing if a point is one. */
  protected missingBetween(pairs: readonly MeasuredPair[], from: number, to: number): number | undefined {
    const [low, high] = [Math.min(from, to), Math.max(from, to)];
    const count = this.factors.countBetween(low, high);
    return count === undefined ? undefined : count - pairs.filter(({ value }) => low < value && value < high).length;
  }

  /** Just short of the farthest pair, so it does not matter how often that one occurs. A `caution` above 1 stays further away. */
  private radiusOf(pairs: readonly MeasuredPair[], caution: number): number {
    const { rtol, near = 0 } = this.search.settings;
    let radius = Math.max(0, ...pairs.map(({ value }) => Math.abs(value - this.target)));
    for (const { value, noise } of [...pairs].reverse()) {
      const size = Math.max(Math.abs(value), Math.abs(near));
      const margin = caution * Math.max(Math.min(rtol, 1e-4) * size, 30 * noise, 8 * Number.EPSILON * radius);
      const distance = Math.abs(value - this.target);
      if (distance + margin > radius) radius = Math.min(radius, distance - margin);
    }
    return radius;
  }

  /** Moves the shift by as much of a step as it can without passing an eigenvalue that has not been found. */
  private moveBy(step: number, found: readonly MeasuredPair[]): void {
    const shift = [1, 0.9, 0.5]
      .map((fraction) => this.shift + fraction * step)
      .find((next) => this.missingBetween(found, this.shift, next) === 0 && this.factors.isRegular(next));
    this.moves = shift === undefined ? mostMoves : this.moves + 1;
    this.shift = shift ?? this.shift;
  }
}

/** The eigenpairs by shift-and-invert Lanczos. */
export function shiftInvert(search: MatrixSearch, factors: ShiftedFactors, start: Start): Finding {
  const shift = findShift(search, factors, start);
  if (shift === undefined) return nothingFound;
  const found = runRounds(search, new ShiftInvert(search, factors, shift, start));
  return { ...nothingFound, ...found, confirmed: found.status === "converged", undetermined: factors.undetermined };
}
