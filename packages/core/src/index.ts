export type { ComplexMatrix, ComplexVector } from "./complex.js";
export { IcholError, type ErrorCode, type ErrorDetails } from "./errors.js";
export type { Factor, FactorOperations, FactorParts, Inertia, PreconditionerSummary, SparseFactor } from "./factor.js";
export type { Graph, SparseMatrix, SymmetricMatrix } from "./matrix.js";
export type {
  Analysis,
  Estimate,
  Factorization,
  MatrixKind,
  Method,
  MethodRole,
  OptionDescription,
  Proposal,
  SharedOption,
  Survey,
  UnfinishedAnalysis,
} from "./method.js";
export type { FactorizationOptions, LinearOperator, Ordering, Preconditioner, Scaling } from "./plugins.js";
export type { Progress, Solver, SolverOptions, SolverResult, Status } from "./solver.js";
