// The cycle against its definition, with dense matrices. Only the interpolations and the order of the sweeps are
// taken from the set-up: the coarse matrices, the smoother and the recursion are computed here.
import type { SymmetricMatrix } from "@ichol/core";
import { diffusion2d, elasticity3d, network, poisson2d, wathen } from "@ichol/gallery";
import { readOptions } from "@ichol/core/internal";
import { Model } from "@ichol/model/internal";
import { graphLaplacian, toDense } from "@ichol/sparse";
import { loadMatrix } from "@ichol/sparse/internal";
import { definiteMatrices, denseSolve, randomVector, relativeError } from "@ichol/testing";
import { withWorkspace } from "@ichol/wasm/internal";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { correctionWeight, visitsOf } from "../src/cycle.js";
import { arraysOf, buildHierarchy } from "../src/hierarchy.js";
import { multigrid, type MultigridOptions } from "../src/index.js";
import { multigridChecks } from "../src/options.js";
import { dot, mapEntries, rigidModes, roads } from "./problems.js";

type Dense = number[][];

interface Transfer {
  /** The entries of each row of P, as [column, value]. */
  P: [number, number][][];
  coarseOrder: number;
  size: number;
  /** The nodes in the order of the forward sweep. */
  order: number[];
  parts: number;
  /** The unknowns that an exact level keeps. Its P is their harmonic extension. */
  kept?: number[];
}

const range = (from: number, to: number) => Array.from({ length: to - from }, (_, k) => from + k);
const times = (A: Dense, x: number[]) => A.map((row) => dot(row, x));
const plus = (x: number[], a: number, y: number[]) => x.map((value, i) => value + a * y[i]);

function transfersOf(A: SymmetricMatrix, options: MultigridOptions): Transfer[] {
  return withWorkspace((workspace) => {
    const settings = readOptions("multigrid", options, multigridChecks);
    const { levels, coarsest, store } = buildHierarchy(
      workspace,
      loadMatrix(workspace, A),
      new Model(A, options),
      settings,
    );
    return levels.map((level, depth) => {
      const { aggregateOf, basis, kept } = arraysOf(workspace.open(store), depth);
      const { n: coarseOrder, blockSize: width } = levels[depth + 1] ?? coarsest;
      if (level.isExact)
        return { P: [], coarseOrder, size: 1, order: [], parts: 1, kept: [...workspace.i32(kept, coarseOrder)] };
      const { n, blockSize: size, partition } = level;
      const groups = workspace.i32(aggregateOf, n / size);
      const weights = basis ? workspace.f64(basis, n * width) : new Float64Array(n).fill(1);
      const P = range(0, n).map((i) => {
        const J = groups[Math.floor(i / size)];
        return range(0, J < 0 ? 0 : width).map((p): [number, number] => [width * J + p, weights[width * i + p]]);
      });
      const parts = partition.length >> 1;
      const side = (s: number) => range(0, parts).flatMap((p) => range(partition[2 * p + s], partition[2 * p + s + 1]));
      return { P, coarseOrder, size, order: [...side(0), ...side(1)], parts };
    });
  }, options.threads);
}

function restrict({ P, coarseOrder }: Transfer, r: number[]): number[] {
  const coarse = new Array<number>(coarseOrder).fill(0);
  P.forEach((row, i) => row.forEach(([J, value]) => (coarse[J] += value * r[i])));
  return coarse;
}

const prolong = ({ P }: Transfer, e: number[]) =>
  P.map((row) => row.reduce((sum, [J, value]) => sum + value * e[J], 0));

/** Pᵀ·A·P, with a 1 on the diagonal for each column of P that is zero. */
function galerkin(A: Dense, transfer: Transfer): Dense {
  const AP = A.map((row) => restrict(transfer, row));
  return range(0, transfer.coarseOrder).map((J) => {
    const column = restrict(
      transfer,
      AP.map((row) => row[J]),
    );
    column[J] ||= 1;
    return column;
  });
}

