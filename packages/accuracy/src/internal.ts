export { aboutRounding, accept, conclude, type Conclusion, type Judgement, mostNullVectors } from "./conclusion.js";
export { type Equations, equationsOf } from "./equations.js";
export { errorFrom, type Evidence, measureCorrection } from "./evidence.js";
export { type GeneralAssessment, GeneralGoal, noisyResidual } from "./general-goal.js";
export { type Assessment, type CorrectionTest, Goal, type Measures } from "./goal.js";
export { norm, NullSpace, type SparseVector, toSparse } from "./null-space.js";
export {
  type Cancellation,
  isNullByCancellation,
  isNullVector,
  readNullSpace,
  requireNullVectors,
} from "./null-vectors.js";
export {
  estimateCondition,
  nullVectorIn,
  type Probe,
  probe,
  probeTolerances,
  type Run,
  smallestRitzValue,
} from "./probe.js";
export { type Split, split, WeightedProjection } from "./singular.js";
export { noSolution, notUnique, type RowNames } from "./singular-notes.js";
export type { System } from "./system.js";
export {
  acceptableError,
  type Aim,
  defaultRtol,
  type Demands,
  isAtRoundingLevel,
  type Residuals,
  roundingBackwardError,
  Tolerances,
} from "./tolerances.js";
