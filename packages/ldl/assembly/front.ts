import { Ints } from "@ichol/wasm/assembly";
import { exchange, mirrored } from "./scalars";

/**
 * A supernode while it is factored. Its columns are its own, and then those that its children delayed. Its rows are
 * the same, and then the rows below the supernode. Pivots move to the front, so the columns after them are delayed.
 */
@unmanaged
export class Front {
  /** The lower trapezoid, column-major: L in the columns of the pivots, and the Schur complement in the others. */
  block: usize;
  /** The diagonal and the subdiagonal of D. */
  d: usize;
  e: usize;
  /** For each column, its place in the order of the analysis. */
  labels: Ints;
  columns: i32;
  height: i32;
  pivots: i32;
  /** Its first child and its next sibling, or −1. */
  child: i32;
  sibling: i32;
  /** The supernode of the finished factor that has its pivots, or its parent's if it has none. */
  supernode: i32;
  /** Whether it has a 2 × 2 pivot. */
  hasPairs: bool;
  /** Whether its pivots differ from the columns that the analysis gave it, or from their order. */
  hasMoved: bool;
  isFinished: bool;

  /** The front that is `count` further on in the table. */
  @inline at(count: i32): Front {
    return changetype<Front>(changetype<usize>(this) + (count as usize) * frontBytes());
  }
  @inline get delayed(): i32 {
    return this.columns - this.pivots;
  }
}

/** A cache line, so that no two threads write to one. @inline */
export function frontBytes(): i32 {
  return 64;
}

/** Exchanges row and column k of a front with row and column j > k. */
export function exchangeColumns<Numbers>(F: Front, k: i32, j: i32, hermitian: bool): void {
  const m = F.height;
  const A = changetype<Numbers>(F.block);
  for (let p = 0; p < k; p++) exchange(A.from(p * m), k, j);
  exchange(A, k + k * m, j + j * m);
  for (let i = k + 1; i < j; i++) {
    const entry = A[i + k * m];
    A[i + k * m] = mirrored(A[j + i * m], hermitian);
    A[j + i * m] = mirrored(entry, hermitian);
  }
  A[j + k * m] = mirrored(A[j + k * m], hermitian);
  for (let i = j + 1; i < m; i++) exchange(A.from(i), k * m, j * m);
  exchange(F.labels, k, j);
  F.hasMoved = true;
}
