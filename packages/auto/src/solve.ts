import type { LinearOperator, SparseMatrix, SymmetricMatrix } from "@ichol/core";
import { isOperator } from "@ichol/krylov/internal";
import { isGeneral } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import { solveComponents } from "./components.js";
import { type RightHandSide, withComponents } from "./delivery.js";
import { mayBeGeneral, routed } from "./general/route.js";
import { solveGeneral } from "./general/solve.js";
import { solveOperator } from "./operator.js";
import { readSettings } from "./options/settings.js";
import type { PluginOptions, SolveOptions } from "./options/types.js";
import { Problem } from "./problem.js";
import { finish, type SolveResult } from "./result.js";
import { oneSolve } from "./run/attempt.js";
import { smallOptions, solveSmall } from "./small.js";

function solveAny(
  A: SymmetricMatrix | LinearOperator,
  b: RightHandSide,
  options: SolveOptions | undefined,
  start: number,
): SolveResult {
  const settings = readSettings("solve", A, withComponents(b, A?.n, options));
  if (isOperator(A)) {
    return withWorkspace(
      (workspace) =>
        solveComponents(A.n, b, "b", settings.run, (b, run) => {
          const begun = performance.now();
          return finish(solveOperator(A, b, run, settings), workspace, begun, 0);
        }),
      settings.threads,
    );
  }
  const problem = new Problem(A, settings);
  try {
    return problem.open((workspace, selection) => {
      let begun: number | undefined = start; // The first component's time includes the checks and the survey.
      return solveComponents(A.n, b, "b", settings.run, (b, run, solves) => {
        const result = problem.solve(workspace, selection, b, run, { ...oneSolve, solves }, begun);
        begun = undefined;
        return result;
      });
    });
  } finally {
    problem.release();
  }
}

function solveSymmetric(
  A: SymmetricMatrix | LinearOperator,
  b: RightHandSide,
  options: SolveOptions | undefined,
  start: number,
): SolveResult {
  const small = isOperator(A) ? undefined : smallOptions(A, b, options);
  if (!small) return solveAny(A, b, options, start);
  return withWorkspace(
    (workspace) => solveSmall(workspace, A as SymmetricMatrix, b, small, start) ?? solveAny(A, b, options, start),
    1,
  );
}

/**
 * Solves A·x = b for a square A. With no options it starts with the method that is predicted to take the least work, and
 * moves to a stronger one if that is too slow. Look at the result's `status`: only `"converged"` means that x meets the tolerance.
 */
export function solve(
  A: SymmetricMatrix | SparseMatrix | LinearOperator,
  b: RightHandSide,
  options?: SolveOptions,
): SolveResult;
/** Solves A·x = b with plugins, whose own options stand beside the others. */
export function solve(
  A: SymmetricMatrix | SparseMatrix | LinearOperator,
  b: RightHandSide,
  options: PluginOptions,
): SolveResult;
// The first form again, since errors begin with the first and `Parameters<typeof solve>` reads the last.
// eslint-disable-next-line @typescript-eslint/unified-signatures
export function solve(
  A: SymmetricMatrix | SparseMatrix | LinearOperator,
  b: RightHandSide,
  options?: SolveOptions,
): SolveResult;
export function solve(
  given: SymmetricMatrix | SparseMatrix | LinearOperator,
  b: RightHandSide,
  options?: SolveOptions,
): SolveResult {
  const start = performance.now();
  const A = mayBeGeneral(given, options) ? routed(given as SparseMatrix | SymmetricMatrix, options) : given;
  if (isGeneral(A) && !("multiply" in A)) return solveGeneral(A, b, options, start);
  return solveSymmetric(A as SymmetricMatrix | LinearOperator, b, options, start);
}
