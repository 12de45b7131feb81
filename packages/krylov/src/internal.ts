export { bindOperator, bindPreconditioner, definiteForm, isOperator, orderOf } from "./binding.js";
export { type BoundPreconditioner, fromBoundMap } from "./bound-preconditioner.js";
export { restartCheck } from "./gmres.js";
export { defaultMaxIterations } from "./options.js";
export { acceptance, type AcceptanceTest, type BoundTest, testIn } from "./acceptance.js";
