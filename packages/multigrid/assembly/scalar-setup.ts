// Makes the graph of a matrix with one unknown a node, and a level from a graph.
import { Graph } from "@ichol/model/assembly";
import { firstColumn } from "@ichol/sparse/assembly";
import { Doubles, Ints, slice } from "@ichol/wasm/assembly";
import { Parts } from "./records";
import { Chunk, Link, restStart, ScalarLevel } from "./scalar-level";

/** Writes the edges of columns `from` … `to` − 1. */
export function writeSomeEdges(
  from: i32,
  to: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  next: Ints,
  graph: Graph,
): void {
  const edges = graph.edges;
  for (let j = from; j < to; j++) {
    for (let k = start[j] + 1, end = start[j + 1], at = next[j]; k < end; k++, at++) {
      const i = row[k];
      const back = next[i];
      const weight = -value[k] as f32;
      next[i] = back + 1;
      edges.write(at, i, weight);
      edges.write(back, j, weight);
    }
  }
}

/** Writes the edges that `countEdges` counted. */
export function writeEdges(
  part: i32,
  parts: i32,
  start: Ints,
  row: Ints,
  value: Doubles,
  places: Ints,
  graph: Graph,
): void {
  const n = graph.nodes;
  for (let j = firstColumn(part, parts, n, start), to = firstColumn(part + 1, parts, n, start); j < to; j += slice) {
    writeSomeEdges(j, min(j + slice, to), start, row, value, places.from(part * n), graph);
  }
}

/** Whether row i of column j goes to a chunk's place of its own, as 0 or 1. @inline */
function isListed(i: i32, j: i32, end: i32): i32 {
  return i32(i > j + 1) & i32(i < end);
}

/** The further chunks of the slice at `first`, in a part that ends at `to`. */
export function countSomeChunks(first: i32, to: i32, graph: Graph): i32 {
  const edges = graph.edges;
  let count = 0;
  for (let j = first; j < min(first + slice, to); j++) {
    let listed = 0;
    for (let k = graph.start[j], end = graph.start[j + 1]; k < end; k++) listed += isListed(edges.neighbor(k), j, to);
    count += listed >> 2;
  }
  return count;
}

/** Counts a part's further chunks, and the links of its two sides. */
export function countChunks(part: i32, parts: i32, graph: Graph, cuts: Parts, chunks: Ints, links: Ints): void {
  const edges = graph.edges;
  const from = cuts.first(part);
  const to = cuts.end(part);
  let count = 0;
  for (let j = from; j < to; j += slice) count += countSomeChunks(j, to, graph);
  chunks[part] = count;
  for (let side = 0; side < 2; side++) {
    const end = parts > 1 ? graph.start[cuts.cut(part, side + 1)] : 0;
    count = 0;
    for (let k = graph.start[cuts.cut(part, side)]; k < end; k++)
      count += i32(u32(edges.neighbor(k) - from) >= u32(to - from));
    links[2 * part + side] = count;
  }
}

/** @inline */
function pad(chunk: Chunk, j: i32): void {
  v128.store(changetype<usize>(chunk.rows), i32x4.splat(j));
  v128.store(changetype<usize>(chunk.values), f32x4.splat(0));
}

/** Writes the slice of a part's columns at `first`, with further chunks from `chunks` on. Returns the next link. */
export function writeSomeChunks(
  first: i32,
  part: i32,
  chunks: i32,
  link: Link,
  graph: Graph,
  excess: Doubles,
  level: ScalarLevel,
): Link {
  const edges = graph.edges;
  const from = level.cuts.first(part);
  const to = level.cuts.end(part);
  for (let j = first; j < min(first + slice, to); j++) {
    const head = level.heads.at(j);
    pad(head, j);
    let diagonal = excess[j];
    let chunk = head;
    for (let k = graph.start[j], end = graph.start[j + 1], place = 0, room = 3; k < end; k++) {
      const i = edges.neighbor(k);
      const weight = edges.weight(k);
      diagonal += weight;
      if (u32(i - from) >= u32(to - from)) {
        link.row = j;
        link.column = i;
        link.value = -weight;
        link = link.at(1);
      } else if (i === j + 1) {
        head.values[3] = -weight;
      } else if (i > j) {
        if (place === room) {
          chunk = level.rest.at(chunks++);
          pad(chunk, j);
          place = 0;
          room = 4;
        }
        chunk.rows[place] = i;
        chunk.values[place++] = -weight;
      }
    }
    head.rows[3] = chunks;
    level.inverse[j] = diagonal > 1e-300 ? 1 / diagonal : 0;
  }
  return link;
}

/** Writes a part's columns. `chunkStart` has its place in `rest`. */
export function writeChunks(
  part: i32,
  _parts: i32,
  graph: Graph,
  excess: Doubles,
  chunkStart: Ints,
  level: ScalarLevel,
): void {
  let link = level.links.at(level.linkStart[2 * part]);
  for (let from = level.cuts.first(part), j = from; j < level.cuts.end(part); j += slice) {
    link = writeSomeChunks(j, part, j > from ? restStart(level, j) : chunkStart[part], link, graph, excess, level);
  }
}

/** Writes the lower triangle as triplets, and returns their number: at most 5 a node, 4 a chunk and 1 a link. */
export function listEntries(parts: i32, level: ScalarLevel, rows: Ints, columns: Ints, values: Doubles): i32 {
  let at = 0;
  for (let j = 0, n = level.cuts.first(parts); j < n; j++) {
    const head = level.heads.at(j);
    rows[at] = columns[at] = j;
    values[at++] = level.inverse[j] ? 1 / level.inverse[j] : 0;
    for (let first = restStart(level, j), k = first - 1; k < head.row(3); k++) {
      const chunk = k < first ? head : level.rest.at(k);
      for (let place = 0; place < 4; place++) {
        if (chunk.values[place] === 0) continue;
        rows[at] = chunk === head && place === 3 ? j + 1 : chunk.row(place);
        columns[at] = j;
        values[at++] = chunk.values[place];
      }
    }
  }
  for (let k = 0; k < level.linkStart[2 * parts]; k++) {
    const link = level.links.at(k);
    if (link.row < link.column) continue;
    rows[at] = link.row;
    columns[at] = link.column;
    values[at++] = link.value;
  }
  return at;
}
