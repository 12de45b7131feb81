export { fullRealForm, type FullRealForm, readComplexArray } from "./complex/real-form.js";
export { columnIndices, compress, type Entries, transpose } from "./compress.js";
export { symmetricKernels } from "./generated/symmetric.js";
export { buildGraph, buildNodeGraph, type LoadedGraph, type WeightedGraph } from "./graph.js";
export {
  allocateMatrix,
  copyAndCheck,
  entriesOf,
  type LoadedMatrix,
  loadMatrix,
  notFiniteEntry,
  readMatrix,
  unloadMatrix,
  viewMatrix,
} from "./loaded.js";
export { permuteLoaded, sortingParts } from "./permute.js";
export { bindProduct } from "./product.js";
export { arrange, type Arrangement, type ArrangeOptions } from "./arrange.js";
export * from "./block-matrix.js";
export { bindBlockProduct, storeBlocks } from "./blocks.js";
export { blockFill, findBlockSize, isScattered } from "./structure.js";
export { hasFullDiagonal } from "./diagonal.js";
export {
  allocateGeneral,
  arraysOf,
  expandLoaded,
  type LoadedGeneral,
  loadGeneral,
  transposeLoaded,
  unloadGeneral,
} from "./loaded-general.js";
export { galerkinLoaded, normalLoaded, productLoaded } from "./operations/loaded-products.js";
export { multiplyLoaded, multiplyTransposedLoaded } from "./operations/multiply.js";
export { foldSymmetric } from "./symmetry/fold.js";
export { type EliminatedRows, eliminateReplacedRows } from "./symmetry/elimination.js";
export { roundingOf } from "./symmetry/rounding.js";
export { findEntry, readIndices } from "./indices.js";
export { isAttribute, numbersOf, readDestination, writeNumbers } from "./meshes/attributes.js";
export { isGeneral, readGeneral, readSquare } from "./general.js";
export { generalOperator, loadRows } from "./general-operator.js";
export {
  anyRealForm,
  fromPairs,
  type GeneralRealForm,
  generalRealForm,
  onOnePattern,
  toPairs,
} from "./complex/general-form.js";
export { asymmetryOf } from "./symmetry/asymmetry.js";