/** Writes an exact level's P. */
function extendHarmonically(A: Dense, transfer: Transfer, kept: number[]): void {
  const columns = kept.map((j) => {
    const x = solveEliminated(
      A,
      kept,
      A[j].map((value) => -value),
    );
    x[j] = 1;
    return x;
  });
  transfer.P = A.map((_, i) => columns.flatMap((x, J): [number, number][] => (x[i] === 0 ? [] : [[J, x[i]]])));
}

/** The solution for the unknowns that are not kept, with the others zero. */
function solveEliminated(A: Dense, kept: number[], r: number[]): number[] {
  const others = range(0, A.length).filter((i) => !kept.includes(i));
  const x = r.map(() => 0);
  const block = others.map((i) => others.map((j) => A[i][j]));
  denseSolve(
    block,
    others.map((i) => r[i]),
  ).forEach((value, k) => (x[others[k]] = value));
  return x;
}

function sweep(A: Dense, size: number, order: number[], r: number[], x: number[]): void {
  for (const node of order) {
    const own = range(size * node, size * (node + 1));
    const block = own.map((i) => own.map((j) => A[i][j]));
    denseSolve(
      block,
      own.map((i) => r[i] - dot(A[i], x)),
    ).forEach((step, c) => (x[own[c]] += step));
  }
}

function denseCycle(A: SymmetricMatrix, transfers: Transfer[], visits: number[], kind: "w" | "k") {
  const matrices = [toDense(A).map((row) => Array.from(row))];
  for (const transfer of transfers) {
    const B = matrices.at(-1)!;
    if (transfer.kept) extendHarmonically(B, transfer, transfer.kept);
    matrices.push(galerkin(B, transfer));
  }
  const solve = (depth: number, r: number[]): number[] => {
    const B = matrices[depth];
    if (depth === transfers.length) return denseSolve(B, r);
    const x = cycle(depth, r);
    if (visits[depth] === visits[depth - 1]) return x;
    const y = cycle(depth, plus(r, kind === "w" ? -1 : -dot(x, r) / dot(x, times(B, x)), times(B, x)));
    if (kind === "w") return plus(x, 1, y);
    const gram = [x, y].map((u) => [x, y].map((v) => dot(u, times(B, v))));
    const [a, b] = denseSolve(gram, [dot(x, r), dot(y, r)]); // The best combination of x and y.
    return x.map((value, i) => a * value + b * y[i]);
  };
  const cycle = (depth: number, r: number[]): number[] => {
    const [B, transfer, start] = [matrices[depth], transfers[depth], r.map(() => 0)];
    if (transfer.kept)
      return plus(solveEliminated(B, transfer.kept, r), 1, prolong(transfer, solve(depth + 1, restrict(transfer, r))));
    const below = transfers.findIndex(({ kept }, other) => other > depth && !kept);
    sweep(B, transfer.size, transfer.order.toReversed(), r, start);
    const e = solve(depth + 1, restrict(transfer, plus(r, -1, times(B, start))));
    const x = plus(start, visits[below] === visits[depth] ? 1 : correctionWeight[kind], prolong(transfer, e));
    sweep(B, transfer.size, transfer.order, r, x);
    return x;
  };
  return (r: Float64Array) => cycle(0, Array.from(r));
}

/** Enough entries to share, in few rows. */
const wide = graphLaplacian({ n: 700, edges: range(0, 670).flatMap((i) => range(1, 31).flatMap((d) => [i, i + d])) });
wide.values[0] += 1;
const cube = elasticity3d(6);
const floatingCube = elasticity3d(7, { clamped: false });
const waves = (n: number, count: number) => range(0, count).map((k) => range(0, n).map((i) => Math.cos((k * i) / 9)));

