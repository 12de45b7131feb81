import { cholesky } from "@ichol/cholesky";
import type { SymmetricMatrix } from "@ichol/core";
import { jacobi } from "@ichol/factor";
import { diffusion2d, diffusion3d, elasticity3d, kkt, poisson2d } from "@ichol/gallery";
import { cg, minres } from "@ichol/krylov";
import { levelFill } from "@ichol/level-fill";
import { fromDense, graphLaplacian } from "@ichol/sparse";
import { arrange } from "@ichol/sparse/internal";
import { ones, product, randomVector, relativeError } from "@ichol/testing";
import { describe, expect, it } from "vitest";
import { multigrid } from "../src/index.js";
import { permuteDescription, readDescription } from "@ichol/model/internal";
import { converge, mapEntries, rigidModes } from "./problems.js";

const plane = diffusion2d(50, { contrast: 100 });
const cube = elasticity3d(8);
const { coordinates } = cube;
const failsWith = (code: string, message: RegExp) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

describe("multigrid", () => {
  it("serves CG and MINRES, for either sign", () => {
    const x = randomVector(plane.n, 1);
    const negative = mapEntries(plane, (_i, _j, value) => -value);
    for (const [solver, A] of [
      [cg, plane],
      [minres, plane],
      [minres, negative],
    ] as const) {
      const result = solver(A, product(A, x), { preconditioner: multigrid(A), rtol: 1e-10 });
      expect(result.iterations).toBeLessThan(30);
      expect(relativeError(result.x, x)).toBeLessThan(1e-7);
    }
  });

  it("reports its levels, and solves a small matrix directly", () => {
    const M = multigrid(cube, { coordinates });
    expect(M.levels.map(({ blockSize }) => blockSize).slice(0, 2)).toEqual([3, 6]);
    expect(M.levels[1].n).toBeLessThan(cube.n / 4);
    const small = fromDense([
      [2, 1],
      [1, 3],
    ]);
    expect(relativeError(multigrid(small).apply([3, 4]), [1, 1])).toBeLessThan(1e-15);
    expect(multigrid(fromDense([])).apply([])).toHaveLength(0);
  });

  it("takes coordinates flat or as rows, or the modes themselves", () => {
    const rows = Array.from({ length: cube.n / 3 }, (_, node) => [...coordinates.subarray(3 * node, 3 * node + 3)]);
    const flat = multigrid(cube, { coordinates });
    expect(multigrid(cube, { coordinates: rows }).apply(ones(cube.n))).toEqual(flat.apply(ones(cube.n)));
    const given = multigrid(cube, { nearNullSpace: rigidModes(coordinates) });
    expect(converge(cube, given).iterations).toBeLessThanOrEqual(converge(cube, flat).iterations + 2);
  });

  it("works on a renumbered matrix with its model", () => {
    const model = readDescription(cube, { coordinates });
    const { matrix, permutation } = arrange(cube, { blockSize: 3, order: "local" });
    const M = multigrid(matrix, permuteDescription(model, permutation));
    expect(converge(matrix, M).iterations).toBeLessThanOrEqual(24);
    expect(M.bytes).toBeLessThan(0.7 * multigrid(cube, model).bytes); // It shares the blocks.
  });

  it("smooths with a factorization, and ends on any solver", () => {
    const plain = converge(plane, multigrid(plane)).iterations;
    expect(converge(plane, multigrid(plane, { smoother: levelFill })).iterations).toBeLessThan(plain);
    expect(converge(cube, multigrid(cube, { coordinates, smoother: jacobi })).error).toBeLessThan(1e-6);
    const seen: number[] = [];
    const factor = (A: SymmetricMatrix) => {
      const L = cholesky(A);
      seen.push(A.n);
      return { apply: (r: Float64Array) => L.apply(r) };
    };
    const M = multigrid(plane, { coarsest: { name: "mine", factor } });
    expect(seen).toEqual([M.levels.at(-1)!.n]);
    expect(converge(plane, M).iterations).toBe(plain);
  });

  it("keeps its aggregates on refactor, and takes the new values", () => {
    const [first, second] = [poisson2d(50), plane];
    const M = multigrid(first, { coarsestOrder: 100 });
    const again = M.refactor(second);
    expect(again.levels).toEqual(M.levels);
    expect(multigrid(second, { coarsestOrder: 100 }).levels).not.toEqual(M.levels);
    expect(converge(second, again).error).toBeLessThan(1e-6);
    const stiffer = multigrid(cube, { coordinates }).refactor(mapEntries(cube, (_i, _j, value) => 4 * value));
    const z = multigrid(cube, { coordinates }).apply(ones(cube.n));
    expect(
      relativeError(
        stiffer.apply(ones(cube.n)),
        z.map((value) => value / 4),
      ),
    ).toBeLessThan(1e-12);
    expect(() => M.refactor(cube)).toThrow(failsWith("dimension-mismatch", /order/));
  });

  it.each([2, 4])("gives the same bits each time on %i threads", (threads) => {
    const A = diffusion3d(30);
    const solve = () => cg(A, ones(A.n), { preconditioner: multigrid(A, { threads }), threads });
    const [first, second] = [solve(), solve()];
    expect(first.x).toEqual(second.x);
    expect(first.iterations).toBeLessThanOrEqual(cg(A, ones(A.n), { preconditioner: multigrid(A) }).iterations + 3);
  });

  it("coarsens a graph with hubs on threads as it does on one", () => {
    const n = 30_000;
    const edges = Array.from({ length: n - 1 }, (_, k) => [k + 1, k < 50 ? k : k % 50]).flat();
    const A = graphLaplacian({ n, edges });
    expect(multigrid(A, { threads: 2 }).levels).toEqual(multigrid(A).levels);
  });

  it("keeps to maxMemory", () => {
    for (const [A, options] of [
      [plane, {}],
      [cube, { coordinates }],
    ] as const) {
      const { bytes } = multigrid(A, options);
      expect(() => multigrid(A, { ...options, maxMemory: bytes })).toThrow(failsWith("limit-exceeded", /maxMemory/));
      expect(multigrid(A, { ...options, maxMemory: 3 * bytes }).bytes).toBe(bytes);
    }
  });

  it("refuses an indefinite diagonal", () => {
    expect(() => multigrid(kkt(10))).toThrow(failsWith("breakdown", /row \d+.*indefinite/));
  });

  it("goes on past a level whose nodes all hang on one that is held", () => {
    const n = 6000;
    const edges = Array.from({ length: n - 2 }, (_, k) => [0, k + 1, k + 1, k + 2]).flat();
    const weights = Array.from({ length: 2 * (n - 2) }, (_, k) => (k % 2 ? 0.2 : 1));
    const A = graphLaplacian({ n, edges, weights });
    A.values[0] = 1e9;
    expect(converge(A, multigrid(A)).iterations).toBeLessThan(10);
  });

  it("takes three coordinates for the nodes of a plane model", () => {
    const rows = Array.from({ length: plane.n / 2 }, (_, node) => [node % 25, 7, Math.floor(node / 25)]);
    expect(readDescription(plane, { coordinates: rows })).toEqual(
      readDescription(plane, { coordinates: rows.map(([x, , z]) => [x, z]) }),
    );
  });

  it.each([
    [{ coordinates: coordinates.subarray(3) }, "dimension-mismatch", /"coordinates" must have/],
    [
      {
        coordinates: [
          [0, 0, 0],
          [1, 1, 1],
        ],
      },
      "dimension-mismatch",
      /2 rows of 3/,
    ],
    [
      {
        coordinates: [
          [0, 0, 0],
          [1, 1],
        ],
      },
      "dimension-mismatch",
      /coordinates\[1\]/,
    ],
    [{ coordinates: coordinates.with(7, NaN) }, "not-finite", /coordinates\[7\] is NaN/],
    [{ coordinates: "xyz" }, "invalid-argument", /"coordinates"/],
    [{ blockSize: 5 }, "dimension-mismatch", /"blockSize" must divide/],
    [{ nearNullSpace: [[1, 2]] }, "dimension-mismatch", /nearNullSpace\[0\]/],
    [{ nearNullSpace: ones(cube.n) }, "invalid-argument", /array of 1 to 24 vectors/],
    [{ smoother: "jacobi" }, "invalid-argument", /"smoother"/],
    [{ cycles: "w" }, "unknown-option", /cycle/],
  ])("names what is wrong with option %#", (options, code, message) => {
    expect(() => multigrid(cube, options as never)).toThrow(failsWith(code, message));
  });
});
