// The coarse matrix Pᵀ·A·P of a level of blocks, from one triangle of A.
import { Graph } from "@ichol/model/assembly";
import { BlockMatrix, shortAxpy, shortClear } from "@ichol/sparse/assembly";
import { Doubles, Ints } from "@ichol/wasm/assembly";
import { addRows, BlockLevel } from "./block-level";

/** Writes where each column of the graph's lower triangle starts. */
export function countPattern(graph: Graph, start: Ints): void {
  let total = 0;
  for (let j = 0; j < graph.nodes; j++) {
    start[j] = total;
    for (let k = graph.start[j]; k < graph.start[j + 1]; k++) total += i32(graph.edges.neighbor(k) > j);
  }
  start[graph.nodes] = total;
}

/** Writes the rows of that triangle, which ascend since they are taken in order. `next` is scratch. */
export function writePattern(graph: Graph, A: BlockMatrix, next: Ints): void {
  next.copy(A.start, graph.nodes);
  for (let i = 0; i < graph.nodes; i++) {
    for (let k = graph.start[i]; k < graph.start[i + 1]; k++) {
      const j = graph.edges.neighbor(k);
      if (j > i) continue;
      A.index[next[j]] = i;
      next[j] += 1;
    }
  }
}

/** The block in row I of column J, which exists. @inline */
function blockAt(A: BlockMatrix, I: i32, J: i32): Doubles {
  if (I === J) return A.diagonal.from(A.size * A.size * J);
  let k = A.start[J];
  for (let length = A.start[J + 1] - k; length > 1; length -= length >> 1) {
    k += select(length >> 1, 0, A.index[k + (length >> 1)] <= I);
  }
  return A.values.from(A.size * A.size * k);
}

/**
 * Adds what column j of A gives, with half of its diagonal block: first Wᴵ = Σ Aᵢⱼᵀ·Pᵢ over the nodes i of each
 * aggregate I, in `sums`, and then Pⱼᵀ·Wᴵ. `sums` is zero before and after.
 * @inline */
function addColumn(size: i32, width: i32, j: i32, level: BlockLevel, C: BlockMatrix, sums: Doubles, lists: Ints): void {
  const A = level.A;
  const group = level.aggregates.aggregateOf;
  const area = size * width;
  const owner = lists;
  const reached = lists.from(C.nodes);
  const J = group[j];
  const Pj = level.basis.from(area * j);
  let W = sums.from(area * J);
  for (let c = 0; c < size; c++) {
    addRows(size, width, A.diagonal.from(size * (size * j + c)), 1, Pj, W.from(width * c));
    shortAxpy(width, -0.5, W.from(width * c), W.from(width * c));
  }
  owner[J] = j;
  reached[0] = J;
  let count = 1;
  for (let k = A.start[j], end = A.start[j + 1]; k < end; k++) {
    const i = A.index[k];
    const I = group[i];
    if (I < 0) continue;
    reached[count] = I;
    count += i32(owner[I] !== j);
    owner[I] = j;
    W = sums.from(area * I);
    const Pi = level.basis.from(area * i);
    for (let c = 0; c < size; c++) addRows(size, width, A.values.from(size * (size * k + c)), 1, Pi, W.from(width * c));
  }
  for (let k = 0; k < count; k++) {
    const I = reached[k];
    W = sums.from(area * I);
    const block = blockAt(C, max(I, J), min(I, J));
    const left = I > J ? Pj : W;
    const right = I > J ? W : Pj;
    for (let p = 0; p < width; p++) addRows(size, width, left.from(p), width, right, block.from(width * p));
    for (let c = 0; c < size; c++) shortClear(width, W.from(width * c));
  }
}

/** Adds one node's column. It is a function of its own so that an engine can optimize it while the loop runs. */
export function addNode(j: i32, level: BlockLevel, C: BlockMatrix, sums: Doubles, lists: Ints): void {
  const size = level.A.size;
  const width = level.width;
  if (size === 3 && width === 6) addColumn(3, 6, j, level, C, sums, lists);
  else if (size === 3 && width === 3) addColumn(3, 3, j, level, C, sums, lists);
  else if (size === 2 && width === 3) addColumn(2, 3, j, level, C, sums, lists);
  else addColumn(size, width, j, level, C, sums, lists);
}

/**
 * Writes the columns of C that a part's aggregates have. No other part adds to them, since a block's row is never in an
 * earlier part than its column. Each part has size·width doubles and two integers of scratch for every coarse node.
 */
export function multiplyGalerkin(
  part: i32,
  _parts: i32,
  level: BlockLevel,
  C: BlockMatrix,
  doubles: Doubles,
  ints: Ints,
): void {
  const width = level.width;
  const area = width * width;
  const first = level.aggregates.firstOfPart[part];
  const last = level.aggregates.firstOfPart[part + 1];
  const sums = doubles.from(part * level.A.size * width * C.nodes);
  const lists = ints.from(part * (2 * C.nodes + 1));
  sums.clear(level.A.size * width * C.nodes);
  lists.fill(-1, C.nodes);
  C.diagonal.from(area * first).clear(area * (last - first));
  C.values.from(area * C.start[first]).clear(area * (C.start[last] - C.start[first]));
  for (let j = level.cuts.first(part), to = level.cuts.end(part); j < to; j++) {
    if (level.aggregates.aggregateOf[j] >= 0) addNode(j, level, C, sums, lists);
  }
  for (let J = first; J < last; J++) {
    const D = C.diagonal.from(area * J);
    for (let p = 0; p < width; p++) {
      for (let q = 0; q <= p; q++) D[width * p + q] = D[width * q + p] = D[width * p + q] + D[width * q + p];
    }
  }
}
