// @fused: its time goes to dense products.
export { countEntries, listEntries, placeEntries } from "./entries";
export { computeSupernode, eliminate, failedPivot, scratchBytes } from "./numeric";
export { amalgamate, layOut, renumber, supernodeBytes } from "./partition";
export { countNegative, countReplaced, nextSmall, pivotSizes, signedFractions } from "./pivots";
export { computeRows, eliminateByRows, solveOnce } from "./rows";
export { planTasks } from "./schedule";
export { findRows, findStructure, listUpdates, noteUpdates } from "./structure";
