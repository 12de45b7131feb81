import { expect, test } from "vitest";
import { longest, nearestVertex, type Vector } from "../src/drawing/surface.js";
import { ownSupports, structures } from "../src/model/structures.js";
import { Part } from "../src/model/worker/part.js";

const part = new Part({ structure: "bracket", size: 4, supports: ownSupports("bracket") }, 1);
const tip: Vector = [0.1, 0.01, 0.02];
const vertexAt = (point: Vector) => nearestVertex(part.body.boundary.positions, point);

test("a force at the end of the arm bends the bracket as beam theory says", () => {
  const { displacement, values: stress } = part.deflect({ point: tip, force: [0, -1000, 0] });
  // Two beams of 90 mm between centre lines: the arm bends as a cantilever, and the leg under a constant moment.
  const [length, area, inertia] = [0.09, 0.04 * 0.02, (0.04 * 0.02 ** 3) / 12];
  const sag = ((4 / 3) * 1000 * length ** 3) / (210e9 * inertia);
  expect(-displacement[3 * vertexAt(tip) + 1] / sag).toBeCloseTo(0.95, 1);
  const inLeg = (1000 * length * 0.01) / inertia + 1000 / area;
  expect(stress[vertexAt([0.02, 0.06, 0.02])] / inLeg).toBeCloseTo(1, 0.7);
});

test("every force at one point is answered from three solves", () => {
  const point: Vector = [0.06, 0.02, 0.04];
  const before = part.solves;
  const once = part.deflect({ point, force: [100, -200, 300] });
  const twice = part.deflect({ point, force: [200, -400, 600] });
  expect(longest(twice.displacement) / longest(once.displacement)).toBeCloseTo(2, 5);
  expect(part.solves - before).toBe(3);
});

test.each([
  [0, 6],
  [1, 3],
  [2, 1],
  [3, 0],
])("on %i pins the bracket can move in %i ways, and the pins stay", (count, mechanisms) => {
  const points: Vector[] = [
    [0, 0.1, 0],
    [0, 0.1, 0.04],
    [0.02, 0.05, 0],
  ];
  const supports = points.slice(0, count).map((point) => ({ name: "Pin", point }));
  const answer = new Part({ structure: "bracket", size: 4, supports }, 1).deflect({ point: tip, force: [0, -1000, 0] });
  const { displacement } = answer;
  expect(answer.mechanisms).toBe(mechanisms);
  expect(displacement[3 * vertexAt(tip) + 1]).toBeLessThan(0);
  for (const { point } of supports)
    expect(longest(displacement.subarray(3 * vertexAt(point), 3 * vertexAt(point) + 3))).toBeLessThan(
      1e-6 * longest(displacement),
    );
});

test.each(["frame", "shell"] as const)(
  "the %s's named supports are the gallery's, and it moves along a force",
  (structure) => {
    const { sizes, loads } = structures[structure];
    const supports = ownSupports(structure);
    const supported = new Part({ structure, size: sizes[0], supports }, 1);
    expect(supports.flatMap((each) => supported.unknownsOf(each)).sort()).toEqual(
      [...supported.body.model.supports].sort(),
    );
    for (const load of Object.values(loads)) {
      const vertex = nearestVertex(supported.body.boundary.positions, load.point);
      const { displacement } = supported.deflect(load);
      expect(load.force.reduce((work, part, axis) => work + part * displacement[3 * vertex + axis], 0)).toBeGreaterThan(
        0,
      );
    }
  },
);
