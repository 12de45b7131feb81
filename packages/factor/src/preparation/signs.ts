import type { SymmetricMatrix } from "@ichol/core";
import { type Blocks, carryBlocks } from "@ichol/model/internal";
import { identityPermutation, type Pivots, withInverse } from "@ichol/orderings/internal";
import type { Address, Workspace } from "@ichol/wasm/internal";
import { repairOrdering } from "./repair.js";

/** Blocks with the steps that keep their signs. A factorization that is always positive holds none of this code. */
export interface Signs extends Blocks {
  /** An order in which the pivots have the blocks' signs. */
  arrange(workspace: Workspace, A: SymmetricMatrix, order?: Pivots): Pivots | undefined;
  /** The signs of new values on the same pattern. */
  carry(A: SymmetricMatrix): Signs;
}

/** The order, repaired so that each constraint row follows its neighbours. The blocks of the old one are freed. */
export function constrain(
  workspace: Workspace,
  A: SymmetricMatrix,
  isConstraint: Uint8Array,
  order?: Pivots,
): Pivots | undefined {
  const view = (address?: Address): Int32Array => (address ? workspace.i32(address, A.n) : identityPermutation(A.n));
  const repaired = repairOrdering(A, isConstraint, view(order?.permutation), view(order?.position));
  if (!repaired) return order;
  if (order) workspace.free(order.position, order.permutation);
  return withInverse(workspace, A.n, workspace.put(repaired));
}

export function signsOf(blocks: Blocks): Signs {
  const { isConstraint } = blocks;
  return {
    ...blocks,
    arrange: (workspace, A, order) => (isConstraint ? constrain(workspace, A, isConstraint, order) : order),
    carry: (A) => signsOf(carryBlocks(A, blocks)),
  };
}
