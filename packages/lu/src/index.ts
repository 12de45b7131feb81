export type { LuSolves, LuSummary } from "./factor.js";
export { ilu, type IluFactor, type IluOptions } from "./ilu.js";
export { type ComplexLuFactor, lu, type LuFactor, type LuOptions } from "./lu.js";
