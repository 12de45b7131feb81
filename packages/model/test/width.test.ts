import { analyzeCholesky } from "@ichol/cholesky";
import type { SymmetricMatrix } from "@ichol/core";
import { poisson2d, poisson3d, shell } from "@ichol/gallery";
import { dissection } from "@ichol/orderings";
import { fromTriplets } from "@ichol/sparse";
import { expect, test } from "vitest";
import { Model } from "../src/model.js";

function fromEdges(n: number, edges: [number, number][]): SymmetricMatrix {
  const all = [...edges, ...Array.from({ length: n }, (_, i) => [i, i])];
  const [rows, columns] = [all.map((edge) => Math.max(...edge)), all.map((edge) => Math.min(...edge))];
  return fromTriplets({ n, rows, columns, values: all.map(([i, j]) => (i === j ? n : -1)), stored: "lower" });
}

function edgesOf({ n, columnStart, rowIndex }: SymmetricMatrix, place = (i: number) => i): [number, number][] {
  const edges: [number, number][] = [];
  for (let j = 0; j < n; j++)
    for (let k = columnStart[j] + 1; k < columnStart[j + 1]; k++) edges.push([place(rowIndex[k]), place(j)]);
  return edges;
}

const range = (n: number) => Array.from({ length: n }, (_, i) => i);
const plane = poisson2d(50);

const graphs: Record<string, () => SymmetricMatrix> = {
  "a plane": () => plane,
  "a solid": () => poisson3d(18),
  "a shell": () => shell(24).stiffness(),
  "a chain": () =>
    fromEdges(
      5000,
      range(4999).map((i) => [i, i + 1]),
    ),
  "a binary tree": () =>
    fromEdges(
      8000,
      range(7999).map((i) => [i >> 1, i + 1]),
    ),
  "a narrow band": () =>
    fromEdges(
      3008,
      range(3000).flatMap((i) => range(8).map((k): [number, number] => [i, i + k + 1])),
    ),
  "a plane with a hub": () =>
    fromEdges(2501, [...edgesOf(plane), ...range(2500).map((i): [number, number] => [i, 2500])]),
  "three planes": () =>
    fromEdges(
      7500,
      range(3).flatMap((k) => edgesOf(plane, (i) => 3 * i + k)),
    ),
  "a full matrix": () =>
    fromEdges(
      90,
      range(90).flatMap((i) => range(i).map((j): [number, number] => [i, j])),
    ),
  "a diagonal": () => fromEdges(40, []),
};

test.each(Object.keys(graphs))("predicts the factor of %s", (name) => {
  const A = graphs[name]();
  const [predicted, real] = [new Model(A).completeFactor, analyzeCholesky(A, { ordering: dissection() })];
  expect(Math.abs(Math.log(predicted.entries / real.entries))).toBeLessThan(Math.log(2.5));
  expect(Math.abs(Math.log(predicted.flops / real.flops))).toBeLessThan(Math.log(6));
  expect(predicted.leastEntries).toBeLessThanOrEqual(real.entries);
});

test("rows that have only a diagonal add next to nothing", () => {
  const [alone, spaced] = [
    plane,
    fromEdges(
      3000,
      edgesOf(plane, (i) => i + Math.floor(i / 5)),
    ),
  ].map((A) => new Model(A).completeFactor);
  expect(spaced.flops).toBeCloseTo(alone.flops, -4);
  expect(Math.abs(spaced.entries - alone.entries)).toBeLessThan(1000);
});
