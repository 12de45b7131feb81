// The steps from a matrix on the analysed pattern to L and D, in real or complex arithmetic.
import { IcholError, type SymmetricMatrix } from "@ichol/core";
import type { Workspace } from "@ichol/wasm/internal";
import type { Symbolic } from "./analysis.js";
import { eliminate, type Operand, partsOf } from "./elimination.js";
import { MemoryBudget, plannedBytes } from "./memory.js";
import type { LdlFactorOptions } from "./options.js";
import { pack, type Packed } from "./packing.js";
import { type Rank, revealRank } from "./rank.js";
import { otherScale, type Scaled, scaleFor } from "./scaling.js";

interface Factored extends Rank {
  readonly packed: Packed;
  readonly scaled: Scaled;
}

/** A smaller pivot, under the scaling of a matching, is a reason to doubt that scaling. */
const doubtfulPivot = 1e-10;

function isBetter(first: Rank, second: Rank): boolean {
  return first.nullity === second.nullity ? first.smallest > second.smallest : first.nullity < second.nullity;
}

/** Factors A. `sizes` is A itself, or the sizes of its entries if they are complex. */
export function factorLoaded(
  workspace: Workspace,
  A: Operand,
  sizes: SymmetricMatrix,
  symbolic: Symbolic,
  { maxMemory }: LdlFactorOptions,
): Factored {
  const budget = new MemoryBudget(maxMemory);
  const planned = plannedBytes(workspace, A, symbolic.shape, partsOf(A));
  const factor = (scaled: Scaled): Factored => {
    const packed = pack(workspace, A, symbolic, eliminate(workspace, A, symbolic.shape, scaled, budget), budget);
    return { packed, scaled, ...revealRank(A, packed, scaled) };
  };
  budget.spend(planned);
  const first = factor(scaleFor(workspace, sizes, symbolic.scaling, symbolic.keptScale));

  // A matching that needs a tiny diagonal entry scales it up to 1 and others down by as much. That is best for
  // independent constraints, but can square the condition, as it does for a grid that is shifted by its own diagonal.
  const isDoubtful = first.scaled.isMatched && (first.nullity > 0 || first.smallest < doubtfulPivot);
  const other = isDoubtful && otherScale(workspace, sizes, first.scaled);
  if (!other) return first;
  try {
    budget.spend(planned);
    const second = factor(other);
    return isBetter(second, first) ? second : first;
  } catch (error) {
    if (error instanceof IcholError && error.details.bytes !== undefined) return first; // There is no room for both.
    throw error;
  }
}
