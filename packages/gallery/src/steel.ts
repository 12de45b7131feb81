/** The material of all solids and structures, in Pa and kg/m³. */
export const steel = { youngsModulus: 210e9, shearModulus: 210e9 / (2 * 1.3), poissonsRatio: 0.3, density: 7850 };
