export * from "./checks.js";
export { damaged, type Envelope, readEnvelope, writeEnvelope } from "./envelope.js";
export * from "./factorization.js";
export * from "./option-checks.js";
export * from "./random.js";
export * from "./text.js";
export * from "./vectors.js";
export * from "./wording.js";
