// The trilinear element on a cube of steel. Bit d of a corner's number is its place along axis d.
import { steel } from "../steel.js";

const { shearModulus: mu, density } = steel;
/** Lamé's first constant, for a Poisson's ratio of 0.3. */
const lambda = 1.5 * mu;

export const corners = [0, 1, 2, 3, 4, 5, 6, 7];
export const axes = [0, 1, 2];

/** 0 or 1: where a corner lies along an axis. */
export function side(corner: number, axis: number): number {
  return (corner >> axis) & 1;
}

/** ∫ ∂ᵢφₐ·∂ⱼφ_b over the unit cube, as a product of integrals along the axes. An i or j of −1 takes no derivative. */
function integral(a: number, i: number, b: number, j: number): number {
  return axes.reduce((product, axis) => {
    const [slopeA, slopeB] = [2 * side(a, axis) - 1, 2 * side(b, axis) - 1];
    if (axis === i && axis === j) return product * slopeA * slopeB;
    if (axis === i || axis === j) return (product * (axis === i ? slopeA : slopeB)) / 2;
    return product / (slopeA === slopeB ? 3 : 6);
  }, 1);
}

/** The 24 × 24 matrix, row after row, whose entry couples component i of corner a with component j of corner b. */
function elementMatrix(entry: (a: number, i: number, b: number, j: number) => number): Float64Array {
  return new Float64Array(24 * 24).map((_, k) => {
    const [row, column] = [Math.floor(k / 24), k % 24];
    return entry(Math.floor(row / 3), row % 3, Math.floor(column / 3), column % 3);
  });
}

/** The stiffness of a brick with edges of h metres, in N/m. */
export function brickStiffness(h: number): Float64Array {
  return elementMatrix((a, i, b, j) => {
    const gradients = i === j ? axes.reduce((sum, axis) => sum + integral(a, axis, b, axis), 0) : 0;
    return h * (lambda * integral(a, i, b, j) + mu * (integral(a, j, b, i) + gradients));
  });
}

/** The consistent mass of a brick with edges of h metres, in kg. */
export function brickMass(h: number): Float64Array {
  return elementMatrix((a, i, b, j) => (i === j ? density * h ** 3 * integral(a, -1, b, -1) : 0));
}

/** The von Mises stress in Pa for a gradient of the displacement, with ∂uᵢ/∂xⱼ at 3i + j. Pressure has no part in it. */
export function vonMises(g: Float64Array): number {
  const normal = (g[0] - g[4]) ** 2 + (g[4] - g[8]) ** 2 + (g[8] - g[0]) ** 2;
  const shear = (g[1] + g[3]) ** 2 + (g[2] + g[6]) ** 2 + (g[5] + g[7]) ** 2;
  return mu * Math.sqrt(2 * normal + 3 * shear);
}
