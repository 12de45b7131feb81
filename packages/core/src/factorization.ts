// A factorization as an option of another method: a function, or a `Method`.
import { satisfying } from "./checks.js";
import type { SymmetricMatrix } from "./matrix.js";
import type { Factorization } from "./method.js";
import type { Preconditioner } from "./plugins.js";

export function isFactorization(value: unknown): boolean {
  return typeof value === "function" || typeof (value as { factor?: unknown } | null)?.factor === "function";
}

export const factorizationCheck = /* @__PURE__ */ satisfying<Factorization>("a factorization", isFactorization);

export function factorWith(factorization: Factorization, A: SymmetricMatrix): Preconditioner {
  return typeof factorization === "function" ? factorization(A) : factorization.factor(A);
}
