export { bicgstab } from "./bicgstab.js";
export { cg } from "./cg.js";
export { gmres, type GmresOptions } from "./gmres.js";
export { minres } from "./minres.js";
export type { KrylovOptions, KrylovResult } from "./options.js";
export { symmlq } from "./symmlq.js";
