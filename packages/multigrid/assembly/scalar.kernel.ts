// The steps of the cycle on a level with one unknown a node. block.kernel.ts has the same functions.
import { pairAt, setPairAt } from "@ichol/sparse/assembly";
import { Doubles, sumLanes } from "@ichol/wasm/assembly";
import { Chunk, restStart, ScalarLevel } from "./scalar-level";

export {
  countChunks,
  countSomeChunks,
  listEntries,
  writeChunks,
  writeEdges,
  writeSomeChunks,
  writeSomeEdges,
} from "./scalar-setup";

/** Σ aᵢⱼ·x[i] over a column, without row j + 1. Its further chunks are `from` to `to` − 1 of `rest`. @inline */
function gather(head: Chunk, rest: Chunk, from: i32, to: i32, x: Doubles): f64 {
  let sums = f64x2.mul(head.low, pairAt(x, head.row(0), head.row(1)));
  for (let k = from; k < to; k++) {
    const chunk = rest.at(k);
    const low = f64x2.mul(chunk.low, pairAt(x, chunk.row(0), chunk.row(1)));
    sums = f64x2.add(sums, f64x2.add(low, f64x2.mul(chunk.high, pairAt(x, chunk.row(2), chunk.row(3)))));
  }
  return sumLanes(sums) + f64x2.extract_lane(head.high, 0) * x[head.row(2)];
}

/** y[i] ← y[i] + aᵢⱼ·xj over the same entries. Each chunk's loads come before its stores. @inline */
function scatter(head: Chunk, rest: Chunk, from: i32, to: i32, xj: f64, y: Doubles): void {
  const both = f64x2.splat(xj);
  const first = head.row(0);
  const second = head.row(1);
  const third = head.row(2);
  const pair = f64x2.add(pairAt(y, first, second), f64x2.mul(head.low, both));
  y[third] += f64x2.extract_lane(head.high, 0) * xj;
  setPairAt(y, first, second, pair);
  for (let k = from; k < to; k++) {
    const chunk = rest.at(k);
    const i0 = chunk.row(0);
    const i1 = chunk.row(1);
    const i2 = chunk.row(2);
    const i3 = chunk.row(3);
    const low = f64x2.add(pairAt(y, i0, i1), f64x2.mul(chunk.low, both));
    const high = f64x2.add(pairAt(y, i2, i3), f64x2.mul(chunk.high, both));
    setPairAt(y, i0, i1, low);
    setPairAt(y, i2, i3, high);
  }
}

/** The entry in row j + 1 of column j. It is 0 in a part's last column. @inline */
function nextValue(head: Chunk): f64 {
  return f64x2.extract_lane(head.high, 1);
}

/** Adds to the rows of a side of y what other parts give them. Returns the sum of that times x. */
function addLinks(part: i32, level: ScalarLevel, side: i32, x: Doubles, y: Doubles): f64 {
  let dot = 0.0;
  for (let k = level.linkStart[2 * part + side], end = level.linkStart[2 * part + side + 1]; k < end; k++) {
    const link = level.links.at(k);
    const term = (link.value as f64) * x[link.column];
    y[link.row] += term;
    dot += term * x[link.row];
  }
  return dot;
}

/** Adds to `pending`, on a side of a part, what the other parts give. */
export function link(part: i32, _parts: i32, level: ScalarLevel, side: i32, x: Doubles): void {
  addLinks(part, level, side, x, level.pending);
}

