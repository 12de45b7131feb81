import { firstColumn, placesFromCounts } from "@ichol/sparse/assembly";
import { Ints } from "@ichol/wasm/assembly";
import { Graph } from "./graph";

/** Counts each node's edges, from a lower triangle whose columns start with `skipped` entries that are no edges. */
export function countEdges(part: i32, parts: i32, n: i32, start: Ints, row: Ints, skipped: i32, counts: Ints): void {
  const count = counts.from(part * n);
  const from = firstColumn(part, parts, n, start);
  const to = firstColumn(part + 1, parts, n, start);
  memory.fill(changetype<usize>(count), 0, (n as usize) << 2);
  for (let j = from; j < to; j++) count[j] = start[j + 1] - start[j] - 2 * skipped;
  for (let k = start[from], end = start[to]; k < end; k++) count[row[k]] += 1;
}

/** Turns the counts into the place of each part's first edge of each node, and writes where the nodes' edges start. */
export function placeEdges(parts: i32, counts: Ints, graph: Graph): void {
  placesFromCounts(parts, graph.nodes, counts, graph.start);
}
