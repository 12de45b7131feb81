// The steps around `estimatePivotErrors`, for a D with 2 × 2 blocks in either arithmetic.
import { Supernodes } from "@ichol/factor/assembly";
import { Doubles } from "@ichol/wasm/assembly";
import { isZero, magnitude, zero } from "./scalars";

/** A factor whose rank is to be found. */
@unmanaged
export class Rank {
  /** A pivot above this fraction of its row's size is not zero. */
  largestZero: f64;
  /** What `measurePivots` finds: the least pivot that is not zero, over its row's size, and the number that are. */
  smallest: f64;
  nullity: i32;
  n: i32;
  complex: bool;
  L: Supernodes;
  /** The diagonal of D, and then its subdiagonal. */
  pivots: usize;
  /** In pivot order: the size of the entries around each diagonal of the scaled matrix. */
  size: Doubles;
}

/** The size of row k of D. @inline */
function pivotSize<Numbers>(R: Rank, k: i32): f64 {
  const e = changetype<Numbers>(R.pivots).from(R.n);
  return magnitude(changetype<Numbers>(R.pivots)[k]) + magnitude(e[k]) + (k > 0 ? magnitude(e[k - 1]) : 0);
}

export function findSmallest<Numbers>(R: Rank): void {
  let smallest = Infinity;
  let nullity = 0;
  for (let k = 0; k < R.n; k++) {
    const pivot = pivotSize<Numbers>(R, k);
    if (pivot === 0) nullity++;
    else if (pivot < smallest * R.size[k]) smallest = pivot / R.size[k];
  }
  R.smallest = smallest;
  R.nullity = nullity;
}

/** Adds to z what supernodes `from` … `to` − 1 give to the diagonal of |L|·|D|·|Lᵀ|. */
export function addGrowth<Numbers>(from: i32, to: i32, R: Rank, z: Doubles): void {
  for (let s = from; s < to; s++) {
    const node = R.L.at(s);
    const width = node.width;
    const depth = node.depth;
    const rows = R.L.rowsOf(node);
    const own = z.from(node.first);
    for (let j = 0, l = R.L.blockOf<Numbers>(node); j < width; j++, l = l.from(width + depth)) {
      const pivot = pivotSize<Numbers>(R, node.first + j);
      own[j] += pivot;
      for (let i = j + 1; i < width; i++) own[i] += pivot * magnitude(l[i]) * magnitude(l[i]);
      for (let i = 0; i < depth; i++) z[rows[i]] += pivot * magnitude(l[width + i]) * magnitude(l[width + i]);
    }
  }
}

/** Sets the pivots to zero that are no larger than their errors. A 2 × 2 pivot goes or stays as a whole. */
export function clearZeros<Numbers>(R: Rank, error: Doubles): void {
  const d = changetype<Numbers>(R.pivots);
  const e = d.from(R.n);
  for (let k = 0; k < R.n; k++) {
    const next = isZero(e[k]) ? k : k + 1;
    const first = min(error[k], R.largestZero * R.size[k]);
    const second = min(error[next], R.largestZero * R.size[next]);
    if (magnitude(d[k]) <= first && magnitude(d[next]) <= second && magnitude(e[k]) <= sqrt(first) * sqrt(second)) {
      d[k] = d[next] = e[k] = zero<valueof<Numbers>>();
    }
    k = next;
  }
}
