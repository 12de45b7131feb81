import type { Block } from "@ichol/wasm/internal";
import { orthonormalize } from "../blocks/orthonormalize.js";
import { diagonalize, diagonalOf, type Small, type SmallPair, times } from "../blocks/small.js";
import { type BlockMap, columnsOf, type Space } from "../blocks/space.js";

export interface RitzPair extends SmallPair {
  /** T·y − θ·y, in terms of the next block. */
  readonly residual: Float64Array;
}

/** The relation T·V = [V W]·H. The columns of S are the locked vectors, then V, then the next block W. */
export class Relation {
  /** The Lanczos vectors start at column `first` of S and end at `size`, and the next block ends at `end`. */
  private readonly first: number;
  private size: number;
  private end: number;
  /** Where the vectors start along which the image of the next block mostly lies. */
  private coupled: number;
  private H: Small = [];
  private readonly space: Space;
  private readonly T: BlockMap;
  private readonly S: Block;
  private readonly scratch: Block;

  /** S begins with `locked` vectors, and then the first block, which is as wide as `scratch`. */
  constructor(space: Space, T: BlockMap, S: Block, locked: number, scratch: Block) {
    this.space = space;
    this.T = T;
    this.S = S;
    this.scratch = scratch;
    this.first = this.size = this.coupled = locked;
    this.end = orthonormalize(space, columnsOf(S, 0, locked + scratch.columns), locked, scratch)[0].length;
  }

  get order(): number {
    return this.H.length;
  }

  /** Whether V spans an invariant subspace. */
  get isExhausted(): boolean {
    return this.end === this.size;
  }

  get isFull(): boolean {
    return 2 * this.end - this.size > this.S.columns;
  }

  /** Takes the next block into V. */
  extend(): void {
    const { space, S, scratch, size, end } = this;
    const extended = columnsOf(S, 0, 2 * end - size);
    this.T(columnsOf(S, size, end), columnsOf(extended, end));
    const coefficients = orthonormalize(space, extended, end, scratch, end - this.coupled);
    this.H.push(...coefficients.map((column) => column.subarray(this.first)));
    [this.coupled, this.size, this.end] = [size, end, coefficients[0].length];
  }

  ritzPairs(): RitzPair[] {
    const belowSquare = this.H.map((column) => column.subarray(this.order));
    // Above its band H has only the rounding errors of T, which would mix every Lanczos vector into a good start.
    const mirrored = this.H.map((_, j) => new Float64Array(j + 1).map((_, i) => this.H[i][j] ?? 0));
    const pairs = diagonalize(mirrored, "diagonalizeByQr");
    return pairs.map((pair) => ({ ...pair, residual: times(belowSquare, pair.vector, this.end - this.size) }));
  }

  /** Writes T·y for each Ritz vector y, which the relation gives with no product. */
  writeImages(pairs: readonly RitzPair[], X: Block): void {
    const images = pairs.map(({ value, vector, residual }) =>
      Float64Array.of(...vector.map((y) => value * y), ...residual),
    );
    this.space.combine(columnsOf(this.S, this.first, this.end), images, X);
  }

  /** Replaces V by the Ritz vectors of these pairs, and returns them. */
  restart(pairs: readonly RitzPair[]): Block {
    const { space, S, first, size, end } = this;
    const kept = columnsOf(S, first, first + pairs.length);
    space.combine(
      columnsOf(S, first, size),
      pairs.map(({ vector }) => vector),
      kept,
    );
    space.copy(columnsOf(S, size, end), columnsOf(S, first + pairs.length));
    this.H = diagonalOf(pairs.map(({ value }) => value)).map((column, j) =>
      Float64Array.of(...column, ...pairs[j].residual),
    );
    [this.coupled, this.size, this.end] = [first, first + pairs.length, first + pairs.length + end - size];
    return kept;
  }
}
