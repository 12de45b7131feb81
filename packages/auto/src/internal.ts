export {
  type MethodOption,
  optionsOf,
  otherOptions,
  runDescriptions,
  setupDescriptions,
} from "./options/descriptions.js";
export { readPreconditioner } from "./options/names.js";
export { iterationWork } from "./choice/work.js";
export { methodsWith } from "./options/settings.js";
export { preconditionerFor } from "./prepare.js";
export { worstOf } from "./components.js";
export { fixedOf, FixedUnknowns, readFixed } from "./fixed.js";
export { reducedSystem } from "./reduced-system.js";
export { Reduction, type ReductionOptions } from "./reduction.js";
export { inUserTerms } from "./recovery.js";
export { readTies, tiesCheck } from "./ties/read.js";
export { type Made, type Offer, Offers } from "./offers.js";
export { splitOptions } from "./async/control.js";
export { serve } from "./async/serve.js";
export { Snapshot } from "./async/snapshot.js";
export { idleMs, Workers } from "./async/workers.js";
export { GeneralFixed } from "./general/fixed.js";
export { iluOptions } from "./general/settings.js";
