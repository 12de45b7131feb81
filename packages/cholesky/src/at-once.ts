// The complete factor of a small positive definite matrix, for one solve, with as little JavaScript around it as can be.
import { IcholError, type PreconditionerSummary, type SymmetricMatrix } from "@ichol/core";
import { type Blocks, definiteBlock } from "@ichol/factor/internal";
import { type LoadedMatrix, loadMatrix } from "@ichol/sparse/internal";
import { bind, type Bindable, type BoundMap, release, type Workspace } from "@ichol/wasm/internal";
import { analyzeInOrder } from "./analysis.js";
import { guess } from "./cost.js";
import { factorize } from "./factor.js";
import { choleskyKernels } from "./generated/cholesky.js";
import { envelopeKernels } from "./generated/envelope.js";
import { chooseOrder, type Order } from "./ordering.js";
import { pivotRule } from "./pivots.js";
import { countRepaired, findSuspects } from "./rank.js";
import { factorByRows, isVerySparse, simplicialShape } from "./simplicial.js";

/** A factor that lasts as long as its workspace. */
export interface BoundFactor {
  readonly inverse: BoundMap;
  readonly summary: PreconditionerSummary;
}

export interface QuickFactor {
  /** The work that it is expected to take, and that of the factor in the envelope, which is known. */
  readonly work: number;
  readonly mostWork: number;
  /** Nothing, unless A is clearly positive definite. */
  factor(): BoundFactor | undefined;
}

/** In a small matrix, rounding leaves a zero pivot below this fraction of its diagonal entry. */
const leastPivot = 1e-11;

/** The work of the JavaScript around an ordered factor. */
const orderingOverhead = 3e5;

function summaryOf(ordering: string, entries: number): PreconditionerSummary {
  return { name: "cholesky", ordering, scaling: "none", shifts: [0], entries };
}

/** The envelope's size and work, and the means to factor in it. */
function envelopeOf(workspace: Workspace, A: LoadedMatrix): QuickFactor {
  const { n, columnStart, rowIndex, values } = A;
  const { measureEnvelope, fillEnvelope, factorEnvelope, solveEnvelope } = workspace.load(envelopeKernels);
  const strips = Math.ceil(n / 4);
  // One block, since each allocation takes as long as factoring a few rows.
  const inverse = workspace.doubles(21 * strips);
  const scratch = inverse + 32 * strips;
  const first = scratch + 128 * strips;
  const base = first + 4 * strips;
  measureEnvelope(n, columnStart, rowIndex, first, base, inverse, scratch);
  const sums = workspace.f64(scratch, 2);
  const stored = sums[0];
  const work = 3 * stored + 0.065 * sums[1];
  return {
    work,
    mostWork: work,
    factor() {
      const U = workspace.doubles(stored, 0);
      fillEnvelope(n, columnStart, rowIndex, values, base, U);
      if (!factorEnvelope(n, first, base, U, inverse, leastPivot, scratch)) return undefined;
      return {
        inverse: (r, z) => solveEnvelope(n, first, base, U, inverse, scratch, r, z),
        summary: summaryOf("natural", Math.min(stored - 6 * strips, (n * (n + 1)) / 2)),
      };
    },
  };
}

const repairing = { repair: true };

/** A factor without supernodes stays in the workspace, since making an object of it would take longer than factoring. */
function verySparseFactor(
  workspace: Workspace,
  A: LoadedMatrix,
  blocks: Blocks,
  order: Order,
): BoundFactor | undefined {
  const { n } = A;
  const shape = simplicialShape(workspace, n, order);
  const rule = pivotRule(workspace, A, workspace.put(shape.permutation), blocks, repairing, false);
  const { columnStart, rowIndex, values } = factorByRows(workspace, A, shape, rule);
  if (countRepaired(workspace, rule) > 0 || findSuspects(workspace, rule).length > 0) return undefined;
  const { solveOnce } = workspace.load(choleskyKernels);
  const y = workspace.doubles(n);
  return {
    inverse: (r, z) => solveOnce(n, rule.permutation, columnStart, rowIndex, values, rule.d, y, r, z),
    summary: summaryOf(order.name, order.tree.entries),
  };
}

function orderedFactor(workspace: Workspace, A: SymmetricMatrix): BoundFactor | undefined {
  const blocks = definiteBlock(workspace, A);
  if (blocks?.sign !== 1) return undefined;
  const order = chooseOrder(workspace, A, blocks);
  if (isVerySparse(order)) return verySparseFactor(workspace, loadMatrix(workspace, A), blocks, order);
  const { symbolic } = analyzeInOrder(workspace, A, blocks, order, repairing);
  const factor = factorize(workspace, A, symbolic, blocks, repairing);
  workspace.defer(() => release(factor));
  if (!factor.exact || factor.inertia.zero > 0) return undefined;
  return { inverse: (factor as unknown as Bindable)[bind](workspace), summary: summaryOf(order.name, factor.entries) };
}

/** The cheaper of the factor in the envelope and the ordered one. */
export function quickFactor(workspace: Workspace, A: SymmetricMatrix): QuickFactor {
  const envelope = envelopeOf(workspace, loadMatrix(workspace, A));
  const work = orderingOverhead + guess(A).setup;
  if (envelope.work <= work) return envelope;
  return {
    work,
    mostWork: envelope.work,
    factor() {
      try {
        return orderedFactor(workspace, A);
      } catch (error) {
        if (error instanceof IcholError && error.code === "breakdown") return undefined; // A pivot has overflowed.
        throw error;
      }
    },
  };
}
