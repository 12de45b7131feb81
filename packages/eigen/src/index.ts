export { eigenpairsAsync } from "./async.js";
export { buckling } from "./buckling.js";
export { eigenpairs } from "./eigenpairs.js";
export type { BucklingOptions, ComplexEigenOptions, EigenOptions, EigenProgress, SingularOptions } from "./options.js";
export type { EigenResult, EigenStatus } from "./result.js";
export { type SingularResult, singularTriplets } from "./singular.js";
