// Which pivots are zeros that rounding has moved. Pivot k is vᵀ·A·v for v = L⁻ᵀ·eₖ, and rounding changes A by about
// ε·|L|·|D|·|Lᵀ|. With z the diagonal of that product, the pivot's error is about ε·Σᵢ zᵢ·vᵢ², however many rows gather
// in it. For a random g, that sum is the mean square of entry k of L⁻¹·diag(√z)·g, so one sweep estimates it for all k.
import { Supernodes } from "@ichol/factor/assembly";
import { Doubles, sumLanes } from "@ichol/wasm/assembly";
import { isComplex, isZero, magnitude, times, zero } from "./scalars";

/** The doubles in a row of the random vectors. */
const probes = 8;

/** A pivot of at most this fraction of Σᵢ zᵢ·vᵢ² is zero. It allows for the error of the estimate. */
const roundingError = 2e-15;

/** A pivot above this fraction of its row's size is never taken for zero, since that would change the matrix. */
const largestZero = 1e-5;

/** A factor whose rank is to be found. */
@unmanaged
export class Rank {
  n: i32;
  complex: bool;
  L: Supernodes;
  /** The diagonal of D, and then its subdiagonal. */
  pivots: usize;
  /** In pivot order: the size of the entries around each diagonal of the scaled matrix. */
  size: Doubles;
}

/** A number from −√3 to √3 that looks random, and so has variance 1. @inline */
function randomAt(index: i32): f64 {
  let bits = ((index + 1) as u32) * 0x9e3779b1;
  bits = (bits ^ (bits >> 15)) * 0x85ebca6b;
  bits = (bits ^ (bits >> 13)) * 0xc2b2ae35;
  return ((bits ^ (bits >> 16)) as i32 as f64) * (1.7320508 / 2147483648.0);
}

/** The size of row k of D. @inline */
function pivotSize<Numbers>(n: i32, pivots: Numbers, k: i32): f64 {
  return magnitude(pivots[k]) + magnitude(pivots[n + k]) + (k > 0 ? magnitude(pivots[n + k - 1]) : 0);
}

/** Whether a pivot is small enough to be taken for zero, and is not zero already. */
export function hasSuspect<Numbers>(R: Rank): bool {
  for (let k = R.n - 1; k >= 0; k--) {
    const pivot = pivotSize(R.n, changetype<Numbers>(R.pivots), k);
    if (pivot > 0 && pivot <= largestZero * R.size[k]) return true;
  }
  return false;
}

/** @inline */
function product<Numbers>(l: valueof<Numbers>, y: v128): v128 {
  if (isComplex<Numbers>()) return times<v128>(y, l);
  else return f64x2.mul(y, f64x2.splat(l));
}

// prettier-ignore
/**
 * The sweep for supernodes `from` … `to` − 1. `error` starts as the size of each row of the scaled matrix, gathers z, and
 * ends as Σᵢ zᵢ·vᵢ². Y starts as `probes`·n zeros.
 */
export function estimateErrors<Numbers>(from: i32, to: i32, R: Rank, Y: Doubles, error: Doubles): void {
  const n = R.n, L = R.L, pivots = changetype<Numbers>(R.pivots);
  for (let s = from; s < to; s++) {
    const node = L.at(s), first = node.first, width = node.width, height = width + node.depth, rows = L.rowsOf(node);
    for (let j = 0, column = L.blockOf<Numbers>(node); j < width; j++, column = column.from(height)) {
      const k = first + j, y = Y.from(probes * k), pivot = pivotSize(n, pivots, k);
      const root = sqrt(error[k] + pivot);
      for (let c = 0; c < probes; c++) y[c] += root * randomAt(probes * k + c);
      const y0 = y.pair(0), y1 = y.pair(2), y2 = y.pair(4), y3 = y.pair(6);
      const squares = f64x2.add(f64x2.mul(y0, y0), f64x2.mul(y1, y1));
      error[k] = sumLanes(f64x2.add(squares, f64x2.add(f64x2.mul(y2, y2), f64x2.mul(y3, y3)))) / probes;
      for (let i = j + 1; i < height; i++) {
        const row = i < width ? first + i : rows[i - width], l = column[i], x = Y.from(probes * row);
        error[row] += pivot * magnitude(l) * magnitude(l);
        x.setPair(0, f64x2.sub(x.pair(0), product<Numbers>(l, y0)));
        x.setPair(2, f64x2.sub(x.pair(2), product<Numbers>(l, y1)));
        x.setPair(4, f64x2.sub(x.pair(4), product<Numbers>(l, y2)));
        x.setPair(6, f64x2.sub(x.pair(6), product<Numbers>(l, y3)));
      }
    }
  }
}

/** Sets the pivots to zero that are no larger than their errors. A 2 × 2 pivot goes or stays as a whole. */
export function clearZeros<Numbers>(R: Rank, error: Doubles): void {
  const n = R.n;
  const size = R.size;
  const pivots = changetype<Numbers>(R.pivots);
  for (let k = 0; k < n; k++) {
    const next = isZero(pivots[n + k]) ? k : k + 1;
    const first = min(roundingError * error[k], largestZero * size[k]);
    const second = min(roundingError * error[next], largestZero * size[next]);
    const isRounding =
      magnitude(pivots[k]) <= first &&
      magnitude(pivots[next]) <= second &&
      magnitude(pivots[n + k]) <= sqrt(first) * sqrt(second);
    if (isRounding) pivots[k] = pivots[next] = pivots[n + k] = zero<valueof<Numbers>>();
    k = next;
  }
}
