import {
  IcholError,
  type LinearOperator,
  type Preconditioner,
  type SparseMatrix,
  type SymmetricMatrix,
} from "@ichol/core";
import { count, describe, isArrayLike } from "@ichol/core/internal";
import { bindProduct, generalOperator, isGeneral, loadMatrix, readMatrix } from "@ichol/sparse/internal";
import {
  type Address,
  bind,
  type BoundMap,
  isBindable,
  type Vectors,
  vectorsOf,
  type Workspace,
} from "@ichol/wasm/internal";

type Argument = "A" | "preconditioner";
type PluginCall = (input: Float64Array, output: Float64Array) => unknown;

/** Beyond this, it is the iteration that has run away, and an overflow is not the plugin's fault. */
const largestFairInput = 1e100;

export function isOperator(A: SymmetricMatrix | LinearOperator): A is LinearOperator {
  return typeof (A as LinearOperator | null)?.multiply === "function";
}

/** What a solver that needs no symmetry was given, with a general matrix as an operator. */
export function asOperator(A: SparseMatrix | SymmetricMatrix | LinearOperator): SymmetricMatrix | LinearOperator {
  return isGeneral(A) && !("multiply" in A) ? generalOperator(A) : (A as SymmetricMatrix | LinearOperator);
}

/** Checks that an argument is a matrix or an operator, and returns its order. */
export function orderOf(A: SymmetricMatrix | LinearOperator): number {
  return isOperator(A) ? count(A.n, "A.n") : readMatrix(A).n;
}

function faultyPlugin(argument: Argument, fault: string): IcholError {
  const method = argument === "A" ? `The operator's "multiply"` : `The preconditioner's "apply"`;
  return new IcholError("invalid-plugin", `${method} ${fault}.`, { argument });
}

/** Copies the result that a plugin has returned, if it has returned one. */
function take(workspace: Workspace, output: Address, n: number, argument: Argument, returned: unknown): boolean {
  if (returned instanceof Promise) throw faultyPlugin(argument, "returned a promise, but it must be synchronous");
  if (!isArrayLike(returned)) return false;
  if (returned.length !== n) throw faultyPlugin(argument, `gave ${returned.length} numbers, but it must give ${n}`);
  workspace.f64(output, n).set(returned as ArrayLike<number>);
  return true;
}

/** input·output, which also shows whether a plugin's result is finite. */
function checkedDot(vectors: Vectors, input: Address, output: Address, argument: Argument): number {
  const dot = vectors.dot(input, output);
  if (Number.isFinite(dot) || !(vectors.largest(input) <= largestFairInput)) return dot;
  const result = vectors.workspace.f64(output, vectors.n);
  const index = result.findIndex((value) => !Number.isFinite(value));
  if (index < 0) return dot;
  throw faultyPlugin(argument, `gave ${result[index]} at index ${index}, but it must give finite numbers`);
}

/** A plugin gets arrays of its own, so it may keep them, write to them, and call anything while it runs. */
function bindCopies(workspace: Workspace, n: number, argument: Argument, call: PluginCall): BoundMap {
  const vectors = vectorsOf(workspace, n);
  const [x, y] = [new Float64Array(n), new Float64Array(n)];
  return (input, output) => {
    x.set(workspace.f64(input, n));
    if (!take(workspace, output, n, argument, call(x, y.fill(0)))) workspace.f64(output, n).set(y);
    return checkedDot(vectors, input, output, argument);
  };
}

/** A plugin that `usesViews` works on the solver's own vectors, which a call into ichol could move. */
function bindViews(workspace: Workspace, n: number, argument: Argument, call: PluginCall): BoundMap {
  const vectors = vectorsOf(workspace, n);
  return (input, output) => {
    const y = workspace.f64(output, n);
    const returned = call(workspace.f64(input, n), y);
    if (y.length !== n) throw faultyPlugin(argument, 'called ichol, which it must not do with "usesViews"');
    if (returned !== y) take(workspace, output, n, argument, returned);
    return checkedDot(vectors, input, output, argument);
  };
}

/** y ← A·x, for a matrix or an operator. */
export function bindOperator(workspace: Workspace, A: SymmetricMatrix | LinearOperator): BoundMap {
  if (!isOperator(A)) return bindProduct(workspace, loadMatrix(workspace, A));
  if (isBindable(A)) return A[bind](workspace);
  return (A.usesViews ? bindViews : bindCopies)(workspace, orderOf(A), "A", (x, y) => A.multiply(x, y));
}

/** z ← M⁻¹·r, for vectors of length n. Only a preconditioner that states its order works in WebAssembly memory. */
export function bindPreconditioner(workspace: Workspace, M: Preconditioner, n: number): BoundMap {
  const order = "n" in M && typeof M.n === "number" ? M.n : undefined;
  if (order !== undefined && order !== n) {
    const message = `"preconditioner" must have the order of "A", ${n}, but it has order ${order}.`;
    throw new IcholError("dimension-mismatch", message, { argument: "preconditioner" });
  }
  if (order === n && isBindable(M)) return M[bind](workspace);
  return (M.usesViews ? bindViews : bindCopies)(workspace, n, "preconditioner", (r, z) => M.apply(r, z));
}

/** The positive definite counterpart of M, if it offers one. */
export function definiteForm(M: Preconditioner): Preconditioner {
  const counterpart = typeof M.definite === "function" ? (M.definite() as Preconditioner | undefined) : M;
  if (typeof counterpart?.apply === "function") return counterpart;
  const message = `The preconditioner's "definite" must return a preconditioner, but it gave ${describe(counterpart)}.`;
  throw new IcholError("invalid-plugin", message, { argument: "preconditioner" });
}
