import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { solve } from "@ichol/auto";
import { readOptions } from "@ichol/core/internal";
import { jacobi } from "@ichol/factor";
import { kkt, poisson2d, stokes } from "@ichol/gallery";
import { cg } from "@ichol/krylov";
import { solveWithPetsc } from "@ichol/petsc";
import { toGeneral } from "@ichol/sparse";
import { columnIndices } from "@ichol/sparse/internal";
import { definiteMatrices, norm, ones, product, randomVector, relativeError } from "@ichol/testing";
import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { Equations } from "../src/equations.js";
import { writeRows } from "../src/files.js";
import { optionChecks } from "../src/options.js";
import { Refinement } from "../src/refine.js";
import { penaltyPlate } from "./problems.js";

function emptyFolder() {
  const folder = mkdtempSync(join(tmpdir(), "ichol-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

it("writes both triangles by rows, whatever the size of a slab", async () => {
  const property = fc.asyncProperty(definiteMatrices(15), fc.integer({ min: 1, max: 60 }), async (A, slab) => {
    const folder = emptyFolder();
    await writeRows(folder, A, undefined, slab);
    const read = (name: string) => new Uint8Array(readFileSync(join(folder, name))).buffer;
    const { columnStart, rowIndex, values } = toGeneral(A);
    expect([...new Float64Array(read("starts"))]).toEqual([...columnStart]);
    expect([new Int32Array(read("columns")), new Float64Array(read("values"))]).toEqual([rowIndex, values]);
  });
  await fc.assert(property, { numRuns: 40 });
});

it("measures any x as solve does, with penalties, zeros on the diagonal and unknowns in any units", () => {
  const matrices = fc.oneof(definiteMatrices(15), fc.constantFrom(stokes(3), kkt(3), penaltyPlate(4, 1e12).A));
  const property = fc.property(matrices, fc.nat(1e6), fc.constantFrom(0, 8), (given, seed, decades) => {
    const units = randomVector(given.n, seed).map((exponent) => 10 ** (decades * exponent));
    const columns = columnIndices(given.columnStart);
    const A = {
      ...given,
      values: given.values.map((value, k) => value * units[given.rowIndex[k]] * units[columns[k]]),
    };
    const solution = randomVector(A.n, seed + 1).map((value, i) => value / units[i]);
    const b = product(A, solution);
    const x0 = randomVector(A.n, seed + 2).map((error, i) => solution[i] * (1 + 1e-3 * error));
    const { x, backwardError, relativeResidual } = solve(A, b, { x0, preconditioner: "none", maxIterations: 0 });
    const measured = new Equations(A).residual(x, b, new Float64Array(A.n), 0);
    expect(measured.backwardError / backwardError).toBeCloseTo(1, 6);
    expect(measured.norm / norm(b) / relativeResidual).toBeCloseTo(1, 6);
  });
  fc.assert(property, { numRuns: 200 });
});

describe("the refinement, with a stand-in for PETSc that always claims success", () => {
  function refine(
    A,
    b,
    options = {},
    correct = (r, request) => cg(A, r, { ...request, preconditioner: jacobi(A) }).x,
    x0 = undefined,
  ) {
    const standIn = async (r, { rtol, maxIterations }) => {
      r.set(correct(r, { rtol, maxIterations }));
      return {
        kind: "solved",
        reason: "CONVERGED_RTOL",
        solver: "cg",
        preconditioner: "none",
        given: [],
        canFallBack: false,
        setupMs: 0,
      };
    };
    return new Refinement(new Equations(A), b, x0, readOptions("test", options, optionChecks())).run({
      ranks: 1,
      solve: standIn,
    });
  }

  it.each([1e8, 1e12, 1e30])("goes on until the rows beside a penalty of %d are solved", async (penalty) => {
    const { A, b, solution } = penaltyPlate(10, penalty);
    const { x, status } = await refine(A, b);
    expect(status).toBe("converged");
    expect(relativeError(x, solution)).toBeLessThan(1e-5);
  });

  it("stops at the residual rule alone on request", async () => {
    const { A, b } = penaltyPlate(10, 1e12);
    const { status, attempts, backwardError } = await refine(A, b, { stopping: "residual" });
    expect([status, attempts.length, backwardError > 1e-3]).toEqual(["converged", 1, true]);
  });

  it.each([0, NaN, 1e6])("does not believe a correction that is %d everywhere, and keeps its x", async (value) => {
    const result = await refine(poisson2d(5), ones(25), {}, (r) => r.map(() => value));
    expect(result).toMatchObject({ status: "stagnated", relativeResidual: 1, advice: expect.any(String) });
  });

  it("does not call a tolerance that is out of reach converged", async () => {
    expect(await refine(poisson2d(9), ones(81), { rtol: 1e-20 })).toMatchObject({
      status: "stagnated",
      advice: expect.stringMatching(/Rounding/),
    });
  });

  it("answers b = 0 with x = 0, whatever the start", async () => {
    const zero = new Float64Array(4);
    expect(await refine(poisson2d(2), zero, {}, undefined, ones(4))).toMatchObject({
      status: "converged",
      x: zero,
      relativeResidual: 0,
    });
  });
});

it("says what to install when PETSc is missing, and leaves no file", async () => {
  const scratch = emptyFolder();
  await expect(solveWithPetsc(poisson2d(2), ones(4), { python: join(scratch, "python"), scratch })).rejects.toThrow(
    /cannot load PETSc.*python3-petsc4py-real and openmpi-bin/,
  );
  expect(readdirSync(scratch)).toEqual([]);
});

it.each([
  [{ ...poisson2d(2), values: poisson2d(2).values.with(1, NaN) }, {}, /A\[2,1\] is NaN/],
  [{ ...poisson2d(2), rowIndex: poisson2d(2).rowIndex.with(2, 9) }, {}, /column 1/],
  [poisson2d(3), {}, /"b" must have length 9/],
  [poisson2d(2), { launcher: "srun" }, /"launcher" must be a list of words/],
  [poisson2d(2), { blockSize: 3 }, /"blockSize" must divide/],
  [poisson2d(2), { rank: 2 }, /Did you mean "ranks"/],
])("refuses misuse before it starts anything (%#)", async (A, options, message) => {
  await expect(solveWithPetsc(A, ones(4), options as never)).rejects.toThrow(message);
});
