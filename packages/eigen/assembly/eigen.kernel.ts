export { diagonalizeByJacobi } from "./jacobi";
export { addNormalProduct } from "./normal";
export { absoluteRowSums, measureResidual } from "./residual";
export { diagonalizeByQr } from "./tridiagonal-qr";
