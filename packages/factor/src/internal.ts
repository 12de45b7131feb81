export { condense, splitMatrix } from "./complete/condensation.js";
export { completeOperations } from "./complete/operations.js";
export { type RowChanges, withRowChanges } from "./complete/row-changes.js";
export { limitedFactor, type LimitedSettings } from "./limited/limited.js";
export { stabilizedChecks, stabilizedFactor } from "./limited/stabilization.js";
export { storageOf } from "./limited/storage.js";
export { createFactor, precisionCheck, sparseFactor } from "./object/create.js";
export { bindMany, sparseNullVectors, withNote } from "./object/factor.js";
export type { SparseVector } from "./object/null-vectors.js";
export type { BoundBlockMap } from "./object/solves.js";
export {
  singleSupernodalFormat,
  type SupernodalBlocks,
  supernodalFormat,
  supernodesRecord,
} from "./object/supernodal.js";
export { twinColumnFormat } from "./object/twin-columns.js";
export { estimatePivotErrors, largestZeroPivot, singularNote } from "./rank.js";
export { columnFormat } from "./object/columns.js";
export type { Columns, Triangle } from "./object/triangle.js";
export { type Blocks, carryBlocks, definiteBlock, findBlocks, singleBlock } from "@ichol/model/internal";
export { commonChecks, normScalings, orderingCheck, scalingCheck } from "./preparation/options.js";
export { fingerprintOfValues, isOtherPattern, onPattern, type Pattern, patternOf } from "./preparation/pattern.js";
export type { Plan } from "./preparation/plan.js";
export { prepare, prepareAgain, type Prepared, scaleMatrix } from "./preparation/prepare.js";
export { constrain, signsOf } from "./preparation/signs.js";
export { type Breakdown, breakdownError, searchShifts, type ShiftPolicy } from "./shifts/search.js";
export { factorWithShifts, shiftChecks } from "./shifts/shifted.js";
export * from "./method.js";