/** Gauss-Seidel from x = 0 on one side, from its last node to its first. It leaves A·x − r in `pending`. */
export function sweepBackward(part: i32, parts: i32, level: ScalarLevel, side: i32, r: Doubles, x: Doubles): void {
  const pending = level.pending;
  const inverse = level.inverse;
  const rest = level.rest;
  const from = level.cuts.cut(part, side);
  const to = level.cuts.cut(part, side + 1);
  if (from === to) return;
  if (side === 0) link(part, parts, level, side, x);
  let after = min(to, level.cuts.end(part) - 1);
  let xAfter = after === to ? x[to] : 0;
  for (let j = to - 1, head = level.heads.at(j), end = head.row(3); j >= from; after = j--, head = head.at(-1)) {
    const begin = j > 0 ? head.at(-1).row(3) : 0;
    x[j] = 0;
    const xj = (r[j] - pending[j] - gather(head, rest, begin, end, x) - nextValue(head) * xAfter) * inverse[j];
    x[j] = xj;
    pending[after] = nextValue(head) * xj; // No other column has added to this row since its own turn.
    scatter(head, rest, begin, end, xj, pending);
    xAfter = xj;
    end = begin;
  }
  pending[from] = 0;
}

/** Gauss-Seidel on one side, from its first node to its last. It leaves `pending` zero, and returns r·x. */
export function sweepForward(part: i32, parts: i32, level: ScalarLevel, side: i32, r: Doubles, x: Doubles): f64 {
  const pending = level.pending;
  const inverse = level.inverse;
  const rest = level.rest;
  const from = level.cuts.cut(part, side);
  const to = level.cuts.cut(part, side + 1);
  const last = level.cuts.end(part) - 1;
  link(part, parts, level, side, x);
  let dot = 0.0;
  let carried = 0.0;
  for (let j = from, head = level.heads.at(j), begin = restStart(level, j); j < to; j++, head = head.at(1)) {
    const end = head.row(3);
    const ahead = gather(head, rest, begin, end, x) + nextValue(head) * x[min(j + 1, last)];
    const xj = (r[j] - ahead - pending[j] - carried) * inverse[j];
    x[j] = xj;
    scatter(head, rest, begin, end, xj, pending);
    pending[j] = 0;
    carried = nextValue(head) * xj;
    dot += r[j] * xj;
    begin = end;
  }
  if (to <= last) pending[to] += carried;
  return dot;
}

/** A part's rows of y ← A·x. Returns its share of x·y. */
export function multiply(part: i32, _parts: i32, level: ScalarLevel, x: Doubles, y: Doubles): f64 {
  const inverse = level.inverse;
  const rest = level.rest;
  const from = level.cuts.first(part);
  let j = level.cuts.end(part) - 1;
  let dot = 0.0;
  for (let after = j, head = level.heads.at(j); j >= from; after = j--, head = head.at(-1)) {
    const begin = j > 0 ? head.at(-1).row(3) : 0;
    const xj = x[j];
    const own = inverse[j] ? xj / inverse[j] : 0;
    const below = gather(head, rest, begin, head.row(3), x) + nextValue(head) * x[after];
    y[j] = own + below;
    y[after] += nextValue(head) * xj;
    scatter(head, rest, begin, head.row(3), xj, y);
    dot += xj * (own + 2 * below);
  }
  return dot + addLinks(part, level, 0, x, y) + addLinks(part, level, 1, x, y);
}

/** coarse ← −Pᵀ·pending, the coarse residual, and pending ← 0. */
export function restrict(part: i32, _parts: i32, level: ScalarLevel, coarse: Doubles): void {
  const pending = level.pending;
  const group = level.aggregates.aggregateOf;
  const first = level.aggregates.firstOfPart[part];
  coarse.from(first).clear(level.aggregates.firstOfPart[part + 1] - first);
  for (let j = level.cuts.first(part), to = level.cuts.end(part); j < to; j++) {
    const J = group[j];
    if (J >= 0) coarse[J] -= pending[j];
    pending[j] = 0;
  }
}

/** x ← x + weight·P·coarse. */
export function prolong(part: i32, _parts: i32, level: ScalarLevel, weight: f64, coarse: Doubles, x: Doubles): void {
  const group = level.aggregates.aggregateOf;
  for (let j = level.cuts.first(part), to = level.cuts.end(part); j < to; j++) {
    const J = group[j];
    if (J >= 0) x[j] += weight * coarse[J];
  }
}
