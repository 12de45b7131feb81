// A plugin's word is not taken: its x is checked, and the residual and the status are found from that x.
import {
  IcholError,
  type LinearOperator,
  type Solver,
  type SolverOptions,
  type Status,
  type SymmetricMatrix,
} from "@ichol/core";
import { describe, isArrayLike } from "@ichol/core/internal";
import { cg, type KrylovResult } from "@ichol/krylov";
import { isOperator } from "@ichol/krylov/internal";
import { multiply } from "@ichol/sparse";
import type { SolverMethod } from "./solvers.js";

/** The ways in which a plugin may say that it failed. */
const failures: readonly unknown[] = [
  "max-iterations",
  "indefinite-matrix",
  "indefinite-preconditioner",
  "breakdown",
  "aborted",
] satisfies Status[];

/** A plugin stops at the residual rule, which can leave other equations unsolved. It is asked for at most so many corrections. */
const mostCorrections = 5;

type Claim = Pick<KrylovResult, "x" | "status" | "iterations"> & { readonly history: number[] };

/** Calls the plugin with copies and with the public options alone, and keeps what is sound in its answer. */
function ask(
  name: string,
  solver: Solver,
  A: SymmetricMatrix | LinearOperator,
  b: Float64Array,
  options: SolverOptions,
): Claim {
  const { preconditioner, rtol, atol, maxIterations, onIteration, x0 } = options;
  const given = { preconditioner, rtol, atol, maxIterations, onIteration, x0: x0 && Float64Array.from(x0) };
  const { x, status, iterations = 0, history } = (solver(A, b.slice(), given) ?? {}) as Partial<KrylovResult>;
  if (!isArrayLike(x) || x.length !== b.length || !Array.from(x).every(Number.isFinite)) {
    const message = `The solver "${name}" must return an x of ${b.length} finite numbers, but its x is ${describe(x)}.`;
    throw new IcholError("invalid-plugin", message, { plugin: name });
  }
  return {
    x: Float64Array.from(x),
    status: failures.includes(status) ? (status as Status) : "stagnated",
    iterations: Number.isInteger(iterations) ? Math.max(iterations, 0) : 0,
    history: isArrayLike(history) && Array.from(history).every(Number.isFinite) ? Array.from(history) : [],
  };
}

function productWith(A: SymmetricMatrix | LinearOperator, x: Float64Array): Float64Array {
  if (!isOperator(A)) return multiply(A, x);
  const y = new Float64Array(A.n);
  const returned = A.multiply(x.slice(), y);
  return isArrayLike(returned) ? Float64Array.from(returned as ArrayLike<number>) : y;
}

function run(
  name: string,
  solver: Solver,
  A: SymmetricMatrix | LinearOperator,
  b: Float64Array,
  options: SolverOptions,
): KrylovResult {
  const { rtol = 0, maxIterations = Infinity, onIteration } = options;
  const check = (x0: Float64Array): KrylovResult => cg(A, b, { ...options, x0, maxIterations: 0 });
  let { x, status, iterations, history } = ask(name, solver, A, b, options);
  let checked = check(x);
  for (let k = 0; k < mostCorrections && checked.status !== "converged" && status === "stagnated"; k++) {
    const [{ relativeResidual: unit }, done] = [checked, iterations];
    if (unit > rtol || done >= maxIterations) break;
    const r = productWith(A, checked.x).map((product, i) => b[i] - product);
    const correction = ask(name, solver, A, r, {
      ...options,
      x0: undefined,
      maxIterations: maxIterations - done,
      onIteration: ({ iteration, relativeResidual }) =>
        onIteration?.({ iteration: done + iteration, relativeResidual: unit * relativeResidual }),
    });
    x = checked.x.map((value, i) => value + correction.x[i]);
    history = [...history, ...correction.history.slice(1).map((residual) => unit * residual)];
    [status, iterations, checked] = [correction.status, done + correction.iterations, check(x)];
  }
  return {
    ...checked,
    status: checked.status === "converged" ? "converged" : status,
    iterations,
    history: history.length > 0 ? Float64Array.from(history) : checked.history,
  };
}

export function pluginSolver(name: string, solver: Solver): SolverMethod {
  return { name, solve: (A, b, options) => run(name, solver, A, b, options), needs: [], isPlugin: true };
}
