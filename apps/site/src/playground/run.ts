import type { SolveResult } from "ichol";
import type { Method, Problem, RhsOrigin } from "./request.js";
import type { FactorView } from "./worker/factor.js";

/** One press of Solve, as plain data that the browser's history can keep. The worker's answers fill in the optional fields. */
export interface Run {
  readonly number: number;
  readonly color: number;
  readonly problem: Problem;
  readonly rhs: RhsOrigin;
  readonly isSymmetric: boolean;
  readonly method: Method;
  /** The relative residual at the start and after each iteration. */
  residuals: number[];
  /** What stands for the status while there is no result. */
  state: "running" | "cancelled";
  result?: Omit<SolveResult, "x" | "nullVectors">;
  /** The large parts of the result, which the history may have dropped. */
  vectors?: { readonly x: Float64Array; readonly nullVectors: readonly Float64Array[] };
  factor?: FactorView;
}
