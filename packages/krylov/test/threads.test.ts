import { cores } from "@ichol/wasm/internal";
import { seededRandom } from "@ichol/core/internal";
import { cg, gmres, minres, symmlq } from "@ichol/krylov";
import { fromTriplets, multiply } from "@ichol/sparse";
import { product, randomVector, relativeError, residual } from "@ichol/testing";
import { withWorkspace } from "@ichol/wasm/internal";
import { describe, expect, it } from "vitest";

/** A diagonally dominant matrix whose entries lie within `reach` of the diagonal. */
function scattered(n: number, reach: number) {
  const random = seededRandom(reach);
  const columns = Array.from({ length: 4 * n }, (_, k) => k >> 2);
  const rows = columns.map((j, k) => (k % 4 ? j + Math.floor(random() * Math.min(reach, n - j)) : j));
  return fromTriplets({ n, rows, columns, values: rows.map((_, k) => (k % 4 ? random() : 40)), stored: "lower" });
}

const n = 25_001;
const b = randomVector(n, 1);

it.each([3, 500, n])("the product on several threads is right for a reach of %d", (reach) => {
  const A = scattered(n, reach);
  for (const threads of [2, 3, 12]) {
    expect(
      relativeError(
        withWorkspace(() => multiply(A, b), threads),
        product(A, b),
      ),
    ).toBeLessThan(1e-15);
  }
});

describe.each(Object.entries({ cg, minres, symmlq, gmres }))("%s on three threads", (_, solve) => {
  it("converges as on one, and to the same bits each time", () => {
    const A = scattered(n, 5000);
    const [alone, first, second] = [1, 3, 3].map((threads) => solve(A, b, { threads }));
    expect([alone.threads, first.threads]).toEqual([1, Math.min(3, cores())]);
    expect(first).toMatchObject({ status: "converged", iterations: alone.iterations });
    expect(residual(A, first.x, b)).toBeLessThan(1e-8);
    expect(first.x.every((value, i) => value === second.x[i])).toBe(true);
  });
});
