import { expect, it } from "vitest";
import { Rests } from "../src/rests.js";

it("workers do not rest after a short wait, or one that unequal parts explain", () => {
  const rests = new Rests();
  expect([rests.after(0, 0.1, 0.9), rests.after(10, 30, 65)]).toEqual([0, 0]);
});

it("rests grow while stalls follow each other, up to a second, and are short again after a quiet time", () => {
  const rests = new Rests();
  const lengths = [];
  for (let now = 0; lengths.length < 8; now += 10 + lengths.at(-1)!) lengths.push(rests.after(now, now + 0.2, now + 5));
  expect(lengths).toEqual([8, 24, 72, 216, 648, 1000, 1000, 1000]);
  expect(rests.after(60_000, 60_000.2, 60_005)).toBe(8);
});
