import { cholesky } from "@ichol/cholesky";
import { frame, galleryMatrix, shell, type Structure } from "@ichol/gallery";
import { fromElements, submatrix } from "@ichol/sparse";
import { norm, product } from "@ichol/testing";
import { describe, expect, it } from "vitest";

const E = 210e9;
const dot = (x: Float64Array, y: Float64Array) => x.reduce((sum, value, i) => sum + value * y[i], 0);

function field({ n, coordinates }: Structure, at: (x: number, y: number, z: number) => number[]): Float64Array {
  const u = new Float64Array(n);
  for (let k = 0; k < n / 2; k += 3) u.set(at(coordinates[k], coordinates[k + 1], coordinates[k + 2]), 2 * k);
  return u;
}

const rigid = (x: number, y: number, z: number) => [1 + 2 * z - 3 * y, 4 + 3 * x - 5 * z, 6 + 5 * y - 2 * x, 5, 2, 3];

function deflection(model: Structure): Float64Array {
  const free = [...Array(model.n).keys()].filter((i) => !model.supports.includes(i));
  const x = cholesky(submatrix(model.stiffness(), free)).apply(free.map((i) => model.load[i]));
  const u = new Float64Array(model.n);
  free.forEach((i, k) => (u[i] = x[k]));
  return u;
}

describe.each([
  ["a curved shell", shell(5, { angle: 2 }), 7850 * 0.005],
  ["a frame", frame(2, { bays: 1, divisions: 3 }), 78.5 * 2 * (4 * 3.5 + 2 * 6 + 2 * 5)],
  ["a frame with hinges", frame(2, { bays: 1, hingedBeams: true, hingedStorey: 1 }), 78.5 * 72],
])("%s", (_, model, mass) => {
  it("takes no force to move rigidly", () => {
    expect(norm(product(model.stiffness(), field(model, rigid)))).toBeLessThan(1e-13 * E);
  });

  it("has the mass of its steel", () => {
    const u = field(model, () => [0.6, 0, 0.8]);
    expect(dot(u, product(model.mass(), u)) / mass).toBeCloseTo(1, 12);
  });

  it("is the sum of its elements", () => {
    expect(fromElements({ n: model.n, elements: model.elements })).toEqual(model.stiffness());
  });
});

describe("a plate", () => {
  const plate = shell(16, { angle: 0 });
  const u = deflection(plate);

  it("sags as Navier's series says", () => {
    const D = (E * 0.005 ** 3) / (12 * 0.91);
    expect(u[6 * (8 * 17 + 8) + 2] / ((-0.004062 * 1000) / D)).toBeCloseTo(1, 1.7);
  });

  it("has the geometric stiffness of its thrust", () => {
    const tilt = field(plate, (x, y) => [0, 0, x + 7 * y]);
    expect(dot(tilt, product(plate.geometricStiffness(u), tilt))).toBeCloseTo(-1e5, 3);
  });
});

describe("a frame", () => {
  it("is a cantilever when it has no bays", () => {
    const u = deflection(frame(1, { bays: 0, divisions: 4 }));
    expect(u[6] / ((1000 * 3.5 ** 3) / (3 * E * 1e-4))).toBeCloseTo(1, 10);
    expect(u[8] / ((-1e5 * 3.5) / (E * 0.01))).toBeCloseTo(1, 10);
  });

  it("sways freely above a hinged storey", () => {
    const model = frame(3, { bays: 1, hingedStorey: 2 });
    const sway = field(model, (_x, _y, z) => (z > 5 ? [1, 2] : []));
    expect(norm(product(model.stiffness(), sway))).toBeLessThan(1e-13 * E);
  });

  it("has floors whose ties let them turn in their planes", () => {
    const model = frame(2);
    const turn = field(model, (x, y, z) => [1 - z * y, z * x, x * y, 0, 0, z]);
    const gaps = model
      .rigidFloors()
      .map((tie) => tie.indices.reduce((s, i, k) => s + tie.coefficients[k] * turn[i], 0));
    expect(gaps).toEqual(Array(2 * 8 * 3).fill(0));
  });
});

it.each(["shell", "frame"])("the supported %s is positive definite", (name) => {
  const K = galleryMatrix(name, 3);
  const x = new Float64Array(K.n).fill(1);
  for (const value of cholesky(K).apply(product(K, x))) expect(value).toBeCloseTo(1, 6);
});
