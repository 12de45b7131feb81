// The policy's first rule is that a tiny definite system gets its complete factor. Here that choice is made and carried out
// with no survey and no list of candidates, which would cost more than the factor. x passes the same tests as any other.
// If anything is unusual, there is no result here, and the general route starts with the same method.
import { defaultRtol, equationsOf, measureCorrection, NullSpace, Tolerances } from "@ichol/accuracy/internal";
import { type BoundFactor, type QuickFactor, quickFactor } from "@ichol/cholesky/internal";
import type { SymmetricMatrix } from "@ichol/core";
import { readVector } from "@ichol/core/internal";
import { bindProduct, entriesOf, loadMatrix } from "@ichol/sparse/internal";
import { vectorsOf, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import type { SolveOptions } from "./options/types.js";
import type { Outcome, SolveResult } from "./result.js";

/** The work of a factor, about a millisecond, below which choosing could save nothing. */
const negligibleWork = 1.3e6;

/** The work of the survey, the choice, IC(0) and a dozen iterations with it. A narrow band is factored sooner. */
const quickestTrial = { fixed: 8e5, perEntry: 60 };

/** A matrix of more entries is worth a survey, and its factor must be counted against the memory. */
const mostEntries = 250_000;

type SmallOptions = Pick<SolveOptions, "rtol" | "threads" | "onIteration">;

/** The complete factor of a definite matrix, if that costs so little that no other method need be considered. */
function tinyFactor(workspace: Workspace, A: SymmetricMatrix): QuickFactor | undefined {
  const quick = workspace.memo(A, quickFactor);
  const trialWork = quickestTrial.fixed + quickestTrial.perEntry * A.values.length;
  return quick.work <= negligibleWork || quick.mostWork <= trialWork ? quick : undefined;
}

export function isTiny(A: SymmetricMatrix): boolean {
  return entriesOf(A) <= mostEntries && withWorkspace((workspace) => tinyFactor(workspace, A) !== undefined);
}

/** The options, if this is a call that `solveSmall` may serve. The general route reports any that are wrong. */
export function smallOptions(A: SymmetricMatrix, b: unknown, options: SolveOptions = {}): SmallOptions | undefined {
  const isSmall = A?.values?.length <= mostEntries && (b as ArrayLike<number> | null)?.length === A.n && A.n > 0;
  if (!isSmall || options === null || Object.getPrototypeOf(options) !== Object.prototype) return undefined;
  for (const name in options) if (name !== "rtol" && name !== "threads" && name !== "onIteration") return undefined;
  const { rtol = defaultRtol, threads = 1, onIteration } = options;
  const hasTolerance = typeof rtol === "number" && rtol > 0 && rtol < 1;
  const hasCallback = onIteration === undefined || typeof onIteration === "function";
  return hasTolerance && hasCallback && Number.isInteger(threads) && threads > 0 ? options : undefined;
}

/** One step of CG with the complete factor, if that converges. */
function step(
  workspace: Workspace,
  A: SymmetricMatrix,
  given: Float64Array,
  rtol: number,
  { inverse, summary }: BoundFactor,
): Outcome | undefined {
  const { n } = A;
  const vectors = vectorsOf(workspace, n);
  const b = workspace.put(given);
  const x = workspace.doubles(2 * n);
  const r = x + 8 * n;
  const form = inverse(b, x);
  const eigenvalue = bindProduct(workspace, loadMatrix(workspace, A))(x, r) / form;
  const relativeResidual = vectors.norm(r, vectors.combine(1, b, -1, r, r)) / vectors.norm(b);
  if (!(relativeResidual <= rtol && eigenvalue > 0 && eigenvalue < 2)) return undefined;

  const equations = equationsOf(workspace, A);
  const sizes = equations.sizesOf(x);
  const backwardError = equations.backwardError(x, sizes, b, r);
  const error = measureCorrection({ A, equations, nullSpace: NullSpace.of(n) }, { x, b, r }, inverse, true);
  if (!(backwardError <= rtol && error.local <= new Tolerances({ rtol }, 1).errorAim)) return undefined;

  const [solver, status, reason] = ["cg", "converged", "The complete factor costs next to nothing."] as const;
  return {
    x: workspace.f64(x, n).slice(),
    status,
    iterations: 1,
    relativeResidual,
    backwardError,
    estimatedError: error.overall,
    nullVectors: [],
    nullity: 0,
    history: Float64Array.of(1, relativeResidual),
    threads: 1,
    eigenvalues: { smallest: eigenvalue, largest: eigenvalue },
    condition: 1,
    solver,
    preconditioner: summary,
    attempts: [{ preconditioner: summary.name, solver, reason, outcome: status, iterations: 1, relativeResidual }],
    notes: [],
  };
}

export function solveSmall(
  workspace: Workspace,
  A: SymmetricMatrix,
  b: unknown,
  { rtol = defaultRtol, onIteration }: SmallOptions,
  start: number,
): SolveResult | undefined {
  const factor = tinyFactor(workspace, A)?.factor();
  const factored = performance.now();
  // An entry of b that is not finite fails the step, and the general way then names it.
  const outcome = factor && step(workspace, A, b instanceof Float64Array ? b : readVector(b, "b"), rtol, factor);
  if (!outcome) return undefined;
  onIteration?.({ iteration: 1, relativeResidual: outcome.relativeResidual });
  return Object.assign(outcome, { timings: { setupMs: factored - start, solveMs: performance.now() - factored } });
}
