// Models as finite-element programs export them. Each is compared with a known solution, and with its plain form.
import type { SymmetricMatrix } from "@ichol/core";
import { seededRandom } from "@ichol/core/internal";
import { bracket, diffusion2d, elasticity3d, poisson2d, poisson3d, shell } from "@ichol/gallery";
import { fromElements, graphLaplacian, submatrix } from "@ichol/sparse";
import { describe, expect, it } from "vitest";
import { multigrid, multigridMethod, type MultigridOptions } from "../src/index.js";
import { bricks, converge, inUnits, mapEntries, roads, solidBricks, withTies } from "./problems.js";

const range = (n: number) => Array.from({ length: n }, (_, i) => i);

function iterationsOn(A: SymmetricMatrix, options?: MultigridOptions, tolerance = 1e-5): number {
  const { iterations, error } = converge(A, multigrid(A, { cycle: "k", ...options }));
  expect(error).toBeLessThan(tolerance);
  return iterations;
}

const cube = elasticity3d(9);
const part = bracket(4);

const free = range(part.n).filter((i) => !part.supports.includes(i));

describe.each([
  ["a cube", cube, cube.coordinates],
  ["a bracket", submatrix(part.stiffness(), free), Float64Array.from(free, (i) => part.coordinates[i])],
])("%s", (_, K, coordinates) => {
  const plain = iterationsOn(K);
  const byComponent = (kept: number[]) => kept.toSorted((a, b) => (a % 3) - (b % 3) || a - b);
  const onRollers = range(K.n).filter((i) => i % 3 !== 1 || coordinates[i] > 0);

  it("may be numbered by component", () => {
    const B = submatrix(K, byComponent(range(K.n)));
    expect(multigrid(B).levels).toEqual(multigrid(K).levels);
    expect(iterationsOn(B, { coordinates })).toBeLessThanOrEqual(plain + 1);
  });

  it("may lack single components", () => {
    const B = submatrix(K, onRollers);
    expect(multigrid(B).levels[0].blockSize).toBe(3);
    expect(iterationsOn(B)).toBeLessThan(1.5 * plain);
    expect(iterationsOn(submatrix(K, byComponent(onRollers)))).toBeLessThan(1.5 * plain);
    expect(converge(B, multigrid(B).refactor(B)).error).toBeLessThan(1e-5);
  });
});

it("takes the coordinates of nodes that lack components", () => {
  const { coordinates } = cube;
  const B = submatrix(
    cube,
    range(cube.n).filter((i) => i % 3 !== 1 || coordinates[i] > 0),
  );
  expect(iterationsOn(B, { coordinates })).toBeLessThan(1.2 * iterationsOn(cube, { coordinates }));
});

describe("rows with one or two neighbours", () => {
  it.each([1, 2, 3])("are eliminated exactly, so tree %i needs no iteration", (seed) => {
    expect(iterationsOn(roads(40, seed, 0), {}, 1e-8)).toBeLessThanOrEqual(2);
  });

  it("may form rings, parallel chains and floating pieces", () => {
    const ring = (first: number, length: number) =>
      range(length).flatMap((k) => [first + k, first + ((k + 1) % length)]);
    const chains = range(150).flatMap((k) => [400, 402 + k, 402 + k, 401]);
    const A = graphLaplacian({ n: 560, edges: [...ring(0, 300), ...ring(300, 100), ...chains] });
    const b = Float64Array.from(
      { length: A.n },
      (_, i) => [0, 300, 402].filter((k) => k === i).length - [150, 350, 403].filter((k) => k === i).length,
    );
    const x = multigrid(A, { coarsestOrder: 1 }).apply(b);
    // Each is two equal paths in parallel.
    [x[0] - x[150], x[300] - x[350], x[402] - x[403]].forEach((drop, k) => expect(drop).toBeCloseTo([75, 25, 1][k], 3));
  });

  it("leave a network of roads a smaller one", () => {
    const A = roads(70, 4, 0.15);
    expect(multigrid(A).levels[1].n).toBeLessThan(0.4 * A.n);
    expect(iterationsOn(A)).toBeLessThan(35);
  });
});

describe("flat and long cells", () => {
  it.each([[[1, 1, 0.02]], [[1, 0.002, 1]], [[40, 1, 1]]])(
    "of sides %j take few more iterations in diffusion",
    (sides) => {
      expect(iterationsOn(bricks(14, sides), {}, 1e-3)).toBeLessThan(2 * iterationsOn(bricks(14, [1, 1, 1])));
    },
  );

  it.each([[[1, 0.08, 1]], [[12, 1, 1]]])("of sides %j take few more in a solid", (sides) => {
    const K = solidBricks(8, sides);
    expect(iterationsOn(K, { coordinates: K.coordinates }, 1e-4)).toBeLessThan(50);
  });
});

