import { IcholError, type SparseMatrix, type SymmetricMatrix } from "@ichol/core";
import { invalidArgument, readArray } from "@ichol/core/internal";
import { toGeneral } from "@ichol/sparse";
import { isGeneral, readSquare } from "@ichol/sparse/internal";
import { preparedSolves } from "../choice/policy.js";
import { withComponents } from "../delivery.js";
import type { SolveOptions } from "../options/types.js";
import { type PreparedSolver, requireOrder, runOptions, withFixedSet } from "../prepared.js";
import { GeneralProblem } from "./problem.js";
import { routed } from "./route.js";
import { type GeneralSettings, readGeneralSettings } from "./settings.js";

const asGeneral = (A: SparseMatrix | SymmetricMatrix): SparseMatrix => (isGeneral(A) ? readSquare(A) : toGeneral(A));

/** A solver that stays on the general route, whatever its later values. */
export function generalSolver(A: SparseMatrix, settings: GeneralSettings, earlier?: GeneralProblem): PreparedSolver {
  const begun = performance.now();
  const problem = new GeneralProblem(A, settings, preparedSolves, earlier);
  problem.open(() => undefined);
  return {
    get preconditioner() {
      return problem.summary;
    },
    inertia: undefined,
    factor: undefined,
    setupMs: performance.now() - begun,
    solve: (b, options) => problem.solve(b, "b", runOptions(settings, withComponents(b, A.rows, options))),
    solveMany(columns, options) {
      const run = runOptions(settings, options);
      if (run.out) throw invalidArgument("out", "left out, since solveMany has several results", run.out);
      readArray(columns, "columns");
      return problem.open(() => Array.from(columns, (b, k) => problem.solve(b, `columns[${k}]`, run)));
    },
    refactor: (next) => generalSolver(asGeneral(next), settings, problem),
    withFixed: (fixed) => generalSolver(A, withFixedSet(settings, fixed)),
    savePreconditioner() {
      throw new IcholError("unsupported", "The factors of a matrix that is not symmetric cannot be saved.");
    },
  };
}

/** A solver, and the copy of the values that it was made for. */
interface Routed {
  readonly A: SparseMatrix;
  readonly isGeneral: boolean;
  readonly solver: PreparedSolver;
  /** What `withFixed` has put in the place of the option. */
  readonly fixed?: SolveOptions["fixed"];
}

function areSame(values: ArrayLike<number>, copy: Float64Array): boolean {
  for (let k = 0; k < copy.length; k++) if (values[k] !== copy[k]) return false;
  return true;
}

/**
 * `prepare` for a general matrix. It takes the symmetric route for as long as its values are symmetric, and like that
 * route it follows values that are changed in place.
 */
export function prepareSquare(
  first: SparseMatrix | SymmetricMatrix,
  options: SolveOptions | undefined,
  prepareSymmetric: (A: SymmetricMatrix) => PreparedSolver,
): PreparedSolver {
  const take = (given: SparseMatrix, earlier?: Routed): Routed => {
    const A = { ...given, values: new Float64Array(given.values) };
    const fixed = earlier?.fixed;
    const settings = (): GeneralSettings => readGeneralSettings("prepare", A, fixed ? { ...options, fixed } : options);
    const matrix = earlier?.isGeneral ? A : routed(A, options);
    if (!isGeneral(matrix))
      return { A, fixed, isGeneral: false, solver: earlier?.solver.refactor(matrix) ?? prepareSymmetric(matrix) };
    return {
      A,
      fixed,
      isGeneral: true,
      solver: earlier?.isGeneral ? earlier.solver.refactor(A) : generalSolver(A, settings()),
    };
  };
  const follow = (A: SparseMatrix, start: () => Routed): PreparedSolver => {
    const begun = performance.now();
    let state = start();
    const current = (): PreparedSolver => (areSame(A.values, state.A.values) ? state : (state = take(A, state))).solver;
    return {
      get preconditioner() {
        return state.solver.preconditioner;
      },
      get inertia() {
        return current().inertia;
      },
      get factor() {
        return current().factor;
      },
      setupMs: performance.now() - begun,
      solve: (b, options) => current().solve(b, options),
      solveMany: (columns, options) => current().solveMany(columns, options),
      refactor(given) {
        const next = asGeneral(given);
        requireOrder(next.rows, A.rows);
        return follow(next, () => take(next, state));
      },
      withFixed: (fixed) =>
        follow(A, () => {
          const solver = current().withFixed(fixed);
          return { ...state, solver, fixed };
        }),
      savePreconditioner: () => current().savePreconditioner(),
    };
  };
  const A = asGeneral(first);
  return follow(A, () => take(A));
}
