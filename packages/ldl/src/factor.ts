import type { Factor, FactorParts, Inertia, SymmetricMatrix } from "@ichol/core";
import { createFactor, onPattern, singularNote, supernodalFormat } from "@ichol/factor/internal";
import { loadMatrix } from "@ichol/sparse/internal";
import { withWorkspace, type Workspace } from "@ichol/wasm/internal";
import type { Symbolic } from "./analysis.js";
import { eliminate, type Operand, partsOf } from "./elimination.js";
import { MemoryBudget, plannedBytes } from "./memory.js";
import type { LdlFactorOptions } from "./options.js";
import { pack, type Packed } from "./packing.js";
import { revealRank } from "./rank.js";
import { type Scaled, scaleFor } from "./scaling.js";

/** A complete factor. If the matrix is singular, `apply` gives one of the solutions of a system that has some. */
export interface LdlFactor extends Factor {
  readonly exact: boolean;
  readonly inertia: Inertia;
  nullVectors(options?: { readonly count?: number }): Float64Array[];
  parts(): FactorParts & { readonly e: Float64Array };
  /** It keeps the analysis, and pivots as the new values need. */
  refactor(A: SymmetricMatrix): LdlFactor;
}

/** L and D of a real or complex matrix on the analysed pattern. `scale` is called once the memory is known to suffice. */
export function factorLoaded(
  workspace: Workspace,
  A: Operand,
  symbolic: Symbolic,
  { maxMemory }: LdlFactorOptions,
  scale: () => Scaled,
): { packed: Packed; scaled: Scaled } {
  const budget = new MemoryBudget(maxMemory);
  budget.spend(plannedBytes(workspace, A, symbolic.shape, partsOf(A)));
  const scaled = scale();
  const packed = pack(workspace, A, symbolic, eliminate(workspace, A, symbolic.shape, scaled, budget), budget);
  revealRank(A, packed, scaled);
  return { packed, scaled };
}

/** Factors any values on the analysed pattern, after checking that they are on it. */
export function refactoring(symbolic: Symbolic, options: LdlFactorOptions): (A: SymmetricMatrix) => LdlFactor {
  return (given) =>
    withWorkspace((workspace) => {
      const A = onPattern(workspace, given, symbolic.pattern);
      const { n } = A;
      const scaleA = (): Scaled => scaleFor(workspace, A, symbolic.scaling, symbolic.keptScale);
      const { packed, scaled } = factorLoaded(workspace, loadMatrix(workspace, A), symbolic, options, scaleA);
      const { blocks, entries, pivots: d, permutation } = packed;
      const triangle = { format: supernodalFormat, n, entries, blocks };
      const description = {
        name: "ldl",
        ordering: symbolic.ordering,
        scaling: scaled.name,
        shifts: [0],
        notes: scaled.notes,
        exact: true,
        pattern: symbolic.pattern,
        threads: options.threads,
        refactor: refactoring(symbolic, options),
      };
      const loaded = { n, d, hasSubdiagonal: true, permutation, scale: scaled.scale, triangle };
      const factor = createFactor(workspace, loaded, description) as LdlFactor;
      if (factor.inertia.zero > 0) scaled.notes.push(singularNote(n, factor.inertia.zero));
      return factor;
    }, options.threads);
}
