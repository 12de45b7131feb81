import type { SymmetricMatrix } from "@ichol/core";
import { seededRandom } from "@ichol/core/internal";
import { factorEntries } from "@ichol/orderings";
import { FactorOrderings } from "@ichol/orderings/internal";
import { fromTriplets } from "@ichol/sparse";
import { buildNodeGraph, loadMatrix } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import { expect, it } from "vitest";

/** A grid with holes, diagonals, long edges and hubs, whose points have one to three unknowns. The seed says how many of each. */
function drawMatrix(seed: number): SymmetricMatrix {
  const random = seededRandom(seed);
  const pick = (...choices: number[]) => choices[Math.floor(random() * choices.length)];
  const [points, width, size] = [pick(1, 40, 700, 3000, 9000), pick(1, 7, 60), pick(1, 1, 2, 3)];
  const [kept, diagonals, long, hubs, uneven] = [
    pick(1, 0.8, 0.45, 0.1),
    pick(0, 1),
    pick(0, 0, 0.02),
    pick(0, 0, 2),
    pick(0, 0.3),
  ];
  const first = [0];
  for (let p = 0; p < points; p++) first.push(first[p] + (random() < uneven ? 1 : size));
  const [rows, columns]: number[][] = [[], []];
  const join = (p: number, q: number) => {
    for (let i = first[p]; q < points && i < first[p + 1]; i++) {
      for (let j = first[q]; j < first[q + 1]; j++) void (rows.push(Math.max(i, j)), columns.push(Math.min(i, j)));
    }
  };
  for (let p = 0; p < points; p++) {
    join(p, p);
    for (const step of [1, width, diagonals * (width + 1)]) if (random() < kept) join(p, p + step);
    if (random() < long) join(p, Math.floor(random() * points));
    if (hubs > 0 && random() < 0.2) join(p, p % hubs);
  }
  return fromTriplets({ n: first[points], rows, columns, values: rows.map(() => 1), stored: "lower" });
}

it.each(Array.from({ length: 40 }, (_, seed) => seed))(
  "the orders found on the nodes count their factors rightly, seed %d",
  (seed) => {
    const A = drawMatrix(seed);
    for (const method of ["byMinimumDegree", "byDissection"] as const) {
      const [one, three] = [1, 3].map((threads) =>
        withWorkspace((workspace) => {
          const graph = buildNodeGraph(workspace, loadMatrix(workspace, A));
          const { permutation, tree } = new FactorOrderings(workspace, graph, seed % 2 === 1)[method]();
          return { permutation: workspace.i32(permutation, A.n).slice(), entries: tree.entries };
        }, threads),
      );
      expect(one.entries).toBe(factorEntries(A, one.permutation));
      expect(three.permutation.every((index, k) => index === one.permutation[k])).toBe(true);
    }
  },
);
