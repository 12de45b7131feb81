import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";

/** Runs an example with no arguments, and returns the numbers in each line that it prints. */
async function numbersFrom(example: () => Promise<unknown>): Promise<number[][]> {
  vi.spyOn(process, "argv", "get").mockReturnValue([]);
  const log = vi.spyOn(console, "log").mockImplementation(() => undefined);
  await example();
  return log.mock.calls.map(([line]) => line.match(/-?[\d.]+/g).map(Number));
}

afterEach(() => void vi.restoreAllMocks());

test("the bracket sinks as beam theory says, and its supports carry the load", async () => {
  const [, [sinking], [stress], [carried]] = await numbersFrom(() => import("../bracket.js"));
  expect(sinking).toBeCloseTo(0.17, 1); // 4·F·L³ / (3·E·I), in mm.
  expect(stress).toBeGreaterThan(35); // M / W + F / A in the upright, to which the corner adds.
  expect(stress).toBeLessThan(70);
  expect(carried).toBe(1000);
});

test("the cloth stays pinned, and comes to hang by its own length", async () => {
  const lines = await numbersFrom(() => import("../cloth.js"));
  expect(lines.map(([, pin]) => pin)).toEqual([0, 0, 0, 0, 0]);
  expect(Math.abs(lines[4][2] + 1)).toBeLessThan(0.1);
});

test("smoothing removes the bumps, and shrinks the sphere as heat flow does", async () => {
  const [before, after] = await numbersFrom(() => import("../smoothing.js"));
  expect(before).toEqual([0.98, 1.02]);
  for (const radius of after) expect(radius).toBeCloseTo(1 / (1 + 2 * 0.01), 2);
});

test("the supports of the frame take the wind, and its floors turn", async () => {
  const [[, ties], [drift, turn], [shear], , periods] = await numbersFrom(() => import("../frame.js"));
  expect([ties, shear]).toEqual([360, 160_000]);
  expect(Math.min(drift, turn)).toBeGreaterThan(0); // The wind is at the corner of least y.
  expect(periods).toEqual(periods.toSorted((a, b) => b - a));
});

test("the rectifier's output comes near twice the source's peak, less the diode and the ladder", async () => {
  const [[peak]] = await numbersFrom(() => import("../circuit.js"));
  expect(peak).toBeLessThan((2 * (5 - 0.7) * 1000) / 1050);
  expect(peak).toBeGreaterThan(7.5);
});

test("the heading's variance adds up along the odometry, and closed loops lower it", async () => {
  const [open, oneLoop, closed, [distance]] = await numbersFrom(() => import("../poses.js"));
  expect(open[1]).toBeCloseTo(0.005 * Math.sqrt(200), 4);
  expect(oneLoop[0]).toBeLessThan(open[0]);
  expect(closed[0]).toBeLessThan(oneLoop[0] / 10);
  expect(distance).toBeLessThan(0.05);
});

test("the truss turns unstable and stable again at the loads of its closed form", async () => {
  const limit = (2 * 1e6 * (0.1 / Math.hypot(1, 0.1)) ** 3) / (3 * Math.sqrt(3));
  const loads = (await numbersFrom(() => import("../limit-point.js"))).map(([load]) => load);
  expect(loads).toEqual([expect.closeTo(limit, 0), expect.closeTo(-limit, 0)]);
});

test.each(["bracket", "circuit", "cloth", "frame", "limit-point", "poses", "smoothing"])(
  "the manual quotes %s.ts as it is",
  (name) => {
    const read = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8").replace(/^ +/gm, "");
    const quotes = [...read(`../../docs/example-${name}.md`).matchAll(/```ts skip\n([^`]|`(?!``))*/g)];
    expect(quotes).not.toEqual([]);
    for (const [quote] of quotes) expect(read(`../${name}.ts`)).toContain(quote.slice(quote.indexOf("\n") + 1));
  },
);
