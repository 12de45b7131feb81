export { type Blocks, carryBlocks, definiteBlock, findBlocks, singleBlock } from "./constraints.js";
export {
  type Description,
  modelChecks,
  type ModelOptions,
  permuteDescription,
  readDescription,
} from "./description.js";
export { combinationAt, freeCombinations, gramOf, listPieces } from "./floating.js";
export { allocateGraph, freeGraph, type Graph, graphOf } from "./graph.js";
export { type Given, Model } from "./model.js";
export { countModes, type Modes, placeModes, rotatingDimension, vectorsIn } from "./modes.js";
export { loadByNodes, type Nodes } from "./nodes.js";
export { connectedPieces, type Pieces, type Supports } from "./pieces.js";
export { bytesToEstimatePositions } from "./positions.js";
export { isEven, type Rows } from "./rows.js";
export { modelOf, withModel, withModelOf } from "./sharing.js";
export { sampleOf } from "./sample.js";
export { measureStencil, type Stencil } from "./stencil.js";
export { type FullSurvey, survey } from "./survey.js";
export type { FactorPrediction } from "./width.js";
