// A flat rectangle of a shell: a bilinear membrane, and the plate MITC4 of Bathe and Dvorkin (1985). Bit 0 of a corner's
// number is its place along x, and bit 1 its place along y.
import { steel } from "../steel.js";
import { aboutX, aboutY, aboutZ, type Axes, type ElementKind, type Quantity, quantity, sumOf } from "./element.js";
import { type Term, times, u, v, w } from "./element.js";

const gaussPoints = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];
const shearCorrection = 5 / 6;

/** The rotation about the normal is tied to the membrane's own by this part of the shear modulus (Hughes and Brezzi 1989). */
const drilling = 1e-3;

/** The four shapes and their derivatives at one point. */
interface Shapes {
  readonly N: number[];
  readonly dx: number[];
  readonly dy: number[];
}

function shapesAt(s: number, t: number, a: number, b: number): Shapes {
  return {
    N: [(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t],
    dx: times(1 / a, [t - 1, 1 - t, -t, t]),
    dy: times(1 / b, [s - 1, -s, 1 - s, s]),
  };
}

/** The energy of plane stress. */
function planeStress(rigidity: number, xx: Quantity, yy: Quantity, xy: Quantity): Term[] {
  const nu = steel.poissonsRatio;
  return [
    [rigidity, xx],
    [rigidity, yy],
    [2 * nu * rigidity, xx, yy],
    [((1 - nu) / 2) * rigidity, xy],
  ];
}

/** The rectangle of a × b along its own x and y axes. */
export function facet(axes: Axes, a: number, b: number, thickness: number): ElementKind {
  const { youngsModulus: E, shearModulus: G, poissonsRatio: nu, density } = steel;
  const [stretching, shearing, gyration] = [(E * thickness) / (1 - nu ** 2), G * thickness, thickness ** 2 / 12];
  const of = quantity.bind(undefined, axes);
  const integral = (terms: (shapes: Shapes, s: number, t: number) => Term[]): Float64Array => {
    const all = gaussPoints.flatMap((s) => gaussPoints.flatMap((t) => terms(shapesAt(s, t, a, b), s, t)));
    return sumOf(all).map((sum) => (sum * a * b) / 4);
  };
  const stiffness = integral(({ N, dx, dy }, s, t) => [
    ...planeStress(stretching, of([u, dx]), of([v, dy]), of([u, dy], [v, dx])),
    ...planeStress(
      stretching * gyration,
      of([aboutY, dx]),
      of([aboutX, times(-1, dy)]),
      of([aboutY, dy], [aboutX, times(-1, dx)]),
    ),
    // Each transverse shear is taken at the middle of the edges along it, so that a thin plate does not lock.
    [shearCorrection * shearing, of([w, dx], [aboutY, shapesAt(0.5, t, a, b).N])],
    [shearCorrection * shearing, of([w, dy], [aboutX, times(-1, shapesAt(s, 0.5, a, b).N)])],
    [drilling * shearing, of([aboutZ, N], [v, times(-0.5, dx)], [u, times(0.5, dy)])],
  ]);
  const mass = integral(({ N }) =>
    [u, v, w, aboutX, aboutY, aboutZ].map((k) => [density * thickness * (k < aboutX ? 1 : gyration), of([k, N])]),
  );
  const slopes = (weight: number, p: "dx" | "dy", q: "dx" | "dy"): Float64Array =>
    integral((shapes) => [u, v, w].map((k) => [weight, of([k, shapes[p]]), of([k, shapes[q]])]));
  const { dx, dy } = shapesAt(0.5, 0.5, a, b);
  const forces = [
    { force: of([u, times(stretching, dx)], [v, times(nu * stretching, dy)]), matrix: slopes(1, "dx", "dx") },
    { force: of([v, times(stretching, dy)], [u, times(nu * stretching, dx)]), matrix: slopes(1, "dy", "dy") },
    { force: of([u, times(shearing, dy)], [v, times(shearing, dx)]), matrix: slopes(2, "dx", "dy") },
  ];
  return { stiffness, mass, forces };
}
