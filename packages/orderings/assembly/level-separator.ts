// A separator that is a level of a breadth-first search (George and Liu 1978). In a lattice without triangles, such as a
// five-point or seven-point grid, those run diagonally and are far smaller than the straight ones that coarse graphs show.

import { Ints } from "@ichol/wasm/assembly";
import { Arena } from "./arena";
import { Graph } from "./graph";
import { Levels, UNREACHED } from "./levels";
import { Bisection, costOf, improve, SEPARATOR } from "./separator";

const SAMPLES = 64;

/** Whether a node's first few neighbours include two that are adjacent. */
function isInTriangle(graph: Graph, i: i32): bool {
  const around = graph.neighbors.from(graph.start[i]);
  for (let a = 0, degree = min(graph.degree(i), 8); a < degree; a++) {
    for (let at = graph.start[around[a]], end = graph.start[around[a] + 1]; at < end; at++) {
      for (let b = 0; b < degree; b++) if (graph.neighbors[at] === around[b]) return true;
    }
  }
  return false;
}

/** Whether few of a sample of the nodes lie in a triangle. */
export function isLattice(graph: Graph): bool {
  let count = 0;
  for (let k = 0; k < SAMPLES && graph.n > 0; k++)
    count += i32(isInTriangle(graph, ((k as u32) * 0x9e3779b1) % graph.n));
  return count < SAMPLES / 8;
}

/** The distance at which the level is the best separator. */
function bestLevel(levels: Levels, total: f64): i32 {
  let best = 0;
  let bestCost = Infinity;
  for (let k = 0, level = 0, before = 0.0; k < levels.size; level++) {
    let width = 0.0;
    for (; k < levels.size && levels.distance[levels.nodes[k]] === level; k++)
      width += levels.graph.weight[levels.nodes[k]];
    const cost = costOf(before, total - before - width, width);
    if (cost < bestCost) best = level;
    bestCost = min(cost, bestCost);
    before += width;
  }
  return best;
}

/** The sides of such a separator, or null if none is balanced enough. */
export function separateByLevels(cut: Bisection, graph: Graph, total: i32, arena: Arena): Ints {
  const n = graph.n;
  const levels = arena.record<Levels>();
  levels.graph = graph;
  levels.nodes = arena.ints(n);
  levels.distance = arena.ints(n);
  levels.distance.fill(UNREACHED, n);
  // The search starts in the first piece that is large enough to matter.
  for (let seed = 0, size = 0; seed < n && 4 * size < n; seed++) {
    if (levels.distance[seed] !== UNREACHED) continue;
    levels.size = 0;
    levels.search(seed);
    size = levels.size;
  }
  levels.distance.fill(UNREACHED, n);
  levels.search(levels.nodes[levels.size - 1]);

  const best = bestLevel(levels, total);
  const side = levels.distance;
  cut.start(graph, side);
  for (let i = 0; i < n; i++) cut.add(i, side[i] === best ? SEPARATOR : i32((side[i] as u32) > (best as u32)));
  improve(cut);
  return cut.cost < 1 ? side : changetype<Ints>(0);
}
