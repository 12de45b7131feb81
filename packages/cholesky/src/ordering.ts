// The order of the pivots, and the shape of the factor in that order.
import type { Ordering, SymmetricMatrix } from "@ichol/core";
import { nameOf } from "@ichol/core/internal";
import { type Blocks, constrain } from "@ichol/factor/internal";
import {
  type EliminationTree,
  eliminationTree,
  type FactorOrder,
  FactorOrderings,
  orderMatrix,
  type Pivots,
  withInverse,
} from "@ichol/orderings/internal";
import { buildGraph, buildNodeGraph, isScattered, type LoadedGraph, loadMatrix } from "@ichol/sparse/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { delayingCouplings } from "./delay.js";

export interface Order {
  readonly name: string;
  /** Absent for the natural order. */
  readonly permutation?: Address;
  readonly tree: EliminationTree;
}

/** The blocks under which every row may come anywhere in the order. */
export const oneBlock: Blocks = { sign: 1, constraints: 0 };

/**
 * These are operations of the factorization for each node and list entry of the graph. Nested dissection takes as long as
 * some 6,000 of them, and saves about a third of minimum degree's.
 */
const leastToDissect = 15_000;
/** Where this many are predicted, minimum degree is not expected to come near, and is not tried. */
const leastToDissectAtOnce = 100_000;

/** Minimum degree, which is quick, or nested dissection where the factor takes so much work that it is better. */
function orderFreely(workspace: Workspace, A: SymmetricMatrix, predictedFlops: number): FactorOrder {
  const orderings = new FactorOrderings(workspace, buildNodeGraph(workspace, loadMatrix(workspace, A)), isScattered(A));
  if (predictedFlops > leastToDissectAtOnce * orderings.size) return orderings.byDissection();
  const quick = orderings.byMinimumDegree();
  if (quick.tree.operations <= leastToDissect * orderings.size) return quick;
  const thorough = orderings.byDissection();
  return thorough.tree.operations < quick.tree.operations ? thorough : quick;
}

/** The order that was asked for, or else a good one, with each constraint moved behind the unknowns that it ties. */
export function chooseOrder(
  workspace: Workspace,
  A: SymmetricMatrix,
  { isConstraint }: Blocks,
  ordering?: Ordering,
  predictedFlops = 0,
): Order {
  const loaded = loadMatrix(workspace, A);
  const withTree = (name: string, graph: LoadedGraph, free?: Pivots): Order => {
    const pivots = isConstraint ? constrain(workspace, delayingCouplings(A, isConstraint), isConstraint, free) : free;
    return { name, permutation: pivots?.permutation, tree: eliminationTree(workspace, graph, pivots) };
  };
  if (ordering) {
    const graph = buildGraph(workspace, loaded);
    return withTree(nameOf(ordering), graph, orderMatrix(workspace, loaded, ordering, graph));
  }
  const order = orderFreely(workspace, A, predictedFlops);
  if (!isConstraint) return order;
  return withTree(order.name, buildGraph(workspace, loaded), withInverse(workspace, A.n, order.permutation));
}
