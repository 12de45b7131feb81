export { saddlePointMethod } from "./method.js";
export type { SaddlePointOptions } from "./options.js";
export { saddlePoint, type SaddlePointPreconditioner } from "./saddle-point.js";
