export { isLattice } from "./dissection.js";
export { type FactorOrder, FactorOrderings } from "./for-factor.js";
export { identityPermutation } from "./permutation.js";
export { orderMatrix, type Pivots, withInverse } from "./pivots.js";
export { type EliminationTree, eliminationTree } from "./tree.js";
export { namedMarkowitz } from "./markowitz.js";
