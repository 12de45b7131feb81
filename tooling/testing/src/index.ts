export * from "./data.js";
export * from "./factors.js";
export * from "./memory.js";
export * from "./oracles.js";
export * from "./random.js";
export * from "./general.js";
