import { galleryMatrix } from "@ichol/gallery";
import { solve } from "ichol";
import { expect, test } from "vitest";
import { gallery } from "../src/playground/gallery.js";
import { shapes } from "../src/playground/worker/shapes.js";

function pictureOf(name: string, size: number) {
  const A = galleryMatrix(name, size);
  const { x } = solve(A, new Float64Array(A.n).fill(1));
  return { x, ...shapes[gallery[name].shape](x, size) };
}

test.each(Object.keys(gallery))("x of %s is drawn as a whole surface, from the smallest size on", (name) => {
  for (const size of [2, 5]) {
    const { positions, triangles, levels } = pictureOf(name, size);
    expect([...positions, ...levels].every(Number.isFinite)).toBe(true);
    expect(new Set(triangles).size).toBe(levels.length);
    expect(positions.length).toBe(3 * levels.length);
  }
});

test.each(["poisson2d", "poisson3d"])("the picture of %s is highest in its middle", (name) => {
  const { x, positions, levels, high } = pictureOf(name, 7);
  const peak = levels.indexOf(1);
  expect([positions[3 * peak], positions[3 * peak + 2], high]).toEqual([0.5, 0.5, Math.max(...x)]);
});

test("the bracket's top face stays where it is fixed", () => {
  const { positions } = pictureOf("bracket", 2);
  const heights = positions.filter((_, k) => k % 3 === 1);
  expect(heights.filter((y) => y === Math.fround(0.1)).length).toBe(3 * 5);
});

test.each(["stokes", "kkt"])("the picture of %s is no flat sheet with a spike", (name) => {
  const levels = pictureOf(name, 30).levels.sort();
  const quantile = (part: number) => levels[Math.floor(part * levels.length)];
  expect(quantile(0.9) - quantile(0.1)).toBeGreaterThan(0.2);
});
