import {
  IcholError,
  type Preconditioner,
  type PreconditionerSummary,
  type SparseFactor,
  type SparseMatrix,
  type SymmetricMatrix,
} from "@ichol/core";
import { invalidArgument, readArray, seededRandom } from "@ichol/core/internal";
import { withNote } from "@ichol/factor/internal";
import { multiply, toSymmetric } from "@ichol/sparse";
import { isGeneral, readMatrix } from "@ichol/sparse/internal";
import type { Workspace } from "@ichol/wasm/internal";
import { preparedSolves } from "./choice/policy.js";
import { type Components, componentsOf } from "./components.js";
import { withComponents } from "./delivery.js";
import { prepareSquare } from "./general/prepare.js";
import { mayBeGeneral } from "./general/route.js";
import { hasMethod } from "./options/names.js";
import { readSettings, type Settings } from "./options/settings.js";
import type { PluginOptions, SolveOptions } from "./options/types.js";
import { factorOf } from "./own-factor.js";
import { type PreparedSolver, requireOrder, runOptions, withFixedSet } from "./prepared.js";
import { Problem } from "./problem.js";
import type { SolveResult } from "./result.js";
import { oneSolve, type Workload } from "./run/attempt.js";
import { blockWidth } from "./run/block.js";
import { iterate } from "./run/iterate.js";
import type { Selection } from "./run/selection.js";
import { learnCondition } from "./run/verification.js";
import { savePreconditioner } from "./saved.js";

/** A problem whose preconditioner has been built. */
interface Settled {
  readonly problem: Problem;
  readonly selection: Selection;
  /** The iterations after which a solve may question the preconditioner. */
  readonly patience: number;
}

/** The problem whose choices a new one takes over. With `hasSameValues`, only their fixed unknowns differ. */
interface Earlier {
  readonly problem: Problem;
  readonly hasSameValues?: boolean;
}

/** Finds the preconditioner that serves so many solves best, by trying a right-hand side that has a solution. */
function settle(workspace: Workspace, selection: Selection, solves: number): Settled["patience"] {
  const { A, settings } = selection;
  if (selection.current({ solves, run: settings.run }).isExact || !selection.hasStronger) return oneSolve.patience;
  const trial = multiply(A, Float64Array.from({ length: A.n }, seededRandom(1)));
  // With `rtol` 0 the solves will stop on `atol`, which says nothing about a trial right-hand side.
  const run = { rtol: settings.run.rtol || undefined, stopping: settings.run.stopping, verify: settings.run.verify };
  const { attempts } = iterate(workspace, selection, trial, run, { ...oneSolve, solves });
  // A later solve switches only if it turns out far harder than this one.
  return 50 + 10 * attempts[attempts.length - 1].iterations;
}

/** Keeps the choice of an earlier solver if that can be, and else makes a new one. */
function settled(A: SymmetricMatrix, settings: Settings, earlier?: Earlier, solves = preparedSolves): Settled {
  const problem = new Problem(A, settings, {
    isKept: true,
    earlier: earlier?.problem,
    hasSameValues: earlier?.hasSameValues,
  });
  return problem.open((workspace, selection) => {
    const patience = earlier && selection.built ? oneSolve.patience : settle(workspace, selection, solves);
    if (!settings.isForCaller && !earlier?.hasSameValues) learnCondition(workspace, selection);
    return { problem, selection, patience };
  });
}

/** A factor of a saddle-point matrix as bytes, for a solver whose own preconditioner is not of A, or cannot be saved. */
function saveAnother(A: SymmetricMatrix, settings: Settings): Uint8Array {
  const methods = settings.methods.filter((method) => method.save);
  const { problem, selection } = settled(A, { ...settings, methods, isForCaller: true });
  try {
    return savePreconditioner(selection.current(), undefined);
  } finally {
    problem.release();
  }
}

/** Solves for all the components of some right-hand sides, as many at a time as the preconditioner can take. */
function solveSides(
  workspace: Workspace,
  { problem, selection, patience }: Settled,
  sides: readonly Components[],
): SolveResult[] {
  const columns = sides.flatMap((side) => side.columns);
  const results: SolveResult[] = [];
  for (let done = 0; done < columns.length; done = results.length) {
    // For more right-hand sides than the solver was prepared for, the policy is asked anew.
    const solves = columns.length - done;
    const workload: Workload = solves > preparedSolves ? { ...oneSolve, solves } : { solves, patience };
    const block = columns.slice(done, done + blockWidth(selection, columns[done].run));
    results.push(...problem.solveBlock(workspace, selection, block, workload));
  }
  return sides.map(({ columns: { length }, join }, k) => join(results.slice(k * length, (k + 1) * length)));
}

