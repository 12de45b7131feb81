// Van der Vorst, "Bi-CGSTAB: a fast and smoothly converging variant of Bi-CG for the solution of nonsymmetric linear
// systems", 1992.
import type { LinearOperator, SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { readOptions, seededRandom } from "@ichol/core/internal";
import type { Address, Vectors } from "@ichol/wasm/internal";
import { testIn } from "./acceptance.js";
import { asOperator } from "./binding.js";
import { solveWith } from "./driver.js";
import { recurrencesKernels } from "./generated/recurrences.js";
import type { Ending, Pass } from "./method.js";
import { type KrylovOptions, type KrylovResult, solverChecks } from "./options.js";

/** A smaller cosine between s and t makes the next coefficients inaccurate (Sleijpen and van der Vorst 1995). */
const leastCosine = 0.1;

/** The shadow residual. The usual choice, r itself, breaks down at once on a skew matrix, and often on a sparse b. */
function randomShadow(vectors: Vectors): Address {
  const [shadow, random] = [vectors.create(), seededRandom(1)];
  for (let i = 0, entries = vectors.workspace.f64(shadow, vectors.n); i < entries.length; i++) entries[i] = random();
  return shadow;
}

/** The ω that minimizes ‖s − ω·t‖₂, or a larger one if s and t are nearly orthogonal. */
function stepAlong(ss: number, st: number, tt: number): number {
  if (tt === 0) return 0;
  return (st < 0 ? -1 : 1) * Math.max(Math.abs(st) / tt, leastCosine * Math.sqrt(ss / tt));
}

function run({ vectors, A, M, r, residualNorm, x, report, isAtTarget, remember }: Pass): Ending {
  const { workspace, parts, n } = vectors;
  const subtract = (step: number, v: Address, w: Address, next: Address): number =>
    workspace.sum(recurrencesKernels, "subtract", parts, n, step, v, w, next, 0); // w ← w − step·v; returns w·next
  const [shadow, p, v, t, z] = [
    randomShadow(vectors),
    vectors.create(),
    vectors.create(),
    vectors.create(),
    vectors.create(),
  ];
  const preconditioned = (y: Address): Address => (M ? (M(y, z), z) : y);
  vectors.copy(r, p);

  for (let rho = vectors.dot(shadow, r), least = residualNorm; ;) {
    const direction = preconditioned(p);
    A(direction, v);
    const alpha = rho / vectors.dot(shadow, v);
    if (!Number.isFinite(alpha) || alpha === 0) return "singular";
    vectors.combine(1, x, alpha, direction, x);
    const ss = subtract(alpha, v, r, r); // r is now s.
    const early = isAtTarget(Math.sqrt(ss)) ? report(Math.sqrt(ss)) : undefined;
    if (early) return early;

    const correction = preconditioned(r);
    A(correction, t);
    const omega = stepAlong(ss, vectors.dot(r, t), vectors.dot(t, t));
    if (!Number.isFinite(omega)) return "breakdown";
    vectors.combine(1, x, omega, correction, x);
    const estimate = Math.sqrt(subtract(omega, t, r, r));

    const ending = report(estimate) ?? (omega === 0 ? "singular" : undefined);
    if (ending) return ending;
    if (estimate < least / 2) {
      remember(x); // The residual does not fall steadily.
      least = estimate;
    }
    const rhoNext = vectors.dot(shadow, r);
    vectors.combine(1, p, -omega, v, p);
    vectors.combine(1, r, (rhoNext / rho) * (alpha / omega), p, p); // p ← r + β·(p − ω·v)
    rho = rhoNext;
  }
}

/**
 * Solves A·x = b for any square A, in a fixed amount of memory. An iteration applies A and the preconditioner twice.
 * It is usually faster than `gmres`, which is surer to converge.
 */
export function bicgstab(
  A: SparseMatrix | SymmetricMatrix | LinearOperator,
  b: ArrayLike<number>,
  options?: KrylovOptions,
): KrylovResult {
  const settings = readOptions("bicgstab", options, solverChecks);
  return solveWith({ title: "BiCGSTAB", vectors: 6, run }, asOperator(A), b, settings, testIn(options));
}
