export type { AsyncOptions } from "./async/control.js";
export { type AsyncSolver, prepareAsync } from "./async/prepare.js";
export { solveAsync } from "./async/solve.js";
export type { RightHandSide } from "./delivery.js";
export type { ComplexFixedValues, ComplexRunOptions, ComplexSolveOptions } from "./complex/options.js";
export { prepareComplex, type PreparedComplexSolver } from "./complex/prepare.js";
export type { ComplexResult, ComplexSolveResult } from "./complex/result.js";
export { solveComplex } from "./complex/solve.js";
export { methods, type PreconditionerName } from "./methods.js";
export {
  choices,
  type Named,
  orderingByName,
  type OrderingName,
  scalingByName,
  type ScalingName,
} from "./options/names.js";
export type { FixedValues, MethodOptions, PluginOptions, RunOptions, SolveOptions, Tie } from "./options/types.js";
export { planSolve, type SolvePlan } from "./plan.js";
export { factorize, prepare } from "./prepare.js";
export type { PreparedSolver } from "./prepared.js";
export type { Attempt, SolveResult } from "./result.js";
export { loadPreconditioner } from "./saved.js";
export { solve } from "./solve.js";
export type { SolverName } from "./solvers.js";
