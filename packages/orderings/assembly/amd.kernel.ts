export { leafBytes, rankLeaf, rankLeaves, rankSeparator, rankSeparators } from "./leaves";
export { addVariables, eliminateAll, eliminateSome, quotientBytes } from "./minimum-degree";
export { listPivots } from "./pivot-tree";
