// Makes the blocked form of a matrix, and multiplies by it.
import { Doubles, Ints, slice } from "@ichol/wasm/assembly";
import {
  BlockMatrix,
  firstBlockFrom,
  firstColumnReaching,
  gather,
  multiplyBlock,
  scatter,
  scatterFromEarlier,
  shortDot,
} from "./block-columns";
import { firstColumn, nodeOf, reciprocalOf } from "./parts";

export { placesFromCounts } from "./parts";

export function countSomeBlocks(from: i32, to: i32, size: i32, start: Ints, row: Ints, mark: Ints, count: Ints): void {
  const reciprocal = reciprocalOf(size);
  for (let j = from; j < to; j++) {
    let blocks = 0;
    mark[j] = j;
    for (let k = start[j * size], end = start[(j + 1) * size]; k < end; k++) {
      const i = nodeOf(row[k], reciprocal);
      blocks += i32(mark[i] !== j);
      mark[i] = j;
    }
    count[j] = blocks;
  }
}

/** Counts the blocks below the diagonal in each column of blocks. `marks` is scratch with `nodes` places a part. */
export function countBlocks(
  part: i32,
  parts: i32,
  nodes: i32,
  size: i32,
  start: Ints,
  row: Ints,
  marks: Ints,
  count: Ints,
): void {
  const mark = marks.from(part * nodes);
  const to = firstColumn(part + 1, parts, nodes * size, start) / size;
  mark.fill(-1, nodes);
  for (let j = firstColumn(part, parts, nodes * size, start) / size; j < to; j += slice) {
    countSomeBlocks(j, min(j + slice, to), size, start, row, mark, count);
  }
}

/** Whether no block of column j lacks an entry. Then each of its columns is a run of whole blocks' columns. @inline */
function isFull(A: BlockMatrix, j: i32, start: Ints): bool {
  const size = A.size;
  const entries = start[(j + 1) * size] - start[j * size];
  return entries === size * size * (A.start[j + 1] - A.start[j]) + (size * (size + 1)) / 2;
}

/** Writes the ascending rows of column j's blocks, and in `place` where each is. */
function listBlocks(A: BlockMatrix, j: i32, start: Ints, row: Ints, place: Ints): void {
  const reciprocal = reciprocalOf(A.size);
  const index = A.index;
  const first = A.start[j];
  const end = A.start[j + 1];
  place[j] = first;
  for (let k = start[j * A.size], last = first; last < end; k++) {
    const i = nodeOf(row[k], reciprocal);
    if (place[i] >= first) continue;
    place[i] = first;
    let at = last++;
    for (; at > first && index[at - 1] > i; at--) index[at] = index[at - 1];
    index[at] = i;
  }
  for (let at = first; at < end; at++) place[index[at]] = at;
}

/** @inline */
function fillColumn(size: i32, A: BlockMatrix, j: i32, start: Ints, row: Ints, value: Doubles, place: Ints): void {
  const reciprocal = reciprocalOf(size);
  const area = size * size;
  const first = A.start[j];
  const last = A.start[j + 1];
  const D = A.diagonal.from(area * j);
  const full = isFull(A, j, start);
  if (!full) {
    listBlocks(A, j, start, row, place);
    D.clear(area);
    A.values.from(area * first).clear(area * (last - first));
  }
  for (let c = 0; c < size; c++) {
    const values = A.values.from(size * c);
    const end = start[size * j + c + 1];
    let k = start[size * j + c];
    for (; k < end && row[k] < size * (j + 1); k++) {
      const r = row[k] - size * j;
      D[size * c + r] = value[k];
      D[size * r + c] = value[k];
    }
    for (let at = first; full && at < last; at++, k += size) {
      A.index[at] = nodeOf(row[k], reciprocal);
      for (let r = 0; r < size; r++) values[area * at + r] = value[k + r];
    }
    for (; k < end; k++) {
      const i = nodeOf(row[k], reciprocal);
      values[area * place[i] + row[k] - size * i] = value[k];
    }
  }
}

export function fillSomeBlocks(
  from: i32,
  to: i32,
  A: BlockMatrix,
  start: Ints,
  row: Ints,
  value: Doubles,
  place: Ints,
): void {
  for (let j = from, size = A.size; j < to; j++) {
    if (size === 3) fillColumn(3, A, j, start, row, value, place);
    else fillColumn(size, A, j, start, row, value, place);
  }
}

/** Writes the blocks that `countBlocks` counted. */
export function fillBlocks(
  part: i32,
  parts: i32,
  A: BlockMatrix,
  start: Ints,
  row: Ints,
  value: Doubles,
  marks: Ints,
): void {
  const place = marks.from(part * A.nodes);
  place.fill(-1, A.nodes);
  const to = firstColumn(part + 1, parts, A.nodes, A.start);
  for (let j = firstColumn(part, parts, A.nodes, A.start); j < to; j += slice) {
    fillSomeBlocks(j, min(j + slice, to), A, start, row, value, place);
  }
}

/** Writes, for each part, the first column that gives something to its rows. */
export function planProduct(parts: i32, A: BlockMatrix, reach: Ints): void {
  for (let part = 0, first = 0; part < parts; part++) {
    first = firstColumnReaching(A, first, firstColumn(part, parts, A.nodes, A.start));
    reach[part] = first;
  }
}

/** Takes columns from the last to the first, so that y[j] is written before any column adds to it. @inline */
function multiplyColumns(size: i32, A: BlockMatrix, from: i32, to: i32, x: Doubles, y: Doubles): f64 {
  const start = A.start;
  const index = A.index;
  const values = A.values;
  let dot = 0.0;
  for (let j = to - 1; j >= from; j--) {
    const xj = x.from(size * j);
    const yj = y.from(size * j);
    multiplyBlock(size, A.diagonal.from(size * size * j), xj, yj);
    const own = shortDot(size, xj, yj);
    gather(size, start[j], start[j + 1], -1, index, values, x, yj);
    scatter(size, start[j], firstBlockFrom(to, start[j], start[j + 1], index), index, values, xj, y);
    dot += 2 * shortDot(size, xj, yj) - own;
  }
  return dot;
}

/** A part's rows of y ← A·x. Returns its share of x·y. */
export function multiplyBlocks(part: i32, parts: i32, A: BlockMatrix, reach: Ints, x: Doubles, y: Doubles): f64 {
  const from = firstColumn(part, parts, A.nodes, A.start);
  const to = firstColumn(part + 1, parts, A.nodes, A.start);
  let dot: f64;
  if (A.size === 1) dot = multiplyColumns(1, A, from, to, x, y);
  else if (A.size === 2) dot = multiplyColumns(2, A, from, to, x, y);
  else if (A.size === 3) dot = multiplyColumns(3, A, from, to, x, y);
  else if (A.size === 6) dot = multiplyColumns(6, A, from, to, x, y);
  else dot = multiplyColumns(A.size, A, from, to, x, y);
  scatterFromEarlier(A, reach[part], from, to, x, y);
  return dot;
}
