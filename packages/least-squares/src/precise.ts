// Where the residual is large, the rounding of Aᵀr leaves x an error that grows with the square of the condition number.
// A correction from Aᵀr in twice the precision has none of it. LSMR needs r itself, so conjugate gradients solve for it.
import { arraysOf } from "@ichol/sparse/internal";
import { type Address, type BoundMap, withWorkspace } from "@ichol/wasm/internal";
import type { Attempt } from "./fit.js";
import { leastSquaresKernels } from "./generated/least-squares.js";
import { addProduct } from "./matrix.js";

/** Not much below this, a solve would chase rounding errors in the null space. */
const reduction = 1e-8;

const mostIterations = 100;

/** g ← Aᵀ(b − A·x), rounded only at the end. */
export function preciseGradient({ problem: { A, b }, x }: Attempt, g: Address): void {
  const { rows, columns } = A;
  withWorkspace((workspace) => {
    const [r, rLow] = [workspace.doubles(rows.vectors.n), workspace.doubles(rows.vectors.n)];
    const low = workspace.doubles(columns.vectors.n, 0);
    const { subtractPrecisely } = workspace.load(leastSquaresKernels);
    rows.vectors.copy(b, r);
    subtractPrecisely(rows.vectors.n, ...arraysOf(rows.lines), x, low, r, rLow);
    subtractPrecisely(columns.vectors.n, ...arraysOf(columns.lines), r, rLow, columns.vectors.clear(g), low);
    columns.vectors.scale(-1, g, g);
  });
}

/** Solves AᵀA·d = g, and leaves the residual in g. Returns whether it converged. */
export function solveNormal({ problem, monitor }: Attempt, precondition: BoundMap, g: Address, d: Address): boolean {
  const { rows, columns } = problem.A;
  const { vectors } = columns;
  return withWorkspace((workspace) => {
    const [p, z] = [workspace.doubles(vectors.n), workspace.doubles(vectors.n)];
    const product = workspace.doubles(rows.vectors.n, 0);
    const first = precondition(g, p);
    const history: number[] = [];
    vectors.clear(d);
    for (let square = first; square !== 0;) {
      const step = square / addProduct(rows, 1, p, 0, product);
      if (!Number.isFinite(step) || history.length === mostIterations) return false;
      vectors.combine(1, d, step, p, d);
      addProduct(columns, -step, product, 1, g);
      const next = Math.abs(precondition(g, z));
      history.push(Math.sqrt(next / first));
      if (!monitor.record(history, reduction)) return !monitor.hasStopped;
      vectors.combine(1, z, next / square, p, p);
      square = next;
    }
    return true;
  });
}
