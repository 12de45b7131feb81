// Several right-hand sides with one exact factor, whose entries are read once for all of them. Each x gets the test that
// a solver would give it after its first step. One that fails is left to `iterate`.
import { bindMany, type BoundBlockMap } from "@ichol/factor/internal";
import type { KrylovResult } from "@ichol/krylov";
import { bindOperator, testIn } from "@ichol/krylov/internal";
import { type Address, type BoundMap, vectorsOf, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import type { RunOptions } from "../options/types.js";
import type { Outcome } from "../result.js";
import { firstLimit, type Task, type Workload } from "./attempt.js";
import { AttemptLog } from "./attempt-log.js";
import type { BuiltPreconditioner } from "./build.js";
import { outcomeOf, taskOf } from "./iterate.js";
import type { Selection } from "./selection.js";
import { sequel } from "./sequel.js";
import { solverFor } from "./solver.js";

/** One right-hand side, with its options. */
export interface Column {
  readonly b: Float64Array;
  readonly run: RunOptions;
}

/** More columns at a time gain little. */
const mostColumns = 12;

/** The bytes for each row that a column has in use while it is tested. */
const columnBytes = 64;

/** How many right-hand sides with these options to solve for at a time. */
export function blockWidth({ built, settings, A }: Selection, run: RunOptions): number {
  const solvesInOneStep = built?.isExact && !built.isBorrowed && built.nullSpace.dimension === 0 && !settings.solver;
  if (!solvesInOneStep || run.x0 || run.maxIterations === 0) return 1;
  const spare = settings.budget.bytes - built.candidate.estimate.bytes;
  return Math.max(1, Math.min(Math.floor(spare / (columnBytes * A.n)) || 1, mostColumns));
}

/**
 * Runs tests that each apply M⁻¹ at most once, and returns their results. A test that applies it waits inside that call
 * while the later tests run, so that one block solve serves them all.
 */
function testTogether(
  workspace: Workspace,
  n: number,
  inverse: BoundBlockMap,
  tests: readonly ((M: BoundMap) => boolean)[],
): boolean[] {
  const [vectors, block] = [vectorsOf(workspace, n), workspace.doubles(n * tests.length)];
  const passed: boolean[] = [];
  let [started, waiting] = [0, 0];
  const runRemaining = (): void => {
    while (started < tests.length) {
      const k = started++;
      passed[k] = tests[k](deferred);
    }
    if (waiting > 0) inverse(block, block, waiting);
    waiting = 0;
  };
  const deferred: BoundMap = (input, output) => {
    const column = block + 8 * n * waiting++;
    vectors.copy(input, column);
    runRemaining();
    vectors.copy(column, output);
    return vectors.dot(input, output);
  };
  runRemaining();
  return passed;
}

/** Each x = M⁻¹·b that passes its test, with its relative residual. */
function solveAndTest(
  workspace: Workspace,
  built: BuiltPreconditioner,
  tasks: readonly Task[],
): (Pick<KrylovResult, "x" | "relativeResidual"> | undefined)[] {
  const { A } = tasks[0].selection;
  const inverse = built.M && bindMany(workspace, built.M);
  if (!inverse) return [];
  const [vectors, multiply] = [vectorsOf(workspace, A.n), bindOperator(workspace, A)];
  const [B, X] = [workspace.doubles(A.n * tasks.length), workspace.doubles(A.n * tasks.length)];
  const column = (block: Address, k: number): Address => block + 8 * A.n * k;
  tasks.forEach(({ goal }, k) => workspace.f64(column(B, k), A.n).set(goal.b));
  inverse(B, X, tasks.length);

  const residuals: number[] = [];
  const tests = tasks.map((task, k) => (M: BoundMap): boolean => {
    const [{ goal }, b, x, r] = [task, column(B, k), column(X, k), vectors.create()];
    multiply(x, r);
    residuals[k] = vectors.norm(r, vectors.combine(1, b, -1, r, r)) / vectors.norm(b);
    const test = testIn(
      goal.solverOptions({ isExact: true, limit: firstLimit(task, built), condition: built.findings.condition }),
    )?.(vectors, b, M);
    // With a target of 1 or more, a solver returns x = 0 without a step.
    return goal.target < 1 && residuals[k] <= goal.target && (test?.miss(x, r, residuals[k]) ?? 0) <= 1;
  });
  return testTogether(workspace, A.n, inverse, tests).map((passed, k) =>
    passed ? { x: workspace.f64(column(X, k), A.n).slice(), relativeResidual: residuals[k] } : undefined,
  );
}

/** What a solver that converges in one step returns. M⁻¹·A is the identity, with the signs of A if M is made definite. */
function afterOneStep(
  { inertia }: BuiltPreconditioner,
  hasSpectrum: boolean,
  solved: Pick<KrylovResult, "x" | "relativeResidual" | "threads">,
): KrylovResult {
  const eigenvalues = { smallest: inertia?.negative ? -1 : 1, largest: inertia?.positive === 0 ? -1 : 1 };
  const history = Float64Array.of(1, solved.relativeResidual);
  return { ...solved, status: "converged", iterations: 1, history, ...(hasSpectrum && { eigenvalues, condition: 1 }) };
}

/** The outcomes of the columns that one step solves, in the numbering of the selection's matrix. They are at most `blockWidth`. */
export function solveBlock(
  workspace: Workspace,
  selection: Selection,
  columns: readonly Column[],
  workload: Workload,
): (Outcome | undefined)[] {
  const built = selection.current();
  const tasks = columns.map(({ b, run }) =>
    taskOf(workspace, selection, built, b, { ...workload, run, log: new AttemptLog(b.length, run) }),
  );
  const solver = solverFor(selection.kindWith(built), built.candidate.method, built.M, selection.settings);
  return withWorkspace((own) => solveAndTest(own, built, tasks)).map((solved, k) => {
    if (!solved) return undefined;
    const [task, result] = [
      tasks[k],
      afterOneStep(built, !solver.restarts, { ...solved, threads: workspace.threadsUsed }),
    ];
    task.log.add({ ...built.candidate, M: built.M }, solver.name, result.status, result);
    const then = sequel(task, { built, result, limit: firstLimit(task, built) });
    if ("next" in then) return undefined;
    task.run.onIteration?.({ iteration: 1, relativeResidual: result.relativeResidual });
    return outcomeOf(task, built, columns[k].b, result, then);
  });
}
