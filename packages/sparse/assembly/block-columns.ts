// A symmetric matrix in square blocks, and the two products with a run of one column's blocks that all work on it is
// made of. Callers pass `size` as a constant, so that only its own branch is compiled into their loops.
import { Doubles, Ints, sumLanes } from "@ichol/wasm/assembly";
import { plus } from "./pairs";

/** The record of src/block-matrix.ts. Each block is stored by columns. */
@unmanaged
export class BlockMatrix {
  nodes: i32;
  size: i32;
  /** The blocks below the diagonal, by columns, with ascending rows. */
  start: Ints;
  index: Ints;
  values: Doubles;
  /** The whole diagonal blocks. */
  diagonal: Doubles;
}

/** The sums of the lanes of a and of b. @inline */
function sumBoth(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

/** Two lanes whose sum is the product of six numbers with (x0, x1, x2). @inline */
function dotSix(a: Doubles, x0: v128, x1: v128, x2: v128): v128 {
  return plus(plus(f64x2.mul(a.pair(0), x0), a.pair(2), x1), a.pair(4), x2);
}

/** Two rows of three columns of a block of 6, times (x0, x1, x2). @inline */
function combineThree(a: Doubles, x0: v128, x1: v128, x2: v128): v128 {
  return plus(plus(f64x2.mul(a.pair(0), x0), a.pair(6), x1), a.pair(12), x2);
}

/** x·y, for short vectors. @inline */
export function shortDot(length: i32, x: Doubles, y: Doubles): f64 {
  if (length === 1) return x[0] * y[0];
  if (length === 2) return x[0] * y[0] + x[1] * y[1];
  if (length === 3) return x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
  if (length === 6) return sumLanes(dotSix(x, y.pair(0), y.pair(2), y.pair(4)));
  let sum = 0.0;
  for (let c = 0; c < length; c++) sum += x[c] * y[c];
  return sum;
}

/** y ← y + a·x, for short vectors. @inline */
export function shortAxpy(length: i32, a: f64, x: Doubles, y: Doubles): void {
  if (length === 2 || length === 3 || length === 6) {
    const both = f64x2.splat(a);
    y.setPair(0, plus(y.pair(0), both, x.pair(0)));
    if (length === 3) y[2] += a * x[2];
    if (length === 6) y.setPair(2, plus(y.pair(2), both, x.pair(2)));
    if (length === 6) y.setPair(4, plus(y.pair(4), both, x.pair(4)));
  } else {
    for (let c = 0; c < length; c++) y[c] += a * x[c];
  }
}

/** y ← 0, for a short vector. @inline */
export function shortClear(length: i32, y: Doubles): void {
  if (length === 2 || length === 3 || length === 6) {
    y.setPair(0, f64x2.splat(0));
    if (length === 3) y[2] = 0;
    if (length === 6) y.setPair(2, f64x2.splat(0));
    if (length === 6) y.setPair(4, f64x2.splat(0));
  } else {
    for (let c = 0; c < length; c++) y[c] = 0;
  }
}

/** y ← B·x for one block, where y is not x. @inline */
export function multiplyBlock(size: i32, B: Doubles, x: Doubles, y: Doubles): void {
  if (size === 1) {
    y[0] = B[0] * x[0];
  } else if (size === 2) {
    y.setPair(0, plus(f64x2.mul(B.pair(0), x.splat(0)), B.pair(2), x.splat(1)));
  } else if (size === 3) {
    const last = B[2] * x[0] + B[5] * x[1] + B[8] * x[2];
    y.setPair(0, plus(plus(f64x2.mul(B.pair(0), x.splat(0)), B.pair(3), x.splat(1)), B.pair(6), x.splat(2)));
    y[2] = last;
  } else {
    shortClear(size, y);
    for (let c = 0; c < size; c++) shortAxpy(size, x[c], B.from(c * size), y);
  }
}

/**
 * sum ← sum + Σ Bₖᵀ·x[index[k]], for k from `from` to `to` − 1. `step` is 1 or −1, the direction in which the caller
 * takes the columns: the processor fetches ahead only if the blocks are read in one direction throughout.
 * @inline */
export function gather(
  size: i32,
  from: i32,
  to: i32,
  step: i32,
  index: Ints,
  values: Doubles,
  x: Doubles,
  sum: Doubles,
): void {
  const first = step > 0 ? from : to - 1;
  const stop = step > 0 ? to : from - 1;
  let B = values.from(first * size * size);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  if (size === 1) {
    let total = 0.0;
    for (let k = first; k !== stop; k += step) total += values[k] * x[index[k]];
    sum[0] += total;
  } else if (size === 2) {
    for (let k = first; k !== stop; k += step, B = B.from(4 * step)) {
      const xi = x.pair(2 * index[k]);
      s0 = plus(s0, B.pair(0), xi);
      s1 = plus(s1, B.pair(2), xi);
    }
    sum.setPair(0, f64x2.add(sum.pair(0), sumBoth(s0, s1)));
  } else if (size === 3) {
    let last0 = 0.0;
    let last1 = 0.0;
    let last2 = 0.0;
    for (let k = first; k !== stop; k += step, B = B.from(9 * step)) {
      const xi = x.from(3 * index[k]);
      const head = xi.pair(0);
      const tail = xi[2];
      s0 = plus(s0, B.pair(0), head);
      s1 = plus(s1, B.pair(3), head);
      s2 = plus(s2, B.pair(6), head);
      last0 += B[2] * tail;
      last1 += B[5] * tail;
      last2 += B[8] * tail;
    }
    sum.setPair(0, f64x2.add(f64x2.add(sum.pair(0), f64x2(last0, last1)), sumBoth(s0, s1)));
    sum[2] += sumLanes(s2) + last2;
  } else if (size === 6) {
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    for (let k = first; k !== stop; k += step, B = B.from(36 * step)) {
      const xi = x.from(6 * index[k]);
      const x0 = xi.pair(0);
      const x1 = xi.pair(2);
      const x2 = xi.pair(4);
      s0 = f64x2.add(s0, dotSix(B, x0, x1, x2));
      s1 = f64x2.add(s1, dotSix(B.from(6), x0, x1, x2));
      s2 = f64x2.add(s2, dotSix(B.from(12), x0, x1, x2));
      s3 = f64x2.add(s3, dotSix(B.from(18), x0, x1, x2));
      s4 = f64x2.add(s4, dotSix(B.from(24), x0, x1, x2));
      s5 = f64x2.add(s5, dotSix(B.from(30), x0, x1, x2));
    }
    sum.setPair(0, f64x2.add(sum.pair(0), sumBoth(s0, s1)));
    sum.setPair(2, f64x2.add(sum.pair(2), sumBoth(s2, s3)));
    sum.setPair(4, f64x2.add(sum.pair(4), sumBoth(s4, s5)));
  } else {
    for (let k = first; k !== stop; k += step, B = B.from(size * size * step)) {
      for (let c = 0; c < size; c++) sum[c] += shortDot(size, B.from(size * c), x.from(size * index[k]));
    }
  }
}

/** y[index[k]] ← y[index[k]] + Bₖ·xj, for k from `from` to `to` − 1. @inline */
export function scatter(size: i32, from: i32, to: i32, index: Ints, values: Doubles, xj: Doubles, y: Doubles): void {
  let B = values.from(from * size * size);
  const x0 = xj.splat(0);
  const x1 = xj.splat(1);
  if (size === 1) {
    const own = xj[0];
    for (let k = from; k < to; k++) y[index[k]] += values[k] * own;
  } else if (size === 2) {
    for (let k = from; k < to; k++, B = B.from(4)) {
      const yi = y.from(2 * index[k]);
      yi.setPair(0, f64x2.add(yi.pair(0), plus(f64x2.mul(B.pair(0), x0), B.pair(2), x1)));
    }
  } else if (size === 3) {
    const x2 = xj.splat(2);
    const first = xj[0];
    const second = xj[1];
    const third = xj[2];
    for (let k = from; k < to; k++, B = B.from(9)) {
      const yi = y.from(3 * index[k]);
      const head = f64x2.add(yi.pair(0), plus(plus(f64x2.mul(B.pair(0), x0), B.pair(3), x1), B.pair(6), x2));
      const tail = yi[2] + (B[2] * first + B[5] * second + B[8] * third);
      yi.setPair(0, head);
      yi[2] = tail;
    }
  } else if (size === 6) {
    const x2 = xj.splat(2);
    const x3 = xj.splat(3);
    const x4 = xj.splat(4);
    const x5 = xj.splat(5);
    for (let k = from; k < to; k++, B = B.from(36)) {
      const yi = y.from(6 * index[k]);
      const y0 = f64x2.add(combineThree(B, x0, x1, x2), combineThree(B.from(18), x3, x4, x5));
      const y1 = f64x2.add(combineThree(B.from(2), x0, x1, x2), combineThree(B.from(20), x3, x4, x5));
      const y2 = f64x2.add(combineThree(B.from(4), x0, x1, x2), combineThree(B.from(22), x3, x4, x5));
      yi.setPair(0, f64x2.add(yi.pair(0), y0));
      yi.setPair(2, f64x2.add(yi.pair(2), y1));
      yi.setPair(4, f64x2.add(yi.pair(4), y2));
    }
  } else {
    for (let k = from; k < to; k++) {
      for (let c = 0; c < size; c++, B = B.from(size)) shortAxpy(size, xj[c], B, y.from(size * index[k]));
    }
  }
}

/** The first of the blocks `from` to `to` − 1 whose row is `limit` or later, or `to`. @inline */
export function firstBlockFrom(limit: i32, from: i32, to: i32, index: Ints): i32 {
  while (to > from && index[to - 1] >= limit) to--;
  return to;
}

/** Adds to rows `from` to `to` − 1 of y what the columns from `first` to `from` − 1 give them. */
export function scatterFromEarlier(A: BlockMatrix, first: i32, from: i32, to: i32, x: Doubles, y: Doubles): void {
  const size = A.size;
  const start = A.start;
  const index = A.index;
  for (let j = first; j < from; j++) {
    const end = firstBlockFrom(to, start[j], start[j + 1], index);
    const begin = firstBlockFrom(from, start[j], end, index);
    if (begin < end) scatter(size, begin, end, index, A.values, x.from(size * j), y);
  }
}

/** The first column that has a block in row `limit` or later. It is at most `limit`. */
export function firstColumnReaching(A: BlockMatrix, first: i32, limit: i32): i32 {
  if (limit === A.nodes) return limit;
  const start = A.start;
  while (first < limit && (start[first] === start[first + 1] || A.index[start[first + 1] - 1] < limit)) first++;
  return first;
}
