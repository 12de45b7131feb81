// Exact elimination of the nodes that have at most two neighbours, which adds no edge to a graph (Livne and Brandt,
// "Lean algebraic multigrid", 2012). Trees are peeled from their leaves, and then each chain becomes one edge.
import { Edges, Graph } from "@ichol/model/assembly";
import { Doubles, Ints } from "@ichol/wasm/assembly";

/** One node's elimination. A neighbour that it lacks is the node itself, with a weight of 0. */
@unmanaged
class Step {
  node: i32;
  first: i32;
  second: i32;
  toFirst: f32;
  toSecond: f32;
  /** The reciprocal of the pivot, or 0 for the last node of a floating tree. */
  inverse: f64;
  @inline at(k: i32): Step {
    return changetype<Step>(changetype<usize>(this) + (k as usize) * offsetof<Step>());
  }
}

@unmanaged
class Elimination {
  count: i32;
  steps: Step;
  /** The nodes that are left, which are those of the next level. */
  keptCount: i32;
  kept: Ints;
}

/** In the place of the number of a node's neighbours. */
const inTree = -1;
const inChain = -2;

export function countEliminable(graph: Graph): i32 {
  const start = graph.start;
  let count = 0;
  for (let j = 0; j < graph.nodes; j++) count += i32(start[j + 1] - start[j] <= 2);
  return count;
}

/** Eliminates v, and passes its row sum on to its neighbours. Returns the weight that then couples those. @inline */
function eliminate(v: i32, a: i32, toA: f32, b: i32, toB: f32, excess: Doubles, done: Elimination): f32 {
  const step = done.steps.at(done.count++);
  const pivot = excess[v] + (toA as f64) + (toB as f64);
  const inverse = pivot > 1e-300 ? 1 / pivot : 0;
  const passed = excess[v] * inverse;
  step.node = v;
  step.first = a;
  step.second = b;
  step.toFirst = toA;
  step.toSecond = toB;
  step.inverse = inverse;
  excess[a] += toA * passed;
  excess[b] += toB * passed;
  return (toA * (toB * inverse)) as f32;
}

/** The first of v's edges that leads neither into a tree nor to `previous`. There is one. @inline */
function onwardEdge(v: i32, previous: i32, graph: Graph, degree: Ints): i32 {
  let k = graph.start[v];
  while (degree[graph.edges.neighbor(k)] === inTree || graph.edges.neighbor(k) === previous) k++;
  return k;
}

export function countNeighbors(graph: Graph, degree: Ints): void {
  for (let j = 0; j < graph.nodes; j++) degree[j] = graph.start[j + 1] - graph.start[j];
}

/** Eliminates the leaves among the nodes `from` to `to` − 1, and each node that becomes a leaf by that. */
export function peelTrees(from: i32, to: i32, graph: Graph, degree: Ints, excess: Doubles, done: Elimination): void {
  for (let j = from; j < to; j++) {
    let v = j;
    while (degree[v] === 1) {
      const k = onwardEdge(v, v, graph, degree);
      const a = graph.edges.neighbor(k);
      eliminate(v, a, graph.edges.weight(k), v, 0, excess, done);
      degree[v] = inTree;
      degree[a] -= 1;
      v = a;
    }
    if (degree[v] !== 0) continue;
    eliminate(v, v, 0, v, 0, excess, done);
    degree[v] = inTree;
  }
}

/**
 * Rewrites the edges of the junctions among the nodes `from` to `to` − 1, so that they lead past the chains, and weigh
 * nothing if they lead into a tree. A chain's last node has in `ends` the edge that its other junction gets. Nodes with at
 * least `least` neighbours are junctions: 3, and then 2, so that a ring keeps one node.
 */
export function bypassChains(
  from: i32,
  to: i32,
  least: i32,
  graph: Graph,
  degree: Ints,
  ends: Edges,
  excess: Doubles,
  done: Elimination,
): void {
  const edges = graph.edges;
  for (let a = from; a < to; a++) {
    if (degree[a] < least || (least === 2 && degree[a] > 2)) continue;
    degree[a] = 3;
    for (let k = graph.start[a], end = graph.start[a + 1]; k < end; k++) {
      let v = edges.neighbor(k);
      if (degree[v] === inTree) edges.write(k, a, 0);
      if (degree[v] === inChain) edges.write(k, ends.neighbor(v), ends.weight(v));
      if (degree[v] !== 2) continue;
      let weight = edges.weight(k);
      let previous = a;
      while (degree[v] === 2) {
        const onward = onwardEdge(v, previous, graph, degree);
        weight = eliminate(v, a, weight, edges.neighbor(onward), edges.weight(onward), excess, done);
        degree[v] = inChain;
        previous = v;
        v = edges.neighbor(onward);
      }
      edges.write(k, v, weight);
      ends.write(previous, a, weight);
    }
  }
}

/** Lists the nodes that are left, and replaces each degree by the node's number among those, or by −1. */
export function numberKept(nodes: i32, degree: Ints, done: Elimination): void {
  let count = 0;
  for (let j = 0; j < nodes; j++) {
    const isKept = degree[j] >= 0;
    if (isKept) done.kept[count] = j;
    degree[j] = isKept ? count++ : -1;
  }
  done.keptCount = count;
}

/** Forward substitution in t, which starts as the residual. Writes the residual of the nodes that are left. */
export function reduce(done: Elimination, t: Doubles, coarse: Doubles): void {
  for (let k = 0, count = done.count, step = done.steps; k < count; k++, step = step.at(1)) {
    const y = t[step.node] * step.inverse;
    t[step.first] += step.toFirst * y;
    t[step.second] += step.toSecond * y;
  }
  const kept = done.kept;
  for (let k = 0, count = done.keptCount; k < count; k++) coarse[k] = t[kept[k]];
}

/** Back substitution from the solution of the nodes that are left. Returns r·x. */
export function expand(done: Elimination, t: Doubles, coarse: Doubles, x: Doubles): f64 {
  const kept = done.kept;
  let dot = 0.0;
  for (let k = 0, count = done.keptCount; k < count; k++) {
    x[kept[k]] = coarse[k];
    dot += coarse[k] * t[kept[k]];
  }
  for (let k = done.count - 1, step = done.steps.at(k); k >= 0; k--, step = step.at(-1)) {
    const own = t[step.node];
    x[step.node] = 0;
    x[step.node] = (own + step.toFirst * x[step.first] + step.toSecond * x[step.second]) * step.inverse;
    dot += own * (own * step.inverse);
  }
  return dot;
}