function makeSolver(A: SymmetricMatrix, settings: Settings, earlier?: Earlier): PreparedSolver {
  const begun = performance.now();
  const state = settled(A, settings, earlier);
  const { problem } = state;
  let { selection } = state;
  const open = <Result>(task: (workspace: Workspace) => Result): Result =>
    problem.open((workspace, current) => {
      selection = current;
      return task(workspace);
    });
  const solveAll = (sides: readonly Components[]): SolveResult[] =>
    open((workspace) => solveSides(workspace, { ...state, selection }, sides));
  return {
    get preconditioner() {
      return selection.built?.summary ?? open(() => selection.current().summary);
    },
    get inertia() {
      return open(() => selection.inertia && problem.reduction.inertia(selection.inertia));
    },
    get factor() {
      return open(() => factorOf(A, problem.reduction, selection));
    },
    setupMs: performance.now() - begun,
    solve(b, options) {
      const run = runOptions(settings, withComponents(b, A.n, options));
      return solveAll([componentsOf(A.n, b, "b", run)])[0];
    },
    solveMany(columns, options) {
      const [given, run] = [readArray(columns, "columns"), runOptions(settings, options)];
      if (run.out) throw invalidArgument("out", "left out, since solveMany has several results", run.out);
      return solveAll(Array.from(given, (b, k) => componentsOf(A.n, b, `columns[${k}]`, run)));
    },
    refactor(given) {
      const next = isGeneral(given) ? toSymmetric(given) : given;
      requireOrder(readMatrix(next).n, A.n);
      return makeSolver(next, settings, state);
    },
    withFixed(fixed) {
      const next = withFixedSet(settings, fixed);
      open(() => undefined); // The factor follows values that have changed in place before it is modified.
      return makeSolver(A, next, { problem, hasSameValues: true });
    },
    savePreconditioner() {
      const isOfA = problem.reduction.multipliers.length === 0;
      const mayChoose = !settings.preconditioner && selection.kind === "saddle-point";
      if (!isOfA || (mayChoose && !selection.built?.candidate.method.save)) return saveAnother(A, settings);
      return open(() => savePreconditioner(selection.current(), selection.settings.permutation));
    },
  };
}

/** Does the set-up of `solve` once. Since many solves will share it, `auto` favours a stronger preconditioner. */
export function prepare(A: SymmetricMatrix | SparseMatrix, options?: SolveOptions): PreparedSolver;
/** `prepare` with plugins, whose own options stand beside the others. */
export function prepare(A: SymmetricMatrix | SparseMatrix, options: PluginOptions): PreparedSolver;
// The first form again, since errors begin with the first and `Parameters<typeof prepare>` reads the last.
// eslint-disable-next-line @typescript-eslint/unified-signatures
export function prepare(A: SymmetricMatrix | SparseMatrix, options?: SolveOptions): PreparedSolver;
export function prepare(A: SymmetricMatrix | SparseMatrix, options?: SolveOptions): PreparedSolver {
  const prepareSymmetric = (A: SymmetricMatrix): PreparedSolver => makeSolver(A, readSettings("prepare", A, options));
  return mayBeGeneral(A, options)
    ? prepareSquare(A, options, prepareSymmetric)
    : prepareSymmetric(A as SymmetricMatrix);
}

/** The preconditioner that `prepare` would make for so many solves, with or without the `complete` factor on offer. It is the caller's to keep. */
export function preconditionerFor(
  A: SymmetricMatrix,
  options: SolveOptions | undefined,
  solves: number,
  { complete = true } = {},
): { M?: Preconditioner; summary: PreconditionerSummary; notes: readonly string[] } {
  const settings = readSettings("prepare", A, options);
  const methods = settings.methods.filter((method) => complete || method.role !== "complete");
  return settled(A, { ...settings, methods, isForCaller: true }, undefined, solves).selection.current();
}

const incomplete =
  "The factor is incomplete, so apply does not solve with A, and logDeterminant is not that of A. " +
  'For those, use cholesky or ldl, or name one as "preconditioner".';

/** The triangular factor that `prepare` would make, if it had no multigrid and no 2 × 2 pivots. A note says if it is incomplete. */
export function factorize(A: SymmetricMatrix, options?: SolveOptions): SparseFactor {
  const settings = readSettings("factorize", A, options);
  const methods = settings.methods.filter((method) => method.role !== "multilevel" && !method.pivots);
  const { M, summary, candidate } = settled(A, { ...settings, methods, isForCaller: true }).selection.current();
  if (hasMethod<SparseFactor>(M, "parts"))
    return M.exact === false && candidate.role !== "complete" ? withNote(M, incomplete) : M;
  const message = `The preconditioner "${summary.name}" has no sparse factor.`;
  throw new IcholError("invalid-argument", message, { argument: "preconditioner" });
}
