// Rows that are likely to form 2 × 2 pivots, and the smaller matrix in which each such pair is one node.
import type { SymmetricMatrix } from "@ichol/core";
import type { Balance } from "@ichol/scalings/internal";
import type { LoadedGraph, LoadedMatrix } from "@ichol/sparse/internal";
import { type Address, inSlices, type Workspace } from "@ichol/wasm/internal";
import { pairsKernels } from "./generated/pairs.js";

export interface Pairs {
  /** The pairs and the single rows together. */
  readonly nodes: number;
  /** For each row, the other row of its pair or −1, and its node. */
  readonly partner: Address;
  readonly node: Address;
  /** For each node, the row that comes first. */
  readonly leader: Address;
}

/** Pairs the rows that have a small diagonal, if any have. It overwrites the matching. */
export function findPairs(workspace: Workspace, A: LoadedMatrix, { scale, matching }: Balance): Pairs | undefined {
  if (!matching) return undefined;
  const { n } = A;
  const { splitCycles, numberNodes } = workspace.load(pairsKernels);
  const [diagonal, partner] = [workspace.doubles(n), workspace.ints(n, -1)];
  const pairs = splitCycles(n, A.columnStart, A.values, scale, matching, diagonal, partner);
  if (pairs === 0) return undefined;
  const [node, leader] = [workspace.ints(n), workspace.ints(n - pairs)];
  numberNodes(n, partner, diagonal, node, leader);
  return { nodes: n - pairs, partner, node, leader };
}

/** The pattern that couples two nodes if the graph couples any of their rows. Its values are zeros. */
export function patternOfNodes(workspace: Workspace, graph: LoadedGraph, pairs: Pairs): SymmetricMatrix {
  const { nodes: n, partner, node, leader } = pairs;
  const { joinRows } = workspace.load(pairsKernels);
  const [seenBy, next] = [workspace.ints(n), workspace.ints(n, 0)];
  const join = (rows: Address): void => {
    workspace.i32(seenBy, n).fill(-1);
    inSlices(n, (from, to) =>
      joinRows(from, to, graph.start, graph.neighbors, partner, node, leader, seenBy, next, rows),
    );
  };
  join(0);
  const columnStart = new Int32Array(n + 1);
  workspace.i32(next, n).forEach((count, j) => (columnStart[j + 1] = columnStart[j] + count));
  workspace.i32(next, n).set(columnStart.subarray(0, n));
  const rows = workspace.ints(columnStart[n]);
  join(rows);
  const rowIndex = workspace.i32(rows, columnStart[n]).slice();
  workspace.free(rows, next, seenBy);
  return { n, columnStart, rowIndex, values: new Float64Array(rowIndex.length) };
}

/** The order of the n rows that follows an order of the nodes, in a new block. */
export function orderOfRows(workspace: Workspace, n: number, pairs: Pairs, order: Address): Address {
  const permutation = workspace.ints(n);
  workspace.load(pairsKernels).expandOrder(pairs.nodes, order, pairs.leader, pairs.partner, permutation);
  return permutation;
}
