export { isWellFormed } from "./supernodal-checks";
export { compress, listZeros, markPattern } from "./supernodal-pattern";
export { solveForUnit } from "./supernodal-sparse";
