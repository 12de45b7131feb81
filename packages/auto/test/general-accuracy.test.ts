// No converged x of a general matrix is wrong, unless its result says that the error is unknown.
import { prepare, solve, type SolveOptions } from "@ichol/auto";
import type { SparseMatrix } from "@ichol/core";
import { seededRandom } from "@ichol/core/internal";
import {
  circuit,
  convection,
  entriesIn,
  matrixOf,
  product,
  randomGeneral,
  randomVector,
  type Triplet,
} from "@ichol/testing";
import { describe, expect, it } from "vitest";

type Random = () => number;

const withEntries = (A: SparseMatrix, more: readonly Triplet[]) => matrixOf(A.rows, [...entriesIn(A), ...more]);
const shifted = (A: SparseMatrix, shift: number) =>
  withEntries(
    A,
    Array.from({ length: A.rows }, (_, i) => [i, i, -shift]),
  );
const side = (random: Random) => 3 + Math.floor(14 * random());

const models: Record<string, (random: Random, seed: number) => SparseMatrix> = {
  circuit: (random, seed) => circuit(5 + Math.floor(300 * random()), seed),
  random: (random, seed) => randomGeneral(2 + Math.floor(120 * random()), 4 * random(), seed),
  flow: (random) => convection([side(random), side(random)], 10 ** (3 * random() - 2)),
  "weakly held flow": (random) =>
    withEntries(convection([side(random), side(random)], 0.1 * random(), true), [[0, 0, 10 ** (-14 * random())]]),
  penalty: (random) =>
    withEntries(convection([side(random), side(random)], 0.3, true), [[0, 0, 10 ** (8 + 22 * random())]]),
  "shift near an eigenvalue": (random) => {
    const [n, wind] = [20 * side(random), 0.02 * random()];
    const eigenvalue = 2 - Math.sqrt(4 - wind ** 2) * Math.cos((Math.PI * side(random)) / (n + 1));
    return shifted(convection([n], wind), eigenvalue * (1 + 10 ** (-2 - 12 * random())));
  },
};

/** A model, in every other draw with other units and signs for its rows and unknowns. */
function draw(seed: number) {
  const random = seededRandom(seed);
  const [name, make] = Object.entries(models)[seed % 6];
  const plain = make(random, seed);
  const decades = random() < 0.5 ? 0 : 12;
  const factors = () =>
    Array.from({ length: plain.rows }, () => (decades && random() < 0.5 ? -1 : 1) * 10 ** (decades * (random() - 0.5)));
  const [ofRows, units] = [factors(), factors()];
  const A = matrixOf(
    plain.rows,
    entriesIn(plain).map(([i, j, a]) => [i, j, (ofRows[i] * a) / units[j]]),
  );
  const known = randomVector(A.rows, seed);
  const errorOf = (x: Float64Array) => Math.max(...x.map((value, j) => Math.abs(value / units[j] - known[j])));
  return {
    name,
    A,
    b: product(
      A,
      known.map((value, j) => value * units[j]),
    ),
    errorOf,
  };
}

const draws = Number(process.env.ICHOL_DRAWS ?? 240);

describe("seeded general systems", () => {
  it.each<[string, SolveOptions]>([
    ["no options", {}],
    ["an incomplete factor", { preconditioner: "ilu", maxIterations: 300 }],
    ["an incomplete factor and a loose tolerance", { preconditioner: "ilu", rtol: 1e-6, maxIterations: 300 }],
    ["an incomplete factor and verify", { level: 0, solver: "bicgstab", verify: true, maxIterations: 300 }],
  ])("are right where they converge, with %s", (_, options) => {
    const faults: string[] = [];
    for (let seed = 0; seed < draws; seed++) {
      const { name, A, b, errorOf } = draw(seed);
      const result =
        seed % 5
          ? solve(A, b, options)
          : prepare({ ...A, values: A.values.map((a, k) => a * (1 + (k % 3))) }, options)
              .refactor(A)
              .solve(b);
      const isUnknown = result.notes.some((note) => /unknown\b/.test(note));
      const isRegular = ["circuit", "random", "flow", "penalty"].includes(name);
      const isPlain = Object.keys(options).length === 0;
      if (result.status !== "converged") {
        if (isRegular && isPlain) faults.push(`${seed}, ${name}: ${result.status}`);
      } else if (isUnknown ? isPlain || options.verify : result.nullity === 0 && errorOf(result.x) > 1e-3) {
        faults.push(`${seed}, ${name}: off by ${errorOf(result.x)}, estimated at ${result.estimatedError}`);
      }
    }
    expect(faults).toEqual([]);
  });
});
