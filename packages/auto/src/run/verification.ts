// The evidence that an x which satisfies its equations is near the solution. docs/accuracy.md lists the reasons.
import {
  equationsOf,
  estimateCondition,
  type Evidence,
  type Measures,
  nullVectorIn,
  probe,
  probeTolerances,
  type Run,
  smallestRitzValue,
} from "@ichol/accuracy/internal";
import type { KrylovResult } from "@ichol/krylov";
import { defaultMaxIterations } from "@ichol/krylov/internal";
import type { Workspace } from "@ichol/wasm/internal";
import { applied, type Task } from "./attempt.js";
import type { BuiltPreconditioner } from "./build.js";
import type { Selection } from "./selection.js";
import { runSolver, solverFor } from "./solver.js";

/**
 * A load that excites the softest motions makes x large, and so the backward error far smaller than the residual. A
 * motion could then hide only if it were softer than those by this factor again.
 */
const amplification = 1e3;

/** The null vectors that probes look for at most, since each takes several solves. */
const mostProbedNullVectors = 50;

/** Whether the Ritz values of a run can be trusted to include the eigenvalue of M⁻¹·A that is nearest to zero. */
function isPlausible({ selection, goal }: Task, built: BuiltPreconditioner, { backwardError }: Measures): boolean {
  const { isNetwork, hasWeakRegion } = selection.survey;
  if (isNetwork) return built.revealsError || selection.isEvenNetwork;
  const resemblesA = built.revealsError || built.candidate.role === "complete";
  return resemblesA && !hasWeakRegion && backwardError <= goal.tolerances.rtol / amplification;
}

/** Whether M is a complete factor of A's present values. One that was made for others would have needed more steps. */
function isExactFor({ isExact, isBorrowed }: BuiltPreconditioner, { iterations }: KrylovResult): boolean {
  return isExact && (!isBorrowed || iterations === 1);
}

/** What a run's own Ritz values say, which is too little if b does not excite the softest motion. */
export function ownEstimate({ selection }: Task, built: BuiltPreconditioner, result: KrylovResult): Evidence {
  const smallest = Math.min(smallestRitzValue(result) ?? 1, 1);
  return { smallest, isSharp: built.revealsError && smallest > 0.01, isUniform: !selection.survey.hasWeakRegion };
}

/** The reason to believe M⁻¹·r that a solve has without further work, if any. */
function evidenceAtHand(
  task: Task,
  built: BuiltPreconditioner,
  result: KrylovResult,
  measures: Measures,
): Evidence | undefined {
  if (isExactFor(built, result)) return { smallest: 1, isSharp: true };
  const [probed, ritz] = [built.findings.probed, smallestRitzValue(result)];
  if (probed) return { smallest: Math.min(probed, ritz ?? Infinity), isSharp: false };
  return probed === 0 || !isPlausible(task, built, measures) ? undefined : ownEstimate(task, built, result);
}

/** Runs a probe, and records its outcome with the preconditioner. Under `verify`, it returns a null vector that it meets. */
function runProbe({ selection, goal, run }: Task, built: BuiltPreconditioner, limit: number): Float64Array | undefined {
  const { A, settings } = selection;
  const { verifies } = goal.tolerances;
  const ownSolvers = { ...settings, solver: undefined };
  const maxIterations = Math.min(limit, (verifies ? undefined : run.maxIterations) ?? defaultMaxIterations(A.n));
  const [kind, preconditioner] = [selection.kindWith(built), applied(goal, built)];
  const solver = solverFor(kind, built.candidate.method, built.M, ownSolvers);
  const solve: Run = (b, options) => {
    const result = runSolver(solver, A, b, { ...options, preconditioner, maxIterations }, ownSolvers);
    if (result.status === "indefinite-matrix") selection.learnIndefinite();
    return result;
  };
  const { smallest, remainder } = probe(
    goal.system,
    solve,
    verifies ? probeTolerances.verified : probeTolerances.usual,
  );
  const mayLook = verifies && remainder && built.nullSpace.dimension < mostProbedNullVectors;
  const nullVector = mayLook ? nullVectorIn(goal.system, solve, remainder) : undefined;
  // With a new null vector or another solver, the next probe may succeed.
  if (smallest || (!nullVector && selection.kindWith(built) === kind)) built.findings.probed = smallest ?? 0;
  return nullVector;
}

/** Gets evidence as the policy decides. That may lead to the `next` preconditioner, or to this one with more null vectors. */
export function seekEvidence(
  task: Task,
  built: BuiltPreconditioner,
  result: KrylovResult,
  measures: Measures,
): { evidence?: Evidence; next?: BuiltPreconditioner } {
  const { selection, log } = task;
  for (;;) {
    const evidence = evidenceAtHand(task, built, result, measures);
    if (isExactFor(built, result) || built.findings.probed) return { evidence };
    const wasProbed = built.findings.probed === 0;
    const event = {
      type: "unverified",
      iterations: log.iterations,
      isPlausible: Boolean(evidence),
      wasProbed,
    } as const;
    const verdict = selection.ask(event, task);
    if (verdict.action !== "probe")
      return { evidence, next: log.iterationsLeft > 0 ? selection.carryOut(verdict) : undefined };
    const nullVector = selection.using(() => runProbe(task, built, verdict.iterations));
    if (nullVector) return { next: selection.learnNullVector(nullVector) };
  }
}

/** Estimates A's condition with an exact factor, so that each of many solves need not apply that a second time. */
export function learnCondition(workspace: Workspace, { A, built }: Selection): void {
  if (!built?.M || !built.isExact || built.isBorrowed || built.nullSpace.dimension > 0) return;
  built.findings.condition = estimateCondition(equationsOf(workspace, A), built.M);
}
