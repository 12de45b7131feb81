export { Entries } from "./entries";
export { widest } from "./partition";
export { Progress } from "./schedule";
export { packedLength, subtractUpdate } from "./update";
