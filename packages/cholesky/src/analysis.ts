// The size and the shape of a complete factor, found in time that grows with A and not with L.
import type { Ordering, SymmetricMatrix } from "@ichol/core";
import { type Blocks, definiteBlock, findBlocks, patternOf } from "@ichol/factor/internal";
import { type FactorPrediction, Model } from "@ichol/model/internal";
import { entriesOf, hasFullDiagonal, loadMatrix } from "@ichol/sparse/internal";
import { withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { startsWithZero } from "./delay.js";
import { type CholeskyFactor, peakBytes, refactoring, type Symbolic } from "./factor.js";
import { type CholeskyOptions, type NumericOptions, readNumericOptions } from "./options.js";
import { chooseOrder, oneBlock, type Order } from "./ordering.js";
import { isVerySparse, simplicialShape } from "./simplicial.js";
import { partition } from "./supernodes.js";

/** What a complete factorization will cost. */
export interface CholeskyAnalysis {
  /** The entries of L, with its diagonal. */
  readonly entries: number;
  /** The floating-point operations: the sum of the squares of the columns' entry counts. */
  readonly flops: number;
  /** A bound on the memory that factoring has in use at once, with its copy of A. Past 4 GiB, `factor` refuses. */
  readonly bytes: number;
  /**
   * Factors the matrix without repeating the analysis, or else `other` values on its pattern. The options default to
   * those of the analysis.
   */
  factor(options?: NumericOptions, other?: SymmetricMatrix): CholeskyFactor;
}

interface Counted {
  readonly symbolic: Symbolic;
  readonly flops: number;
  readonly bytes: number;
}

export function analyzeInOrder(
  workspace: Workspace,
  A: SymmetricMatrix,
  blocks: Blocks,
  order: Order,
  settings: CholeskyOptions,
): Counted {
  const shape = (isVerySparse(order) ? simplicialShape : partition)(workspace, A.n, order);
  const { entries, operations } = order.tree;
  const { scaling } = settings;
  const reanalyze = (B: SymmetricMatrix): Symbolic => analyze(new Model(B), settings).symbolic;
  const symbolic = {
    pattern: patternOf(workspace, A),
    blocks,
    ordering: order.name,
    scaling,
    shape,
    entries,
    reanalyze,
  };
  const bytes = peakBytes(workspace, loadMatrix(workspace, A), symbolic, settings);
  return { symbolic, flops: operations, bytes };
}

/** With fewer entries in A, a prediction would take much of the time of the ordering that it might save. */
const leastToPredict = 1_000_000;

/** What the model predicts of the factor of a large matrix, unless the user has chosen its ordering. */
export function predictLarge(model: Model, { ordering }: CholeskyOptions): FactorPrediction | undefined {
  return !ordering && entriesOf(model.matrix) >= leastToPredict ? model.completeFactor : undefined;
}

/** The order for `indefinite`, if a quasi-definite matrix or the user's ordering lets the constraints come anywhere. */
function orderWithoutDelay(workspace: Workspace, A: SymmetricMatrix, ordering?: Ordering): Order | undefined {
  // With blocks of opposite signs and no zero on the diagonal, every order has a factor (Vanderbei 1995).
  if (hasFullDiagonal(A)) return chooseOrder(workspace, A, oneBlock, ordering);
  const given = ordering && chooseOrder(workspace, A, oneBlock, ordering);
  const permutation = given?.permutation ? workspace.i32(given.permutation, A.n) : undefined;
  return given && !startsWithZero(A, permutation) ? given : undefined;
}

export function analyze(model: Model, settings: CholeskyOptions): Counted {
  const A = model.matrix;
  return withWorkspace((workspace) => {
    const { constraints, ordering } = settings;
    loadMatrix(workspace, A);
    const blocks = (constraints ? undefined : definiteBlock(workspace, A)) ?? findBlocks(A, constraints);
    const order =
      (settings.indefinite && blocks.isConstraint && orderWithoutDelay(workspace, A, ordering)) ||
      chooseOrder(workspace, A, blocks, ordering, predictLarge(model, settings)?.flops);
    return analyzeInOrder(workspace, A, blocks, order, settings);
  }, settings.threads);
}

export function withFactor(
  A: SymmetricMatrix,
  settings: CholeskyOptions,
  { symbolic, flops, bytes }: Counted,
): CholeskyAnalysis {
  return {
    entries: symbolic.entries,
    flops,
    bytes,
    factor: (changes, other = A) => refactoring(symbolic, readNumericOptions(changes, settings))(other),
  };
}
