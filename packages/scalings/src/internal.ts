export { balance, type Balance, equilibrateFromDiagonal } from "./balance.js";
export { runScaling } from "./loaded.js";
export { matchingKernels } from "./generated/matching.js";
