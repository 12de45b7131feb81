import { getEventListeners } from "node:events";
import { solve, solveAsync } from "@ichol/auto";
import { elasticity3d, poisson2d, poisson3d } from "@ichol/gallery";
import { ones } from "@ichol/testing";
import { expect, test } from "vitest";

test.each([
  [poisson3d(14), { preconditioner: "level-fill", level: 3 }, 6e5],
  [poisson3d(14), { preconditioner: "level-fill", dropTolerance: 1e-3, ordering: "amd" }, 7e5],
  [poisson3d(14), { preconditioner: "icfm", fill: 20 }, 1e5],
  [poisson3d(20), { preconditioner: "multigrid" }, 1e5],
  [elasticity3d(8), { preconditioner: "multigrid" }, 1e5],
] as const)("the size that a refusal names is enough (%#)", (A, options, maxMemory) => {
  let message = "";
  try {
    solve(A, ones(A.n), { ...options, maxMemory });
  } catch (error) {
    ({ message } = error as Error);
  }
  const [, size, unit] = /needs \D+([\d.]+) (KiB|MiB), but "maxMemory"/.exec(message) ?? [];
  const named = Number(size) * 1024 ** (unit === "KiB" ? 1 : 2);
  expect(named).toBeGreaterThan(maxMemory);
  expect(solve(A, ones(A.n), { ...options, maxMemory: named }).status).toBe("converged");
});

test("many calls share one listener on their signal, which ends them all", async () => {
  const controller = new AbortController();
  const calls = Array.from({ length: 25 }, () => solveAsync(poisson2d(4), ones(16), { signal: controller.signal }));
  expect(getEventListeners(controller.signal, "abort")).toHaveLength(1);
  controller.abort("enough");
  expect(await Promise.allSettled(calls)).toEqual(Array(25).fill({ status: "rejected", reason: "enough" }));
  expect(getEventListeners(controller.signal, "abort")).toEqual([]);
});
