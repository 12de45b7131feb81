// The order and the supernodes that the factor has if no pivot is delayed.
import { chooseOrder, oneBlock, type Order, type Partition, partition } from "@ichol/cholesky/internal";
import type { Scaling, SymmetricMatrix } from "@ichol/core";
import { type Pattern, patternOf } from "@ichol/factor/internal";
import { eliminationTree, withInverse } from "@ichol/orderings/internal";
import { balance, type Balance } from "@ichol/scalings/internal";
import { buildGraph, loadMatrix } from "@ichol/sparse/internal";
import { withWorkspace, type Workspace } from "@ichol/wasm/internal";
import type { LdlOptions } from "./options.js";
import { findPairs, orderOfRows, patternOfNodes } from "./pairs.js";
import { keepScale, type KeptScale } from "./scaling.js";

/** All that is known before factoring. It holds no WebAssembly memory, and every factor of the pattern shares it. */
export interface Symbolic {
  readonly pattern: Pattern;
  readonly ordering: string;
  /** Absent if none was asked for. */
  readonly scaling?: Scaling;
  readonly keptScale?: KeptScale;
  readonly shape: Partition;
  /** The entries of L, without the zeros that pad its supernodes. */
  readonly entries: number;
  readonly flops: number;
}

/** An order in which the two rows of each pair follow each other. */
function orderInPairs(workspace: Workspace, A: SymmetricMatrix, balanced: Balance): Order {
  const loaded = loadMatrix(workspace, A);
  const pairs = findPairs(workspace, loaded, balanced);
  if (!pairs) return chooseOrder(workspace, A, oneBlock);
  const graph = buildGraph(workspace, loaded);
  const order = chooseOrder(workspace, patternOfNodes(workspace, graph, pairs), oneBlock);
  const permutation = orderOfRows(workspace, A.n, pairs, order.permutation ?? 0);
  return { ...order, permutation, tree: eliminationTree(workspace, graph, withInverse(workspace, A.n, permutation)) };
}

function analyzeInOrder(workspace: Workspace, A: SymmetricMatrix, { scaling }: LdlOptions, order: Order): Symbolic {
  const { name: ordering, tree } = order;
  const [pattern, shape] = [patternOf(workspace, A), partition(workspace, A.n, order)];
  return { pattern, ordering, scaling, shape, entries: tree.entries, flops: tree.operations };
}

function analyzeInPairs(A: SymmetricMatrix, settings: LdlOptions): Symbolic {
  return withWorkspace((workspace) => {
    const loaded = loadMatrix(workspace, A);
    const balanced = balance(workspace, loaded);
    const symbolic = analyzeInOrder(workspace, A, settings, orderInPairs(workspace, A, balanced));
    return { ...symbolic, keptScale: keepScale(workspace, loaded, balanced) };
  }, settings.threads);
}

/** In the order that was asked for, or else in one that keeps the pairs together. */
export function analyze(A: SymmetricMatrix, settings: LdlOptions): Symbolic {
  if (!settings.ordering) return analyzeInPairs(A, settings);
  return withWorkspace(
    (workspace) => analyzeInOrder(workspace, A, settings, chooseOrder(workspace, A, oneBlock, settings.ordering)),
    settings.threads,
  );
}
