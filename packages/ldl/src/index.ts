export type { LdlFactor } from "./factor.js";
export { analyzeLdl, ldl, type LdlAnalysis } from "./ldl.js";
export { ldlMethod } from "./method.js";
export type { LdlFactorOptions, LdlOptions } from "./options.js";
export { schurComplement } from "./schur.js";
