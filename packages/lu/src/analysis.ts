// From a matrix to its complete factor: the matching, the order of the pivots, and the way to eliminate them.
import { chooseOrder, type Order, partition } from "@ichol/cholesky/internal";
import type { Ordering } from "@ichol/core";
import { identityPermutation } from "@ichol/orderings/internal";
import type { Workspace } from "@ichol/wasm/internal";
import { factorByColumns } from "./by-columns.js";
import { analyzeFronts, bytesByFronts, factorByFronts, type FrontAnalysis } from "./by-fronts.js";
import { type Decomposition, requireRoom } from "./decomposition.js";
import { patternKernels } from "./generated/pattern.js";
import { match, type Matched } from "./matching.js";
import { load, type Square } from "./matrix.js";
import { type Blocks, findBlocks, symmetricPattern } from "./pattern.js";
import { isSingularToRounding } from "./singular.js";
import { bytesByColumns } from "./triangles.js";

export interface LuSettings {
  readonly ordering?: Ordering;
  readonly maxMemory: number;
}

/** What a complete factor will cost if no pivot moves, and the means to make it while the workspace lasts. */
export interface LuAnalysis {
  readonly operations: number;
  readonly bytes: number;
  decompose(): Decomposition;
}

/** With fewer operations for each entry of the factor, dense fronts cost more to assemble than they save. */
const fewOperations = 25;

/** The diagonal blocks are ordered apart if the largest has less than this part of the pivots. */
const dominantBlock = 0.9;

/** Below this a pivot's inverse, or its products, could overflow. */
const tinyPivot = 1e-100;

/** An order for B + Bᵀ, or for its diagonal blocks. */
function orderPivots(workspace: Workspace, B: Matched, ordering?: Ordering, blocks?: Blocks): Order {
  return chooseOrder(workspace, symmetricPattern(B, blocks), { sign: 1, constraints: 0 }, ordering);
}

function isVerySparse({ tree }: Order): boolean {
  return tree.operations <= fewOperations * tree.entries;
}

/** Factors by fronts again, with the least pivots taken as zero, until those that are left mean something. */
function revealRank(B: Matched, analysis: () => FrontAnalysis, first?: Decomposition): Decomposition {
  let decomposition = first ?? factorByFronts(B, analysis(), tinyPivot);
  while (isSingularToRounding(B, decomposition)) {
    decomposition.release();
    decomposition = factorByFronts(B, analysis(), 64 * Math.max(decomposition.leastPivot, Number.EPSILON));
  }
  return decomposition;
}

export function analyze(workspace: Workspace, A: Square, { ordering, maxMemory }: LuSettings): LuAnalysis {
  const B = match(workspace, load(workspace, A));
  const { n } = B;
  const blocks = findBlocks(workspace, B);
  let wholeOrder: Order | undefined;
  const whole = (): Order => (wholeOrder ??= orderPivots(workspace, B, ordering));
  const order = blocks.largest < dominantBlock * n ? orderPivots(workspace, B, ordering, blocks) : whole();

  let fronts: FrontAnalysis | undefined;
  if (isVerySparse(order) && !B.isStructurallySingular) {
    const { entries, operations } = order.tree;
    const plan = {
      blocks,
      order: order.permutation ?? workspace.put(identityPermutation(n)),
      ordering: order.name,
      triangleEntries: entries,
    };
    const bytes = bytesByColumns(B, 2 * entries);
    const ifSingular = (): FrontAnalysis =>
      (fronts ??= analyzeFronts(workspace, B, partition(workspace, n, whole()), whole().name, maxMemory));
    const decompose = (): Decomposition => {
      requireRoom(bytes, maxMemory);
      return revealRank(B, ifSingular, factorByColumns(workspace, B, plan, maxMemory));
    };
    return { operations: 2 * operations, bytes, decompose };
  }

  const { tree, name } = whole();
  const supernodes = partition(workspace, n, whole());
  const tallest = workspace.load(patternKernels).largestOf(n, tree.counts);
  const bytes = bytesByFronts(B, supernodes, tallest);
  const decompose = (): Decomposition => {
    requireRoom(bytes, maxMemory);
    return revealRank(B, () => (fronts ??= analyzeFronts(workspace, B, supernodes, name, maxMemory)));
  };
  return { operations: 2 * tree.operations, bytes, decompose };
}

/** The decomposition of new values, with the pivots or the analysis of an earlier one while those serve. */
export function decomposeAgain(
  workspace: Workspace,
  A: Square,
  earlier: Decomposition,
  settings: LuSettings,
): Decomposition {
  const [decomposition, B] = (earlier.zeroPivots.length === 0 && earlier.again?.(workspace, A)) || [];
  if (decomposition && B && !isSingularToRounding(B, decomposition)) return decomposition;
  decomposition?.release();
  return analyze(workspace, A, settings).decompose();
}
