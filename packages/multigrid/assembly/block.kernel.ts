// The steps of the cycle on a level of blocks. scalar.kernel.ts has the same functions, and says what they do.
import {
  firstBlockFrom,
  gather,
  multiplyBlock,
  scatter,
  scatterFromEarlier,
  shortAxpy,
  shortClear,
  shortDot,
} from "@ichol/sparse/assembly";
import { Doubles } from "@ichol/wasm/assembly";
import { addRows, BlockLevel } from "./block-level";

export function link(part: i32, _parts: i32, level: BlockLevel, side: i32, x: Doubles): void {
  const A = level.A;
  const cuts = level.cuts;
  const to = cuts.end(part);
  if (side === 0) {
    if (part > 0) scatterFromEarlier(A, cuts.cut(part - 1, 1), cuts.first(part), to, x, level.pending);
    return;
  }
  for (let j = cuts.cut(part, 1); j < to; j++) {
    const end = A.start[j + 1];
    gather(
      A.size,
      firstBlockFrom(to, A.start[j], end, A.index),
      end,
      1,
      A.index,
      A.values,
      x,
      level.pending.from(A.size * j),
    );
  }
}

/** Solves for the nodes from j on, in steps of `step`, and stops before `stop`. Returns their share of r·x. @inline */
function relax(size: i32, level: BlockLevel, j: i32, stop: i32, step: i32, limit: i32, r: Doubles, x: Doubles): f64 {
  const start = level.A.start;
  const index = level.A.index;
  const values = level.A.values;
  const pending = level.pending;
  let dot = 0.0;
  for (; j !== stop; j += step) {
    const end = firstBlockFrom(limit, start[j], start[j + 1], index);
    const sum = pending.from(size * j);
    const xj = x.from(size * j);
    shortAxpy(size, -1, r.from(size * j), sum);
    gather(size, start[j], end, step, index, values, x, sum);
    multiplyBlock(size, level.inverse.from(size * size * j), sum, xj);
    shortClear(size, sum);
    scatter(size, start[j], end, index, values, xj, pending);
    dot += shortDot(size, r.from(size * j), xj);
  }
  return dot;
}

function sweep(part: i32, level: BlockLevel, first: i32, stop: i32, step: i32, r: Doubles, x: Doubles): f64 {
  const size = level.A.size;
  const limit = level.cuts.end(part);
  if (size === 1) return relax(1, level, first, stop, step, limit, r, x);
  if (size === 2) return relax(2, level, first, stop, step, limit, r, x);
  if (size === 3) return relax(3, level, first, stop, step, limit, r, x);
  if (size === 6) return relax(6, level, first, stop, step, limit, r, x);
  return relax(size, level, first, stop, step, limit, r, x);
}

export function sweepBackward(part: i32, parts: i32, level: BlockLevel, side: i32, r: Doubles, x: Doubles): void {
  if (side === 0) link(part, parts, level, side, x);
  sweep(part, level, level.cuts.cut(part, side + 1) - 1, level.cuts.cut(part, side) - 1, -1, r, x);
}

export function sweepForward(part: i32, parts: i32, level: BlockLevel, side: i32, r: Doubles, x: Doubles): f64 {
  link(part, parts, level, side, x);
  return sweep(part, level, level.cuts.cut(part, side), level.cuts.cut(part, side + 1), 1, r, x);
}

/** @inline */
function restrictNodes(size: i32, width: i32, part: i32, level: BlockLevel, coarse: Doubles): void {
  const group = level.aggregates.aggregateOf;
  for (let j = level.cuts.first(part), to = level.cuts.end(part); j < to; j++) {
    const sum = level.pending.from(size * j);
    if (group[j] >= 0) addRows(size, width, sum, 1, level.basis.from(size * width * j), coarse.from(width * group[j]));
    shortClear(size, sum);
  }
}

export function restrict(part: i32, _parts: i32, level: BlockLevel, coarse: Doubles): void {
  const size = level.A.size;
  const width = level.width;
  const first = width * level.aggregates.firstOfPart[part];
  const end = width * level.aggregates.firstOfPart[part + 1];
  coarse.from(first).clear(end - first);
  if (size === 3 && width === 6) restrictNodes(3, 6, part, level, coarse);
  else if (size === 3 && width === 3) restrictNodes(3, 3, part, level, coarse);
  else if (size === 2 && width === 3) restrictNodes(2, 3, part, level, coarse);
  else restrictNodes(size, width, part, level, coarse);
  for (let k = first; k < end; k++) coarse[k] = -coarse[k];
}

/** @inline */
function prolongNodes(width: i32, part: i32, level: BlockLevel, weight: f64, coarse: Doubles, x: Doubles): void {
  const size = level.A.size;
  const basis = level.basis;
  const group = level.aggregates.aggregateOf;
  for (let j = level.cuts.first(part), to = level.cuts.end(part); j < to; j++) {
    if (group[j] < 0) continue;
    const e = coarse.from(width * group[j]);
    for (let i = size * j; i < size * (j + 1); i++) x[i] += weight * shortDot(width, basis.from(width * i), e);
  }
}

export function prolong(part: i32, _parts: i32, level: BlockLevel, weight: f64, coarse: Doubles, x: Doubles): void {
  if (level.width === 6) prolongNodes(6, part, level, weight, coarse, x);
  else if (level.width === 3) prolongNodes(3, part, level, weight, coarse, x);
  else prolongNodes(level.width, part, level, weight, coarse, x);
}
