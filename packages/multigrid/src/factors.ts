// The factors inside a hierarchy, each counted before it is made.
import { analyzeCholesky, cholesky, choleskyMethod } from "@ichol/cholesky";
import type { Factorization, Preconditioner, SymmetricMatrix } from "@ichol/core";
import { factorWith } from "@ichol/core/internal";
import { release } from "@ichol/wasm/internal";
import type { Budget } from "./budget.js";

export function bytesOf(preconditioner: Preconditioner): number {
  return "bytes" in preconditioner ? Number(preconditioner.bytes) || 0 : 0;
}

/** Listing a level's matrix and making a `SymmetricMatrix` of it takes so many bytes for each entry. */
export const listingBytes = 40;

/** Counts a factor that has been made, and frees it if the set-up fails. */
export function counted(budget: Budget, factor: Preconditioner): Preconditioner {
  budget.own(() => release(factor));
  budget.take(bytesOf(factor));
  return factor;
}

/** A factor of A, by default the complete one with its pivots repaired. A function is taken to make no fill. */
export function factorWithin(budget: Budget, A: SymmetricMatrix, factorization?: Factorization): Preconditioner {
  if (!factorization || factorization === cholesky || factorization === choleskyMethod) {
    const analysis = analyzeCholesky(A, { repair: !factorization });
    budget.require(analysis.bytes);
    return counted(budget, analysis.factor());
  }
  const estimate = typeof factorization === "function" ? undefined : factorization.estimate?.(A, {});
  budget.require(estimate?.bytes ?? 24 * A.values.length);
  return counted(budget, factorWith(factorization, A));
}
