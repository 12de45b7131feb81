// The set-up of a level of blocks: its graph, its interpolation, and the inverses of its diagonal blocks.
import { Graph } from "@ichol/model/assembly";
import { BlockMatrix, firstColumn, shortAxpy, shortClear, shortDot } from "@ichol/sparse/assembly";
import { Doubles, Ints, partStart, slice } from "@ichol/wasm/assembly";
import { BlockLevel } from "./block-level";
import { memberStart } from "./records";

export { addNode, countPattern, multiplyGalerkin, writePattern } from "./galerkin";

/** A pivot below this fraction of its unknown's mass is rounding error. */
const negligiblePivot = 1e-14;

/** A vector that keeps less than this of its square on an aggregate, once the earlier ones are taken out, is dropped. */
const negligibleSquare = 1e-18;

/**
 * A node's stiffness is the energy that it alone has in the first `leading` near-null vectors, the translations. This
 * writes, for each unknown, its node's stiffness over its own diagonal entry, and returns the sum of the stiffnesses.
 */
export function weighNodes(
  part: i32,
  parts: i32,
  A: BlockMatrix,
  width: i32,
  leading: i32,
  modes: Doubles,
  scale: Doubles,
): f64 {
  const size = A.size;
  let total = 0.0;
  for (let j = partStart(part, parts, A.nodes), to = partStart(part + 1, parts, A.nodes); j < to; j++) {
    const D = A.diagonal.from(size * size * j);
    let stiffness = 0.0;
    for (let c = 0; c < size; c++) {
      const row = modes.from(width * (size * j + c));
      stiffness += max(D[c * size + c], 0) * shortDot(leading, row, row);
    }
    for (let c = 0; c < size; c++) scale[size * j + c] = D[c * size + c] > 1e-290 ? stiffness / D[c * size + c] : 0;
    total += stiffness;
  }
  return total;
}

/** Σ s[r]·B[r,c]²·t[c]. @inline */
function scaledSquare(size: i32, B: Doubles, s: Doubles, t: Doubles, unit: f64): f64 {
  let sum = 0.0;
  for (let c = 0; c < size; c++, B = B.from(size)) {
    let column = 0.0;
    if (size === 3) column = s[0] * B[0] * B[0] + s[1] * B[1] * B[1] + s[2] * B[2] * B[2];
    else for (let r = 0; r < size; r++) column += s[r] * B[r] * B[r];
    sum += column * unit * (t[c] * unit);
  }
  return sum;
}

/**
 * Writes the edges that `countEdges` counted. A weight is the norm of the block once the matrix has a unit diagonal,
 * which no choice of units changes, times the geometric mean of the two nodes' stiffnesses and `unit`.
 */
export function writeEdges(
  part: i32,
  parts: i32,
  A: BlockMatrix,
  scale: Doubles,
  unit: f64,
  places: Ints,
  graph: Graph,
): void {
  const size = A.size;
  const start = A.start;
  const next = places.from(part * A.nodes);
  for (
    let j = firstColumn(part, parts, A.nodes, start), to = firstColumn(part + 1, parts, A.nodes, start);
    j < to;
    j++
  ) {
    for (let k = start[j], end = start[j + 1], at = next[j]; k < end; k++, at++) {
      const i = A.index[k];
      const square =
        size === 3
          ? scaledSquare(3, A.values.from(9 * k), scale.from(3 * i), scale.from(3 * j), unit)
          : scaledSquare(size, A.values.from(size * size * k), scale.from(size * i), scale.from(size * j), unit);
      graph.edges.write(at, i, sqrt(square) as f32);
      graph.edges.write(next[i], j, sqrt(square) as f32);
      next[i] += 1;
    }
  }
}

/**
 * As `writeEdges`, but a weight is the pull between the two nodes in the first `leading` near-null vectors, times
 * `unit`. It is negative for a push, so it shows the direction in which flat cells are stiff, as a block's norm does not.
 */
export function writePulls(
  part: i32,
  parts: i32,
  A: BlockMatrix,
  width: i32,
  leading: i32,
  modes: Doubles,
  unit: f64,
  places: Ints,
  graph: Graph,
): void {
  const size = A.size;
  const start = A.start;
  const next = places.from(part * A.nodes);
  const to = firstColumn(part + 1, parts, A.nodes, start);
  for (let j = firstColumn(part, parts, A.nodes, start); j < to; j++) {
    for (let k = start[j], end = start[j + 1], at = next[j]; k < end; k++, at++) {
      const i = A.index[k];
      const B = A.values.from(size * size * k);
      let pull = 0.0;
      // The vectors of a coarse node are triangular, so only its first unknowns move in the leading ones.
      for (let c = 0, moving = min(size, leading); c < moving; c++) {
        const own = modes.from(width * (size * j + c));
        for (let r = 0; r < moving; r++)
          pull -= B[size * c + r] * shortDot(leading, own, modes.from(width * (size * i + r)));
      }
      graph.edges.write(at, i, (pull * unit) as f32);
      graph.edges.write(next[i], j, (pull * unit) as f32);
      next[i] += 1;
    }
  }
}

