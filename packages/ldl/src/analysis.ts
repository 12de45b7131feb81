// The order and the supernodes that the factor has if no pivot is delayed.
import { chooseOrder, oneBlock, type Order, type Partition, partition, predictLarge } from "@ichol/cholesky/internal";
import type { Scaling, SymmetricMatrix } from "@ichol/core";
import { type Pattern, patternOf } from "@ichol/factor/internal";
import { Model } from "@ichol/model/internal";
import { eliminationTree, withInverse } from "@ichol/orderings/internal";
import { balance, type Balance } from "@ichol/scalings/internal";
import { buildGraph, type LoadedMatrix, loadMatrix } from "@ichol/sparse/internal";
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
  /** The analysis of another pattern, under the same options. */
  reanalyze(A: SymmetricMatrix): Symbolic;
}

/** Made apart from `analyze`, so that it does not keep that call's matrix. */
function reanalyzing(settings: LdlOptions): Symbolic["reanalyze"] {
  return (A) => analyze(new Model(A), settings);
}

/** An order in which the two rows of each pair follow each other. */
function orderInPairs(workspace: Workspace, model: Model, balanced: Balance): Order {
  const A = model.matrix;
  const loaded = loadMatrix(workspace, A);
  const pairs = findPairs(workspace, loaded, balanced);
  if (!pairs) return chooseOrder(workspace, A, oneBlock, undefined, predictLarge(model, {})?.flops);
  const graph = buildGraph(workspace, loaded);
  const order = chooseOrder(workspace, patternOfNodes(workspace, graph, pairs), oneBlock);
  const permutation = orderOfRows(workspace, A.n, pairs, order.permutation ?? 0);
  return { ...order, permutation, tree: eliminationTree(workspace, graph, withInverse(workspace, A.n, permutation)) };
}

/** In the order that was asked for, or else in one that keeps the pairs together. */
export function analyze(model: Model, { ordering, scaling, threads }: LdlOptions): Symbolic {
  const A = model.matrix;
  return withWorkspace((workspace) => {
    const loaded = loadMatrix(workspace, A);
    const balanced = ordering ? undefined : balance(workspace, loaded);
    const order = balanced ? orderInPairs(workspace, model, balanced) : chooseOrder(workspace, A, oneBlock, ordering);
    return {
      pattern: patternOf(workspace, A),
      ordering: order.name,
      scaling,
      keptScale: balanced && keepScale(workspace, loaded, balanced),
      shape: partition(workspace, A.n, order),
      entries: order.tree.entries,
      flops: order.tree.operations,
      reanalyze: reanalyzing({ ordering, scaling, threads }),
    };
  }, threads);
}

/** The same analysis, but with these rows at the end of the order. */
export function withRowsLast(A: LoadedMatrix, symbolic: Symbolic, rows: ReadonlySet<number>): Symbolic {
  return withWorkspace((workspace) => {
    const order = new Int32Array(A.n);
    order.set(symbolic.shape.permutation.filter((row) => !rows.has(row)));
    order.set([...rows], A.n - rows.size);
    const permutation = workspace.put(order);
    const tree = eliminationTree(workspace, buildGraph(workspace, A), withInverse(workspace, A.n, permutation));
    const shape = partition(workspace, A.n, { name: symbolic.ordering, permutation, tree });
    return { ...symbolic, shape, entries: tree.entries, flops: tree.operations };
  });
}
