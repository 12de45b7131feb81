// The direction from one node of a solid to another, as their block of the stiffness matrix shows it.
import { BlockMatrix } from "@ichol/sparse/assembly";
import { Doubles, Floats, partStart } from "@ichol/wasm/assembly";
import { Graph } from "./graph";

/** For each block, a unit vector and then how far it can be trusted, from 0 to 1. */
@unmanaged
export class Directions {
  @inline at(k: i32): Floats {
    return changetype<Floats>(changetype<usize>(this) + ((k as usize) << 4));
  }
  /** The vector of block k, with 0 in its last lane. */
  @inline vector(k: i32): v128 {
    return f32x4.replace_lane(v128.load(changetype<usize>(this.at(k))), 3, 0);
  }
}

/** @inline */
export function traceOf(size: i32, B: Doubles): f64 {
  return size === 3 ? B[0] + B[4] + B[8] : B[0] + B[3];
}

/** What an average block of node j has of the node's stiffness. @inline */
function averageCoupling(size: i32, A: BlockMatrix, graph: Graph, j: i32): f64 {
  return traceOf(size, A.diagonal.from(size * size * j)) / (graph.start[j + 1] - graph.start[j]);
}

/**
 * Two nodes resist a motion along the line between them most. That is the leading eigenvector of the traceless
 * symmetric part S of −B, which three squarings of S/‖S‖ + 0.6·I bring out.
 * @inline */
function writeDirection(size: i32, B: Doubles, average: f64, direction: Floats): void {
  const solid = size === 3;
  const unit = 1 / average;
  const mean = traceOf(size, B) * (solid ? 1.0 / 3 : 0.5);
  const sxx = (mean - B[0]) * unit;
  const syy = (mean - B[size + 1]) * unit;
  const szz = solid ? (mean - B[8]) * unit : 0;
  const sxy = -0.5 * (B[1] + B[size]) * unit;
  const sxz = solid ? -0.5 * (B[2] + B[6]) * unit : 0;
  const syz = solid ? -0.5 * (B[5] + B[7]) * unit : 0;
  const norm = sqrt(sxx * sxx + syy * syy + szz * szz + 2 * (sxy * sxy + sxz * sxz + syz * syz));
  if (!(norm > 1e-9 && norm < 1e9)) {
    v128.store(changetype<usize>(direction), f32x4.splat(0));
    return;
  }
  let xx = sxx + 0.6 * norm;
  let yy = syy + 0.6 * norm;
  let zz = solid ? szz + 0.6 * norm : 0;
  let xy = sxy;
  let xz = sxz;
  let yz = syz;
  for (let squaring = 0; squaring < 3; squaring++) {
    const nextXy = xy * (xx + yy) + xz * yz;
    const nextXz = xz * (xx + zz) + xy * yz;
    const nextYz = yz * (yy + zz) + xy * xz;
    xx = xx * xx + xy * xy + xz * xz;
    yy = yy * yy + xy * xy + yz * yz;
    zz = zz * zz + xz * xz + yz * yz;
    xy = nextXy;
    xz = nextXz;
    yz = nextYz;
  }
  const x = xx >= yy && xx >= zz ? xx : yy >= zz ? xy : xz;
  const y = xx >= yy && xx >= zz ? xy : yy >= zz ? yy : yz;
  const z = xx >= yy && xx >= zz ? xz : yy >= zz ? yz : zz;
  const scale = 1 / sqrt(x * x + y * y + z * z);
  const along =
    (sxx * x * x + syy * y * y + szz * z * z + 2 * (sxy * x * y + sxz * x * z + syz * y * z)) * scale * scale;
  // In space, along/norm is 0.82 for a spring, and 0.41 if two directions tie.
  const clarity = solid ? (along / norm - 0.55) / 0.27 : 1;
  direction[0] = (x * scale) as f32;
  direction[1] = (y * scale) as f32;
  direction[2] = (z * scale) as f32;
  direction[3] = (clarity > 0 ? clarity * (along < 0.25 ? 4 * along : 1) : 0) as f32;
}

/** Writes the directions of one column's blocks. */
export function directColumn(j: i32, A: BlockMatrix, graph: Graph, directions: Directions): void {
  const size = A.size;
  const own = averageCoupling(size, A, graph, j);
  for (let k = A.start[j], end = A.start[j + 1]; k < end; k++) {
    const other = averageCoupling(size, A, graph, A.index[k]);
    const average = own < other ? own : other;
    if (size === 3) writeDirection(3, A.values.from(9 * k), average, directions.at(k));
    else writeDirection(2, A.values.from(4 * k), average, directions.at(k));
  }
}

/** Writes the direction of each block, which may still point either way. */
export function findDirections(part: i32, parts: i32, A: BlockMatrix, graph: Graph, directions: Directions): void {
  for (let j = partStart(part, parts, A.nodes), to = partStart(part + 1, parts, A.nodes); j < to; j++) {
    directColumn(j, A, graph, directions);
  }
}
