import { elasticity3d, poisson2d } from "@ichol/gallery";
import { multigrid } from "@ichol/multigrid";
import { product, randomVector, relativeError } from "@ichol/testing";
import { multiplyInterleaved, prepare, solve, solveAsync } from "ichol";
import { BufferAttribute, InterleavedBuffer, InterleavedBufferAttribute } from "three";
import { describe, expect, test } from "vitest";

const A = poisson2d(6);

/** Items of three numbers, each followed by a 7 in its buffer. */
function interleaved(numbers: Float64Array) {
  const padded = [...numbers].flatMap((value, k) => (k % 3 === 2 ? [value, 7] : [value]));
  return new InterleavedBufferAttribute(new InterleavedBuffer(Float32Array.from(padded), 4), 3, 0);
}

describe.each([
  ["solve", (b, options) => solve(A, b, options)],
  ["a prepared solver", (b, options) => prepare(A).solve(b, options)],
  ["solveAsync", (b, options) => solveAsync(A, b, options)],
])("%s", (_, run) => {
  const [three, one] = [randomVector(3 * A.n, 1), randomVector(A.n, 2)];

  test.each([
    ["an item for each row", three, multiplyInterleaved(A, three)],
    ["a number for each row", one, product(A, one)],
  ])("solves in place for an interleaved attribute with %s", async (_, x, b) => {
    const attribute = interleaved(b);
    expect(relativeError((await run(attribute, { out: attribute })).x, x)).toBeLessThan(1e-6);
    expect(relativeError(attribute.data.array, interleaved(x).data.array)).toBeLessThan(1e-6);
    expect(attribute.data.version).toBe(1);
  });

  test("names an attribute that does not fit", async () => {
    const pairs = new BufferAttribute(new Float32Array(2 * A.n), 2);
    await expect(async () => run(interleaved(three), { out: pairs })).rejects.toThrow('"out" must have items of 3');
    await expect(async () => run(interleaved(one.subarray(3)), {})).rejects.toThrow('"b" must have length 36');
  });
});

test("multigrid takes an interleaved attribute as its coordinates", () => {
  const K = elasticity3d(4);
  const apply = (coordinates) => multigrid(K, { coordinates, coarsestOrder: 12 }).apply(randomVector(K.n, 1));
  expect(apply(interleaved(K.coordinates))).toEqual(apply(K.coordinates));
});

test("an attribute of integers is refused as out, and left as it was", () => {
  for (const normalized of [false, true]) {
    const out = new BufferAttribute(new Int16Array(A.n), 1, normalized);
    expect(() => solve(A, randomVector(A.n, 3), { out })).toThrow(/"out" must be an attribute of floats.*Int16Array/);
    expect(out.array.some(Boolean)).toBe(false);
  }
});