/**
 * Factors the near-null vectors on each aggregate as Q·R, by modified Gram-Schmidt. They are in `level.basis`, where Q
 * replaces them, and the R's are the next level's vectors. On the `finest` level the diagonal weighs the products, so
 * each coarse unknown has mass 1: it stands for a vector v with vᵀ·diag(A)·v = 1.
 */
export function orthonormalize(
  part: i32,
  _parts: i32,
  level: BlockLevel,
  finest: i32,
  scratch: Doubles,
  coarseModes: Doubles,
): void {
  for (
    let J = level.aggregates.firstOfPart[part], last = level.aggregates.firstOfPart[part + 1];
    J < last;
    J += slice
  ) {
    orthonormalizeSome(J, min(J + slice, last), part, level, finest, scratch, coarseModes);
  }
}

// prettier-ignore
export function orthonormalizeSome(
  first: i32, last: i32, part: i32, level: BlockLevel, finest: i32, scratch: Doubles, coarseModes: Doubles,
): void {
  const aggregates = level.aggregates;
  const size = level.A.size;
  const width = level.width;
  const products = scratch.from(part * (width + 8));
  for (let J = first; J < last; J++) {
    const from = memberStart(aggregates, level.cuts, part, J);
    const to = aggregates.memberEnd[J];
    const R = coarseModes.from(width * width * J);
    for (let p = 0; p < width; p++) {
      shortClear(width, products);
      for (let m = from; m < to; m++) {
        const j = aggregates.members[m];
        for (let c = 0; c < size; c++) {
          const row = level.basis.from(width * (size * j + c));
          const mass = finest ? level.A.diagonal[size * size * j + c * (size + 1)] : 1;
          shortAxpy(width, mass * row[p], row, products);
        }
      }
      let removed = 0.0;
      for (let q = 0; q < p; q++) removed += R[q * width + p] * R[q * width + p];
      const scale = products[p] > negligibleSquare * removed + 1e-290 ? 1 / sqrt(products[p]) : 0;
      for (let q = 0; q < width; q++) R[p * width + q] = q < p ? 0 : scale * products[q];
      for (let m = from; m < to; m++) {
        for (let c = 0; c < size; c++) {
          const row = level.basis.from(width * (size * aggregates.members[m] + c));
          const entry = scale * row[p];
          shortAxpy(width, -entry, R.from(p * width), row);
          row[p] = entry;
        }
      }
    }
  }
}

/** Inverts the diagonal blocks by symmetric Gauss-Jordan steps. A negligible pivot gives way to its unknown's mass. */
export function invertDiagonal(part: i32, parts: i32, A: BlockMatrix, finest: i32, inverse: Doubles): void {
  const size = A.size;
  for (let j = partStart(part, parts, A.nodes), to = partStart(part + 1, parts, A.nodes); j < to; j++) {
    const D = A.diagonal.from(size * size * j);
    const X = inverse.from(size * size * j);
    for (let k = 0; k < size * size; k++) X[k] = D[k];
    for (let p = 0; p < size; p++) {
      const column = X.from(size * p);
      const mass = finest && D[size * p + p] > 0 ? D[size * p + p] : 1;
      const reciprocal = 1 / (column[p] > negligiblePivot * mass ? column[p] : mass);
      for (let c = 0; c < size; c++) {
        if (c === p) continue;
        const factor = column[c] * reciprocal;
        shortAxpy(size, -factor, column, X.from(size * c));
        X[size * c + p] = factor;
      }
      for (let r = 0; r < size; r++) column[r] *= reciprocal;
      column[p] = -reciprocal;
    }
  }
}

/** Writes the lower triangle's entries that are not zero as triplets, and returns their number. */
export function listEntries(A: BlockMatrix, rows: Ints, columns: Ints, values: Doubles): i32 {
  const size = A.size;
  let at = 0;
  for (let column = 0; column < size * A.nodes; column++) {
    const j = column / size;
    for (let k = A.start[j] - 1; k < A.start[j + 1]; k++) {
      const own = k < A.start[j];
      const B = (own ? A.diagonal.from(size * size * j) : A.values.from(size * size * k)).from(size * (column % size));
      for (let r = own ? column % size : 0; r < size; r++) {
        if (B[r] === 0) continue;
        rows[at] = size * (own ? j : A.index[k]) + r;
        columns[at] = column;
        values[at++] = B[r];
      }
    }
  }
  return at;
}
