export { type BoundFactor, type QuickFactor, quickFactor } from "./at-once.js";
export { costOf as completeCost, guess as guessCompleteCost } from "./cost.js";
export { leastToPredict, predict as predictCompleteCost } from "./method.js";
export { chooseOrder, oneBlock, type Order } from "./ordering.js";
export { structureBytes } from "./structure.js";
export { loadStructure, planThreads } from "./supernodal.js";
export { overrun, partition, type Partition } from "./supernodes.js";
export { predictLarge } from "./analysis.js";
