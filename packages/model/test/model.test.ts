import { bracket, elasticity3d, frame, kkt, poisson2d, shell, wathen } from "@ichol/gallery";
import { connectedPieces, Model, modelOf, survey, withModel } from "@ichol/model/internal";
import { fromDense, graphLaplacian } from "@ichol/sparse";
import { product } from "@ichol/testing";
import { describe, expect, it } from "vitest";

const largest = (x: ArrayLike<number>) => Array.from(x).reduce((most, value) => Math.max(most, Math.abs(value)), 0);

describe("a model", () => {
  it("tells a stiffness from a mass by a sample of the couplings", () => {
    expect(new Model(poisson2d(40)).stencil.couplingSum).toBeCloseTo(-1, 1);
    expect(new Model(wathen(20)).stencil.couplingSum).toBeGreaterThan(-0.5);
  });

  it("computes each part once, and none before it is asked for", () => {
    const model = new Model(poisson2d(8), { blockSize: 5 });
    expect(model.rows).toBe(model.rows);
    expect(model.pieces).toBe(model.pieces);
    expect(() => model.nodes).toThrow(/"blockSize" must divide/);
  });

  it("travels with a method's options, but only to its own matrix", () => {
    const [A, B] = [poisson2d(4), poisson2d(4)];
    const model = new Model(A);
    const options = { ...withModel({ blockSize: 2 }, model) };
    expect(Object.keys(options)).toEqual(["blockSize"]);
    expect(modelOf(A, options)).toBe(model);
    expect(modelOf(B, options).matrix).toBe(B);
    expect(modelOf(B, options).nodes).toEqual({ count: 8, size: 2 });
  });

  it("tells floating pieces from supported and decoupled ones", () => {
    const A = fromDense([
      [1, 0, -1, 0, 0],
      [0, 3, 0, -2, 0],
      [-1, 0, 1, 0, 0],
      [0, -2, 0, 2, 0],
      [0, 0, 0, 0, 7],
    ]);
    const { pieces, rows } = new Model(A);
    expect([...connectedPieces(A).pieceOf]).toEqual([0, 1, 0, 1, 2]);
    expect([...(pieces.floating?.pieceOf ?? [])]).toEqual([0, -1, 0, -1, -1]);
    expect(rows).toMatchObject({ isNetwork: true, decoupled: 1, weakestCoupling: 1, strongestCoupling: 2 });
  });

  it("finds a region that hangs on a weak coupling", () => {
    const chain = (weight: number) => graphLaplacian({ n: 4, edges: [0, 1, 1, 2, 2, 3], weights: [1, weight, 1] });
    expect(survey(new Model(chain(1e-8)))).toMatchObject({ hasWeakRegion: true, hasWeakHold: true });
    expect(survey(new Model(chain(1e-2))).hasWeakRegion).toBe(false);
  });

  it("finds the constraint rows", () => {
    expect(new Model(kkt(5)).kind).toBe("saddle-point");
  });

  it.each([
    ["shell", shell(5)],
    ["frame", frame(2)],
  ])("gives a free %s six motions that cost no force", (_, structure) => {
    const K = structure.stiffness();
    const motions = new Model(K, { coordinates: structure.coordinates, blockSize: 6 }).floatingMotions(200);
    expect(motions).toHaveLength(6);
    for (const v of motions) expect(largest(product(K, v))).toBeLessThan(1e-10 * largest(K.values) * largest(v));
  });

  it.each([
    ["one node", [0, 1, 2], 3],
    ["two nodes", [0, 1, 2, 12, 13, 14], 1],
    ["one component of a face", Array.from({ length: 25 }, (_, node) => 15 * node), 3],
  ])("finds the motions that are left by supports on %s", (_, fixed, count) => {
    const free = elasticity3d(4, { clamped: false });
    const K = { ...free, values: free.values.slice() };
    for (const i of fixed) K.values[K.columnStart[i]] *= 1e12;
    const motions = new Model(K, { coordinates: free.coordinates }).floatingMotions(200);
    expect(motions).toHaveLength(count);
    for (const v of motions) expect(largest(product(K, v))).toBeLessThan(1e-10 * largest(free.values) * largest(v));
  });

  it("has a solid's rotations without its coordinates", () => {
    expect(new Model(bracket(3).stiffness()).nearNullVectors).toHaveLength(6);
  });
});
