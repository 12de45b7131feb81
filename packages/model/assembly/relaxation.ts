// Rotations of the true positions X cause no forces. Summed over the axes, that is Σⱼ Cᵢⱼ·(Xⱼ − Xᵢ) = 0 at each node i,
// with Cᵢⱼ = Aᵢⱼᵀ − tr Aᵢⱼ·I. Over-relaxed Gauss-Seidel on those equations improves rough positions.
import { BlockMatrix } from "@ichol/sparse/assembly";
import { Doubles } from "@ichol/wasm/assembly";
import { traceOf } from "./directions";

/** Adds to `sums` each node's Σⱼ Aᵢⱼᵀ over its neighbours, as a block. */
export function sumCouplings(from: i32, to: i32, A: BlockMatrix, sums: Doubles): void {
  if (A.size === 3) sumColumns(3, from, to, A, sums);
  else sumColumns(2, from, to, A, sums);
}

/** Adds column r of B to that of `own`, and row r of B to column r of `other`. @inline */
function addLines(size: i32, r: i32, B: Doubles, own: Doubles, other: Doubles): void {
  const column = size * r;
  own.setPair(column, f64x2.add(own.pair(column), B.pair(column)));
  other.setPair(column, f64x2.add(other.pair(column), f64x2(B[r], B[r + size])));
  if (size === 2) return;
  own[column + 2] += B[column + 2];
  other[column + 2] += B[r + 6];
}

/** @inline */
function sumColumns(size: i32, from: i32, to: i32, A: BlockMatrix, sums: Doubles): void {
  for (let j = from; j < to; j++) {
    const own = sums.from(size * size * j);
    for (let k = A.start[j], end = A.start[j + 1]; k < end; k++) {
      const B = A.values.from(size * size * k);
      const other = sums.from(size * size * A.index[k]);
      addLines(size, 0, B, own, other);
      addLines(size, 1, B, own, other);
      if (size === 3) addLines(size, 2, B, own, other);
    }
  }
}

/** How far to move a node, given the force on it and its stiffness. No move is longer than an edge. @inline */
function stepOf(force: f64, stiffness: f64): f64 {
  const step = stiffness > 0 ? (1.2 * force) / stiffness : 0;
  return step > 1 ? 1 : step < -1 ? -1 : step;
}

/** force ← force + weight·(B − tr B·I)·X, where entry (r, c) of B is at r·`row` + c·`column`. @inline */
function addForce(size: i32, B: Doubles, row: i32, column: i32, weight: f64, X: Doubles, force: Doubles): void {
  const solid = size === 3;
  const x = weight * X[0];
  const y = weight * X[1];
  const z = solid ? weight * X[2] : 0;
  const xx = B[0];
  const yy = B[size + 1];
  if (solid) {
    force[0] += B[column] * y + B[2 * column] * z - (yy + B[8]) * x;
    force[1] += B[row] * x + B[row + 2 * column] * z - (xx + B[8]) * y;
    force[2] += B[2 * row] * x + B[2 * row + column] * y - (xx + yy) * z;
  } else {
    force[0] += B[column] * y - yy * x;
    force[1] += B[row] * x - xx * y;
  }
}

/** `forces` has what the earlier nodes give, and is zero again after a whole sweep. @inline */
function relaxNode(size: i32, j: i32, A: BlockMatrix, sums: Doubles, forces: Doubles, positions: Doubles): void {
  const area = size * size;
  const first = A.start[j];
  const end = A.start[j + 1];
  const index = A.index;
  const values = A.values;
  const own = positions.from(3 * j);
  const force = forces.from(3 * j);
  const sum = sums.from(area * j);
  const trace = traceOf(size, sum);
  // The equations fail at a node whose supported neighbours the matrix lacks, but a penalty does not disturb them.
  const excess = -traceOf(size, A.diagonal.from(area * j)) / trace;
  if (!(abs(excess - 1) > 0.02 && excess < 100)) {
    for (let k = first; k < end; k++)
      addForce(size, values.from(area * k), 1, size, 1, positions.from(3 * index[k]), force);
    addForce(size, sum, 1, size, -1, own, force);
    for (let axis = 0; axis < size; axis++) own[axis] += stepOf(force[axis], sum[axis * (size + 1)] - trace);
  }
  force[0] = force[1] = force[2] = 0;
  for (let k = first; k < end; k++) addForce(size, values.from(area * k), size, 1, 1, own, forces.from(3 * index[k]));
}

export function relaxPositions(
  from: i32,
  to: i32,
  A: BlockMatrix,
  sums: Doubles,
  forces: Doubles,
  positions: Doubles,
): void {
  for (let j = from; j < to; j++) {
    if (A.size === 3) relaxNode(3, j, A, sums, forces, positions);
    else relaxNode(2, j, A, sums, forces, positions);
  }
}
