// The steps from a matrix on the analysed pattern to L and D, in real or complex arithmetic.
import { IcholError, type SymmetricMatrix } from "@ichol/core";
import type { Workspace } from "@ichol/wasm/internal";
import { type Symbolic, withRowsLast } from "./analysis.js";
import { type ConfinedMode, findConfinedModes, mostSuspects } from "./confined-modes.js";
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

/** Null vectors that are largest in the same row need a further factorization each. */
const mostReorderings = 3;

/** Factors A in the order of an analysis, under a scaling. */
type Factoring = (symbolic: Symbolic, scaled: Scaled) => Factored;

function isBetter(first: Rank, second: Rank): boolean {
  return first.nullity === second.nullity ? first.smallest > second.smallest : first.nullity < second.nullity;
}

/** A further factor, or nothing if there is no room for it beside the earlier ones. */
function ifRoom(factor: () => Factored): Factored | undefined {
  try {
    return factor();
  } catch (error) {
    if (error instanceof IcholError && error.details.bytes !== undefined) return undefined;
    throw error;
  }
}

/** Factors again, with the rows last where confined null vectors are largest, for as long as that shows them better. */
function revealConfinedModes(A: Operand, symbolic: Symbolic, first: Factored, factor: Factoring): Factored {
  if (first.nullity > mostSuspects) return first; // Most of its null vectors would not be looked at.
  const last = new Set<number>();
  let [best, modes] = [first, findConfinedModes(A, first.packed, first.scaled)];
  for (let round = 0; round < mostReorderings && modes.some(({ row }) => !last.has(row)); round++) {
    for (const { row } of modes) last.add(row);
    const next = ifRoom(() => factor(withRowsLast(A, symbolic, last), first.scaled));
    if (!next || next.nullity < best.nullity) break;
    const left = findConfinedModes(A, next.packed, next.scaled);
    if (next.nullity === best.nullity && worstRatio(left) >= worstRatio(modes)) break;
    [best, modes] = [next, left];
  }
  return best;
}

function worstRatio(modes: readonly ConfinedMode[]): number {
  return Math.max(0, ...modes.map(({ ratio }) => ratio));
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
  const reserve = ({ shape }: Symbolic): void => budget.spend(plannedBytes(workspace, A, shape, partsOf(A)));
  const factor: Factoring = (analysis, scaled) => {
    const packed = pack(workspace, A, analysis, eliminate(workspace, A, analysis.shape, scaled, budget), budget);
    return { packed, scaled, ...revealRank(A, packed, scaled) };
  };
  const factorAgain: Factoring = (analysis, scaled) => {
    reserve(analysis);
    return factor(analysis, scaled);
  };
  reserve(symbolic);
  const first = factor(symbolic, scaleFor(workspace, sizes, symbolic.scaling, symbolic.keptScale));

  // A matching that needs a tiny diagonal entry scales it up to 1 and others down by as much. That is best for
  // independent constraints, but can square the condition, as it does for a grid that is shifted by its own diagonal.
  const isDoubtful = first.scaled.isMatched && (first.nullity > 0 || first.smallest < doubtfulPivot);
  const other = isDoubtful && otherScale(workspace, sizes, first.scaled);
  const second = other && ifRoom(() => factorAgain(symbolic, other));
  return revealConfinedModes(A, symbolic, second && isBetter(second, first) ? second : first, factorAgain);
}
