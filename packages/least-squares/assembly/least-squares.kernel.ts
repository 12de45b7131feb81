export { measureGradient, measureResidual, scaledSquare } from "./measures";
export { subtractPrecisely } from "./precise";
export { appendDiagonal, columnNorms, dropLongColumns } from "./shape";
export { addProduct, updateDirections } from "./steps";
