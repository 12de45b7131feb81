export {
  aboutInconsistency,
  aboutRounding,
  accept,
  conclude,
  type Conclusion,
  type Judgement,
  notUnique,
} from "./conclusion.js";
export { type Equations, equationsOf } from "./equations.js";
export { type Accuracy, type Assessment, Goal, type System } from "./goal.js";
export { norm, NullSpace } from "./null-space.js";
export {
  type Cancellation,
  isNullByCancellation,
  isNullVector,
  readNullSpace,
  requireNullVectors,
} from "./null-vectors.js";
export { type Split, split, WeightedProjection } from "./singular.js";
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
