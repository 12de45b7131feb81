export { nullVector, type PivotReview, pivotReview, type SuspectPivot } from "./review.js";
export { type BoundFactor, quickFactor } from "./at-once.js";