describe("stiff parts", () => {
  it("may be jagged inclusions, which meet in hinges", () => {
    const random = seededRandom(2);
    const K = solidBricks(11, [1, 1, 1], () => (random() < 0.04 ? 1e6 : 1));
    expect(iterationsOn(K, {}, 1e-4)).toBeLessThan(35);
  });

  it.each([
    ["a solid", cube, 3],
    ["diffusion", poisson2d(60), 1],
  ])("may be penalty ties in %s", (_, A, size) => {
    const ties = range(40).map((k) => [size * k, A.n - size * (k + 1), A.n - size * (k + 2)]);
    expect(iterationsOn(withTies(A, ties, [1, -0.3, -0.7], 1e5), {}, 1e-4)).toBeLessThan(2 * iterationsOn(A));
  });
});

it("solves a solid that hangs on weak springs", () => {
  const free = elasticity3d(8, { clamped: false });
  const K = mapEntries(free, (i, j, value) => (i === j && i < 243 ? value * (1 + 1e-8) : value));
  expect(iterationsOn(K, { coordinates: free.coordinates }, 1e-3)).toBeLessThan(1.5 * iterationsOn(cube));
  expect(iterationsOn(K, {}, 1e-3)).toBeLessThan(60);
  expect(multigrid(K).revealsError).toBe(false); // Its rotations are only estimated.
});

describe("signs", () => {
  const A = diffusion2d(50, { contrast: 100 });

  it.each([
    ["half of the unknowns", (i: number) => Math.sin(i * i) < 0],
    ["one unknown", (i: number) => i === 777],
    ["one side", (i: number) => i % 50 < 20],
  ])("of %s are recovered", (_, isFlipped) => {
    const B = inUnits(
      A,
      range(A.n).map((i) => (isFlipped(i) ? -1 : 1)),
    );
    expect(iterationsOn(B)).toBeLessThanOrEqual(iterationsOn(A) + 2);
    expect(multigrid(B).revealsError).toBe(true);
  });

  it("are not enough for nodes in turned axes, or for a shell without its coordinates", () => {
    const turned = submatrix(
      cube,
      range(cube.n).map((i) => i - (i % 3) + ((i + Math.floor(i / 3) ** 2) % 3)),
    );
    expect(multigrid(cube).revealsError).toBe(true);
    expect(multigrid(turned).revealsError).toBe(false);
    expect(multigrid(shell(10).stiffness()).revealsError).toBe(false);
  });
});

describe("refactor", () => {
  const side = 40;
  const A = poisson2d(side);
  const withWeights = (weight: (i: number, j: number) => number) => {
    const elements = range(A.n).flatMap((j) =>
      [1, side]
        .filter((step) => Math.floor(j / step) % side > 0)
        .map((step) => {
          const w = weight(j, j - step);
          return {
            indices: [j, j - step],
            matrix: [
              [w, -w],
              [-w, w],
            ],
          };
        }),
    );
    return mapEntries(fromElements({ n: A.n, elements }), (i, j, value) =>
      i === j && i % side === 0 ? value + 1 : value,
    );
  };

  it.each([
    ["weak layers", withWeights((i, j) => (i - j === 1 && (i % side) % 11 === 5 ? 1e-6 : 1))],
    ["anisotropy", withWeights((i, j) => (i - j === 1 ? 1 : 0.01))],
    [
      "rows of the identity",
      mapEntries(A, (i, j, value) => (i % side > 12 && j % side > 12 ? value : Number(i === j))),
    ],
  ])("makes new aggregates for %s", (_, B) => {
    const fresh = converge(B, multigrid(B, { coarsestOrder: 50 })).iterations;
    const { iterations, error } = converge(B, multigrid(A, { coarsestOrder: 50 }).refactor(B));
    expect(iterations).toBeLessThanOrEqual(fresh + 3);
    expect(error).toBeLessThan(1e-4);
  });
});

it("counts the coarsest factor before it makes it", () => {
  const make = () => multigrid(poisson3d(22), { coarsestOrder: 20_000, maxMemory: 6e6 });
  expect(make).toThrow(expect.objectContaining({ code: "limit-exceeded" }));
});

it("predicts a slow rate where it stalls", () => {
  const perDigit = (A: SymmetricMatrix, options = {}) => multigridMethod.estimate!(A, options).iterationsPerDigit!;
  const [rubber, roof] = [solidBricks(7, [1, 1, 1], undefined, 300), shell(12)];
  expect(perDigit(cube, { blockSize: 3 })).toBeLessThan(6);
  expect(iterationsOn(cube) / 9).toBeLessThan(6);
  expect(perDigit(rubber, { blockSize: 3 })).toBeGreaterThan(30);
  expect(perDigit(roof.stiffness(), { coordinates: roof.coordinates, blockSize: 6 })).toBeGreaterThan(30);
});
