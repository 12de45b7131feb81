import type { Pieces } from "@ichol/model/internal";

/** A vector that keeps less than this of its norm, once its part in the space is removed, adds nothing to the space. */
const dependent = 1e-8;

/** A vector without its zeros, since the motion of one part among many has few other entries. */
export interface SparseVector {
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

export function toSparse(x: Float64Array): SparseVector {
  const indices: number[] = [];
  for (let i = 0; i < x.length; i++) if (x[i] !== 0) indices.push(i);
  return { indices: Int32Array.from(indices), values: Float64Array.from(indices, (i) => x[i]) };
}

export function toDense({ indices, values }: SparseVector, n: number): Float64Array {
  const x = new Float64Array(n);
  for (let k = 0; k < indices.length; k++) x[indices[k]] = values[k];
  return x;
}

/** Removes from x its part along a vector whose norm is 1. */
function removePart({ indices, values }: SparseVector, x: Float64Array): void {
  let part = 0;
  for (let k = 0; k < indices.length; k++) part += values[k] * x[indices[k]];
  for (let k = 0; k < indices.length; k++) x[indices[k]] -= part * values[k];
}

/** ‖x‖₂, with no overflow or underflow on the way. */
export function norm(x: Float64Array): number {
  let [largest, sum] = [0, 0];
  for (let i = 0; i < x.length; i++) sum += x[i] * x[i];
  if (sum > 1e-280 && sum < Infinity) return Math.sqrt(sum);
  for (let i = (sum = 0); i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]));
  for (let i = 0; largest > 0 && i < x.length; i++) sum += (x[i] / largest) ** 2;
  return largest * Math.sqrt(sum);
}

/** The constant on each piece, as a vector of norm 1. */
function constantsOn({ count, pieceOf }: Pieces): SparseVector[] {
  const start = new Int32Array(count + 1);
  for (const piece of pieceOf) if (piece >= 0) start[piece + 1]++;
  for (let piece = 0; piece < count; piece++) start[piece + 1] += start[piece];
  const [indices, values, next] = [new Int32Array(start[count]), new Float64Array(start[count]), start.slice()];
  for (let i = 0; i < pieceOf.length; i++) if (pieceOf[i] >= 0) indices[next[pieceOf[i]]++] = i;
  return Array.from({ length: count }, (_, piece) => {
    const [from, to] = [start[piece], start[piece + 1]];
    return { indices: indices.subarray(from, to), values: values.subarray(from, to).fill((to - from) ** -0.5) };
  });
}

/** Vectors that have no unknown in common with any others, and the unknowns that they have. */
interface Group {
  readonly vectors: SparseVector[];
  readonly indices: number[];
}

/** Gram-Schmidt that compares a vector only with those that it overlaps, directly or through others. */
class Orthonormalizer {
  readonly basis: SparseVector[] = [];
  /** The entries that have been visited. */
  visits = 0;
  private readonly groupOf: (Group | undefined)[];
  private readonly work: Float64Array;

  constructor(n: number) {
    this.groupOf = new Array<Group | undefined>(n).fill(undefined);
    this.work = new Float64Array(n);
  }

  add({ indices, values }: SparseVector): void {
    const { work } = this;
    const [group, size] = [this.join(indices), norm(values)];
    for (let k = 0; k < indices.length; k++) work[indices[k]] = values[k] / size;
    // Twice, for what rounding leaves the first time.
    for (let pass = 0; pass < 2; pass++) for (const v of group.vectors) removePart(v, work);
    for (const v of group.vectors) this.visits += 4 * v.indices.length;
    const kept = Int32Array.from(group.indices.filter((i) => work[i] !== 0));
    const left = new Float64Array(kept.length);
    for (let k = 0; k < kept.length; k++) [left[k], work[kept[k]]] = [work[kept[k]], 0];
    const length = norm(left);
    if (!(length > dependent)) return;
    const v = { indices: kept, values: left.map((value) => value / length) };
    group.vectors.push(v);
    this.basis.push(v);
  }

  /** The one group that these unknowns now belong to. */
  private join(indices: Int32Array): Group {
    const { groupOf } = this;
    let joined: Group = { vectors: [], indices: [] };
    for (const i of indices) {
      const group = groupOf[i] ?? { vectors: [], indices: [i] };
      if (group === joined) continue;
      const [larger, smaller] = group.indices.length > joined.indices.length ? [group, joined] : [joined, group];
      for (const v of smaller.vectors) larger.vectors.push(v);
      for (const j of smaller.indices) {
        larger.indices.push(j);
        groupOf[j] = larger;
      }
      groupOf[i] = joined = larger;
    }
    return joined;
  }
}

/** The known null vectors of a matrix of order n, as an orthonormal basis. */
export class NullSpace {
  private constructor(
    private readonly n: number,
    private readonly basis: readonly SparseVector[],
    /** Whether no two vectors of the basis have an unknown in common. */
    private readonly isDisjoint: boolean,
    /** The null vectors that were left out, since orthogonalizing them would have taken too long. */
    private readonly omitted = 0,
  ) {}

  /** That of the constants on the `floating` pieces. */
  static of(n: number, floating?: Pieces): NullSpace {
    return new NullSpace(n, floating ? constantsOn(floating) : [], true);
  }

  get dimension(): number {
    return this.basis.length;
  }

  /** How many null vectors are known, in the basis or not. */
  get nullity(): number {
    return this.basis.length + this.omitted;
  }

  /**
   * The space that these vectors span together with this one. It is this one if they add nothing. Those that are left after
   * `mostWork` are only counted, so they must be independent.
   */
  with(more: readonly (Float64Array | SparseVector)[], mostWork = Infinity): NullSpace {
    if (more.length === 0) return this;
    const space = this.spanning([...this.basis, ...more.map((v) => ("indices" in v ? v : toSparse(v)))], mostWork);
    return space.dimension > this.dimension ? space : this;
  }

  /** The space of the vectors diag(weights)·v. */
  weighted(weights: Float64Array): NullSpace {
    const scaled = this.basis.map(({ indices, values }) => {
      const products = values.map((value, k) => value * weights[indices[k]]);
      const size = norm(products);
      return { indices, values: products.map((value) => value / size) };
    });
    return this.isDisjoint ? new NullSpace(this.n, scaled, true) : this.spanning(scaled);
  }

  /** Removes from x its part in the space. */
  project(x: Float64Array): void {
    for (const v of this.basis) removePart(v, x);
  }

  /** At most so many vectors of the basis, in full. Those of the most unknowns come first, since they are mechanisms. */
  vectors(count: number): Float64Array[] {
    const widest = this.basis.toSorted((u, v) => v.indices.length - u.indices.length).slice(0, count);
    return widest.map((v) => toDense(v, this.n));
  }

  /** For each unknown, the most that it moves in a null vector of norm 1. */
  freedom(): Float64Array {
    const squares = new Float64Array(this.n);
    for (const { indices, values } of this.basis) {
      for (let k = 0; k < indices.length; k++) squares[indices[k]] += values[k] ** 2;
    }
    return squares.map(Math.sqrt);
  }

  private spanning(vectors: readonly SparseVector[], mostWork = Infinity): NullSpace {
    const process = new Orthonormalizer(this.n);
    let added = 0;
    while (added < vectors.length && process.visits < mostWork) process.add(vectors[added++]);
    return new NullSpace(this.n, process.basis, process.basis.length < 2, vectors.length - added);
  }
}