describe("the cycle", () => {
  const cases: [string, SymmetricMatrix, MultigridOptions][] = [
    ["diffusion", diffusion2d(24, { contrast: 1e3 }), { coarsestOrder: 8 }],
    ["a network", network(200), { coarsestOrder: 8 }],
    ["roads", roads(14, 1), { coarsestOrder: 8 }],
    ["positive couplings", wathen(12), { nearNullSpace: waves(481, 1), coarsestOrder: 8 }],
    ["diffusion on two threads", wide, { threads: 2, coarsestOrder: 8 }],
    ["elasticity", cube, { coordinates: cube.coordinates, coarsestOrder: 12 }],
    ["elasticity on three threads", cube, { coordinates: cube.coordinates, threads: 3, coarsestOrder: 12 }],
    [
      "translations alone",
      cube,
      { nearNullSpace: rigidModes(cube.coordinates).filter((_, k) => k % 2 === 0), coarsestOrder: 6 },
    ],
    ["blocks of 2", poisson2d(20), { blockSize: 2, nearNullSpace: waves(400, 3), coarsestOrder: 10 }],
    ["blocks of 5", poisson2d(20), { blockSize: 5, coarsestOrder: 10 }],
    ["two near-null vectors", poisson2d(20), { nearNullSpace: waves(400, 2), coarsestOrder: 10 }],
  ];

  it.each(cases)("is what its definition says on %s", (_, A, options) => {
    const transfers = transfersOf(A, options);
    expect(transfers.length).toBeGreaterThan(1);
    expect(transfers[0].parts > 1).toBe(options.threads !== undefined);
    const r = randomVector(A.n, 1);
    for (const cycle of ["w", "k"] as const) {
      const M = multigrid(A, { ...options, cycle });
      const expected = denseCycle(
        A,
        transfers,
        visitsOf(transfers.map(({ kept }, depth) => ({ ...M.levels[depth], isExact: kept !== undefined }))),
        cycle,
      )(r);
      // Scalar levels round their couplings to single precision.
      expect(relativeError(M.apply(r), expected)).toBeLessThan(M.levels[1].blockSize === 1 ? 1e-6 : 1e-9);
    }
  });

  it.each(cases)("is symmetric and linear on %s", (_, A, options) => {
    const M = multigrid(A, options);
    const [u, v] = [randomVector(A.n, 1), randomVector(A.n, 2)];
    const [Mu, Mv] = [M.apply(u), M.apply(v)];
    expect(M.variable).toBe(false);
    expect(Math.abs(dot(u, Mv) - dot(v, Mu))).toBeLessThan(1e-11 * Math.sqrt(dot(u, Mu) * dot(v, Mv)));
    const sum = M.apply(u.map((value, i) => value + 3 * v[i]));
    expect(
      relativeError(
        sum,
        Mu.map((value, i) => value + 3 * Mv[i]),
      ),
    ).toBeLessThan(1e-11);
  });

  it("is definite for any definite matrix and block size, and does not change the matrix", () => {
    fc.assert(
      fc.property(definiteMatrices(40), fc.integer({ min: 1, max: 4 }), (A, size) => {
        const before = mapEntries(A, (_i, _j, value) => value);
        const M = multigrid(A, { blockSize: A.n % size ? 1 : size, coarsestOrder: 2 });
        const B = range(0, A.n).map((j) => M.apply(range(0, A.n).map((i) => Number(i === j))));
        for (let j = 0; j < A.n; j++) {
          expect(B[j][j]).toBeGreaterThan(0); // The pivots of an elimination.
          for (let i = j + 1; i < A.n; i++) B[i] = B[i].map((value, k, row) => value - (row[j] / B[j][j]) * B[j][k]);
        }
        expect(A.values).toEqual(before.values);
      }),
      { numRuns: 60, seed: 1 },
    );
  });
});

it("has the rigid-body modes in the range of each interpolation", () => {
  const { coordinates } = floatingCube;
  const transfers = transfersOf(floatingCube, { coordinates, coarsestOrder: 12 });
  expect(transfers.length).toBeGreaterThan(1);
  let modes = rigidModes(coordinates).map((mode) => Array.from(mode));
  for (const transfer of transfers) {
    const identity = range(0, transfer.coarseOrder).map((J) =>
      range(0, transfer.coarseOrder).map((I) => Number(I === J)),
    );
    const gram = identity.map((e, J) =>
      restrict(transfer, prolong(transfer, e)).map((value, I) => value || Number(I === J)),
    );
    modes = modes.map((mode) => {
      const coarse = denseSolve(gram, restrict(transfer, mode));
      expect(relativeError(prolong(transfer, coarse), mode)).toBeLessThan(1e-11);
      return coarse;
    });
  }
});
