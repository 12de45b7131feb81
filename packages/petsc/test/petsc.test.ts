import { solve } from "@ichol/auto";
import { elasticity3d, poisson2d, stokes } from "@ichol/gallery";
import { solveWithPetsc } from "@ichol/petsc";
import { columnIndices } from "@ichol/sparse/internal";
import { circuit, convection, ones, product, randomVector, relativeError } from "@ichol/testing";
import { describe, expect, it } from "vitest";
import { hasPetsc, installations } from "./installed.js";
import { hollow, inclusions, network, penaltyPlate } from "./problems.js";

describe.skipIf(!hasPetsc).each(installations)("$name on two ranks", { timeout: 120_000 }, ({ python }) => {
  /** `words` are PETSc's options. `output` is what it has printed. */
  async function run(A, b, words = "", options = {}) {
    const lines: string[] = [];
    const petscOptions = words.split(" ").filter(Boolean);
    const onOutput = (line: string) => lines.push(line);
    const result = await solveWithPetsc(A, b, { ranks: 2, python, petscOptions, onOutput, ...options });
    return { ...result, output: lines.join("\n"), methods: result.attempts.map((attempt) => attempt.preconditioner) };
  }

  it.each([
    ["flow", convection([30, 20], 1.5), "bjacobi"],
    ["a circuit", circuit(300, 1), "lu"],
  ])("solves %s, which is not symmetric, with a fixed unknown", async (_, A, method) => {
    const x = randomVector(A.rows, 1);
    const result = await run(A, product(A, x), "", { fixed: { indices: [7], values: [x[7]] } });
    expect([result.status, result.methods[0]]).toEqual(["converged", method]);
    expect(relativeError(result.x, x)).toBeLessThan(1e-6);
  });

  async function solveFor(A, words = "", options = {}, size = 1) {
    const solution = randomVector(A.n, 1);
    const result = await run(
      A,
      product(A, solution).map((value) => size * value),
      words,
      options,
    );
    expect(result).toMatchObject({ status: "converged", engine: "petsc" });
    expect(
      relativeError(
        result.x.map((value) => value / size),
        solution,
      ),
    ).toBeLessThan(1e-4);
    return result;
  }

  it("solves diffusion with edges under a penalty, and reports each iteration", async () => {
    const { A, b, solution } = penaltyPlate(40, 1e30);
    const seen: number[] = [];
    const result = await run(A, b, "", { onIteration: ({ iteration }) => seen.push(iteration) });
    expect(result).toMatchObject({ status: "converged", solver: "cg" });
    expect(relativeError(result.x, solution)).toBeLessThan(1e-6);
    expect(seen).toEqual(Array.from({ length: result.iterations }, (_, k) => k + 1));
  });

  it("solves elasticity with fixed values, the block size and the six rigid-body modes", async () => {
    const K = elasticity3d(6, { clamped: false });
    const indices = Array.from({ length: 3 * 49 }, (_, i) => i);
    const fixed = { indices, values: randomVector(K.n, 1).subarray(0, indices.length) };
    const { preconditioner, output } = await solveFor(K, "-ksp_view", { fixed, coordinates: K.coordinates });
    expect(preconditioner.name).toBe("gamg");
    expect(output).toMatch(/bs=6[^]*bs=3[^]*has attached near null space/);
  });

  it.each(["", "-ksp_type minres"])("solves a saddle-point problem by blocks with the options %j", async (words) => {
    expect(new Set((await solveFor(stokes(16), words)).methods)).toEqual(new Set(["fieldsplit"]));
  });

  it("solves for a tiny load, in the user's types, and adds no option that goes unused", async () => {
    const words = "-pc_type gamg -vec_type mpi -mat_type mpiaijperm -ksp_view -options_left";
    const { output } = await solveFor(poisson2d(20), words, {}, 1e-180);
    expect(output).toMatch(/type: mpiaijperm[^]*no unused options/);
    expect(output).not.toContain("hypre");
  });

  it("keeps its own preconditioner for a -mat_type that multigrid cannot read", async () => {
    expect((await solveFor(poisson2d(20), "-mat_type sbaij -ksp_view")).output).toContain("type: mpisbaij");
  });

  it.each([
    [1e9, "-pc_type icc"],
    [1e7, ""],
  ])("solves a contrast of %d with %j to rounding, with no complete factor", async (contrast, words) => {
    const A = inclusions(40, contrast);
    const { status, x, methods } = await run(A, ones(A.n), words);
    expect([status, methods.includes("cholesky")]).toEqual(["converged", false]);
    expect(relativeError(x, solve(A, ones(A.n), { preconditioner: "cholesky" }).x)).toBeLessThan(1e-4);
  });

  it("does not give CG a zero diagonal, and gives MUMPS the room that it asks for", async () => {
    const { attempts } = await solveFor(hollow(1500), "-ksp_max_it 30");
    expect(attempts.map(({ solver }) => solver)).not.toContain("cg");
  });

  it("says why a preconditioner failed", async () => {
    const mumps = "-ksp_type gmres -pc_type cholesky -pc_factor_mat_solver_type mumps";
    const { status, advice } = await run(hollow(1500), ones(1500), `${mumps} -mat_mumps_icntl_14 0`);
    expect(status).toBe("breakdown");
    expect(advice).toMatch(/cholesky ran out of memory. Raise -mat_mumps_icntl_14/);
  });

  /** Its null vector is no constant, so only solves can reveal it. */
  function withSigns(A) {
    const [columns, sign] = [columnIndices(A.columnStart), (i: number) => (i % 7 === 3 ? -1 : 1)];
    return { ...A, values: A.values.map((value, k) => value * sign(A.rowIndex[k]) * sign(columns[k])) };
  }

  it.each([
    ["a floating network", network(14), {}],
    [
      "a free solid",
      elasticity3d(3, { clamped: false }),
      { coordinates: elasticity3d(3, { clamped: false }).coordinates },
    ],
    ["a mechanism", withSigns(network(14)), {}],
  ])("finds a load on %s inconsistent, and gives the x of solve", async (_, A, options) => {
    const b = randomVector(A.n, 2).map((value) => value + 1);
    const { status, advice, x } = await run(A, b, "", options);
    const expected = solve(A, b, options);
    expect([status, expected.status]).toEqual(["inconsistent", "inconsistent"]);
    expect(advice).toMatch(/outside its range/);
    expect(relativeError(x, expected.x)).toBeLessThan(1e-6);
  });

  it("meets ties, with the forces that balance the load", async () => {
    const [A, b] = [poisson2d(12), ones(144)];
    const ties = [
      { indices: [5, 70], coefficients: [1, -2], value: 3 },
      { indices: Array.from(b, (_, i) => i), coefficients: b, value: 100 },
    ];
    const { status, x, tieForces } = await run(A, b, "", { ties });
    expect([status, x[5] - 2 * x[70], x.reduce((sum, value) => sum + value)]).toEqual([
      "converged",
      expect.closeTo(3, 6),
      expect.closeTo(100, 5),
    ]);
    const forces = product(A, x).map((value, i) => value + tieForces[1] + tieForces[0] * ({ 5: 1, 70: -2 }[i] ?? 0));
    expect(relativeError(forces, b)).toBeLessThan(1e-6);
  });
});
