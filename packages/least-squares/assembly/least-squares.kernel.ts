export { measureGradient, measureResidual, scaledSquare } from "./measures";
export { appendDiagonal, columnNorms, dropLongColumns } from "./shape";
export { addProduct, updateDirections } from "./steps";
