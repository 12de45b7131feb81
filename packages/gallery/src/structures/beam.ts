// The Euler–Bernoulli beam along its own x axis: cubic in bending, and linear in stretching and twisting.
import { steel } from "../steel.js";
import { aboutX, aboutY, aboutZ, type Axes, type ElementKind, type Quantity, quantity, sumOf } from "./element.js";
import { type Term, times, u, v, w } from "./element.js";

/** The area in m², and in m⁴ the second moments for a deflection along y and along z, and the torsion constant. */
const section = { area: 0.01, weak: 1e-4, strong: 2e-4, torsion: 2e-4 };

/** The four points and weights of Gauss on [0, 1], which are exact for a product of two cubics. */
const gaussPoints = [-1, 1].flatMap((sign) => {
  const offset = Math.sqrt(3 / 7 + sign * (2 / 7) * Math.sqrt(6 / 5)) / 2;
  return [0.5 - offset, 0.5 + offset].map((at) => ({ at, weight: (18 - sign * Math.sqrt(30)) / 72 }));
});

/** The coefficients of 1, s, s² and s³ in the shapes for the deflection at each end, and for the slope at each end. */
const hermiteShapes = [
  [1, 0, -3, 2],
  [0, 0, 3, -2],
  [0, 1, -2, 1],
  [0, 0, -1, 1],
];

/** A beam with a hinge at each end stays straight. */
const straightShapes = [[1, -1], [0, 1], [], []];

function derivativeAt(polynomial: readonly number[], order: number, s: number): number {
  if (order === 0) return polynomial.reduceRight((sum, coefficient) => sum * s + coefficient, 0);
  const derivative = polynomial.slice(1).map((coefficient, power) => (power + 1) * coefficient);
  return derivativeAt(derivative, order - 1, s);
}

export function beam(axes: Axes, length: number, hinged: boolean): ElementKind {
  const { youngsModulus: E, shearModulus: G, density } = steel;
  const { area, weak, strong, torsion } = section;
  const integral = (terms: (s: number) => Term[]): Float64Array =>
    sumOf(gaussPoints.flatMap(({ at, weight }) => terms(at).map(([c, p]): Term => [weight * length * c, p])));
  /** A derivative of the deflection along y or z. The slope of v is the rotation about z, and that of w is minus that about y. */
  const deflection = (along: number, order: number, s: number): Quantity => {
    const shapes = (hinged ? straightShapes : hermiteShapes).map((p) => derivativeAt(p, order, s) / length ** order);
    const [rotation, factor] = along === v ? [aboutZ, length] : [aboutY, -length];
    return quantity(axes, [along, shapes.slice(0, 2)], [rotation, times(factor, shapes.slice(2))]);
  };
  const slopes = [-1 / length, 1 / length];
  const stiffness = integral((s) => [
    [E * area, quantity(axes, [u, slopes])],
    [G * torsion, quantity(axes, [aboutX, slopes])],
    [E * weak, deflection(v, 2, s)],
    [E * strong, deflection(w, 2, s)],
  ]);
  const mass = integral((s) => [
    [density * area, quantity(axes, [u, [1 - s, s]])],
    [density * (weak + strong), quantity(axes, [aboutX, [1 - s, s]])],
    [density * area, deflection(v, 0, s)],
    [density * area, deflection(w, 0, s)],
  ]);
  const matrix = integral((s) => [v, w].map((along) => [1, deflection(along, 1, s)]));
  return { stiffness, mass, forces: [{ force: quantity(axes, [u, times(E * area, slopes)]), matrix }] };
}
