import type { FactorParts, Inertia, SparseFactor, SymmetricMatrix } from "@ichol/core";
import { completeOperations, createFactor, onPattern, singularNote, supernodalFormat } from "@ichol/factor/internal";
import { loadMatrix } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import type { Symbolic } from "./analysis.js";
import { factorLoaded } from "./numeric.js";
import type { LdlFactorOptions } from "./options.js";

/** A complete factor. If the matrix is singular, `apply` gives one of the solutions of a system that has some. */
export interface LdlFactor extends SparseFactor {
  readonly exact: boolean;
  readonly inertia: Inertia;
  nullVectors(options?: { readonly count?: number }): Float64Array[];
  parts(): FactorParts & { readonly e: Float64Array };
  /** It keeps the analysis, and pivots as the new values need. */
  refactor(A: SymmetricMatrix): LdlFactor;
}

/** Factors any values on the analysed pattern, after checking that they are on it. */
export function refactoring(symbolic: Symbolic, options: LdlFactorOptions): (A: SymmetricMatrix) => LdlFactor {
  return (given) =>
    withWorkspace((workspace) => {
      const A = onPattern(workspace, given, symbolic.pattern);
      const { n } = A;
      const { packed, scaled, nullity } = factorLoaded(workspace, loadMatrix(workspace, A), A, symbolic, options);
      const { blocks, entries, pivots: d, permutation } = packed;
      const triangle = { format: supernodalFormat, n, entries, blocks };
      const description = {
        name: "ldl",
        ordering: symbolic.ordering,
        scaling: scaled.name,
        shifts: [0],
        notes: nullity > 0 ? [...scaled.notes, singularNote(n, nullity)] : scaled.notes,
        exact: true,
        pattern: symbolic.pattern,
        threads: options.threads,
        refactor: refactoring(symbolic, options),
        factorAnew: factoringAnew(symbolic, options),
        takesAnyInertia: true,
        operations: completeOperations,
      };
      const loaded = { n, d, hasSubdiagonal: true, permutation, scale: scaled.scale, triangle };
      return createFactor(workspace, loaded, description) as LdlFactor;
    }, options.threads);
}

function factoringAnew(symbolic: Symbolic, options: LdlFactorOptions): (A: SymmetricMatrix) => LdlFactor {
  return (A) => refactoring(symbolic.reanalyze(A), options)(A);
}
