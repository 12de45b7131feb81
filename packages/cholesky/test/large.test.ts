import { cholesky } from "@ichol/cholesky";
import { poisson2d, poisson3d } from "@ichol/gallery";
import { dissection } from "@ichol/orderings";
import { product, randomVector } from "@ichol/testing";
import { expect, it } from "vitest";

it.each([
  { name: "a plane", A: poisson2d(240) },
  { name: "a solid", A: poisson3d(27) },
])("threads share the ordering and the sweeps of $name, and give the bits of one thread", ({ A }) => {
  const x = randomVector(A.n, 3);
  const b = product(A, x);
  const [one, three] = [1, 3].map((threads) => cholesky(A, { ordering: dissection(), threads }));
  expect(one.entries).toBeGreaterThan(1e6);
  const [alone, shared] = [one.apply(b), three.apply(b)];
  expect(alone.every((value, i) => Math.abs(value - x[i]) < 1e-10)).toBe(true);
  expect(shared.every((value, i) => value === alone[i])).toBe(true);
});

it("refuses an oversized factor from its prediction, before any ordering", () => {
  expect(() => cholesky(poisson3d(118))).toThrow(/At the least, the complete factor needs .* GiB/);
});
