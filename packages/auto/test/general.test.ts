import { prepare, prepareAsync, prepareComplex, solve, solveAsync, solveComplex } from "@ichol/auto";
import type { SparseMatrix } from "@ichol/core";
import { ilu, lu } from "@ichol/lu";
import { generalFromDense, toDense, toSymmetric } from "@ichol/sparse";
import {
  circuit,
  convection,
  denseSolve,
  entriesIn,
  matrixOf,
  norm,
  ones,
  product,
  randomGeneral,
  randomVector,
  relativeError,
  residual,
} from "@ichol/testing";
import { describe, expect, it } from "vitest";

const flow = convection([20, 15], 1.2);
const [x, space] = [randomVector(300, 1), convection([26, 25, 24], 0.8)];
const b = product(flow, x);

describe("solve on a general matrix", () => {
  it("gives a small one its complete factor, and estimates the error", () => {
    const result = solve(flow, b);
    expect(result).toMatchObject({ status: "converged", preconditioner: { name: "lu" }, nullity: 0, notes: [] });
    expect(relativeError(result.x, x)).toBeLessThan(1e-13);
    expect(result.estimatedError).toBeLessThan(1e-12);
    expect(result.relativeResidual).toBeCloseTo(residual(flow, result.x, b), 14);
  });

  it("gives a mesh in space an incomplete factor, and estimates the error by a second solve", () => {
    const known = randomVector(space.rows, 2);
    const result = solve(space, product(space, known));
    expect(result).toMatchObject({
      status: "converged",
      preconditioner: { name: "ilu" },
      solver: "bicgstab",
      notes: [],
    });
    const error = Math.max(...result.x.map((value, i) => Math.abs(value - known[i])));
    expect(error).toBeLessThan(1e-6);
    expect(Math.abs(Math.log10((result.estimatedError as number) / error))).toBeLessThan(1);
  });

  it("bounds the error where the load points one way, or the diagonal dominates", () => {
    const dominant = matrixOf(
      300,
      entriesIn(flow).map(([i, j, a]) => [i, j, i === j ? a + 1 : a]),
    );
    for (const [A, load] of [
      [flow, ones(300)],
      [dominant, b],
    ] as const) {
      const exact = lu(A).apply(load);
      const result = solve(A, load, { preconditioner: "ilu", rtol: 1e-6 });
      expect(result).toMatchObject({ status: "converged", notes: [] });
      const error = Math.max(...result.x.map((value, i) => Math.abs(value - exact[i])));
      expect(result.estimatedError).toBeGreaterThan(error / Math.max(...exact.map(Math.abs)));
      expect(result.estimatedError).toBeLessThan(5e-4);
    }
  });

  it("says that the error is unknown where a loose tolerance does not pay for a second solve", () => {
    const known = randomVector(space.rows, 3);
    const result = solve(space, product(space, known), { rtol: 1e-6 });
    expect([result.status, result.attempts.length, result.estimatedError]).toEqual(["converged", 1, undefined]);
    expect(result.notes).toEqual([expect.stringContaining("the error is unknown")]);
    expect(relativeError(result.x, known)).toBeLessThan(1e-4);
    const verified = solve(space, product(space, known), { rtol: 1e-6, verify: true });
    expect([verified.status, verified.notes]).toEqual(["converged", []]);
  });

  it("does not leave a weakly anchored flow unchecked at a loose tolerance", () => {
    const free = convection([22, 21, 20], 0.05, true);
    const A = matrixOf(free.rows, [...entriesIn(free), [0, 0, 1e-5]]);
    const known = randomVector(A.rows, 4).map((value) => value + 3);
    const result = solve(A, product(A, known), { rtol: 1e-6 });
    expect([result.status, result.attempts[0].preconditioner, result.notes]).toEqual(["converged", "ilu", []]);
    expect(relativeError(result.x, known)).toBeLessThan(1e-4);
  });

  it("finds with verify whether x = 0 is the only solution", () => {
    for (const isFree of [false, true]) {
      const A = convection([22, 21, 20], 0.4, isFree);
      const { status, nullity, attempts } = solve(A, new Float64Array(A.rows), { verify: true });
      expect([status, nullity, attempts[0].preconditioner]).toEqual(["converged", Number(isFree), "ilu"]);
    }
  });

  it("turns to the complete factor when the incomplete one fails", () => {
    const A = matrixOf(
      space.rows,
      entriesIn(space).map(([i, j, a]) => [i, j, i === j ? a - 4 : a]),
    );
    const known = randomVector(A.rows, 2);
    const result = solve(A, product(A, known));
    expect(result.attempts.map(({ preconditioner }) => preconditioner)).toEqual(["ilu", "lu"]);
    expect(relativeError(result.x, known)).toBeLessThan(1e-6);
  });

  it("keeps within maxMemory", () => {
    for (const [maxMemory, name] of [
      [1e5, "ilu"],
      [3e4, "none"],
    ] as const) {
      const result = solve(flow, b, { maxMemory });
      expect([result.status, result.preconditioner.name]).toEqual(["converged", name]);
      expect(relativeError(result.x, x)).toBeLessThan(1e-6);
    }
    expect(() => solve(flow, b, { preconditioner: "lu", maxMemory: 1e4 })).toThrow(/maxMemory/);
  });

  it.each([
    [{ preconditioner: "ilu", level: 2, ordering: "rcm" }, "ilu", "gmres"],
    [{ dropTolerance: 1e-3, solver: "bicgstab" }, "ilu", "bicgstab"],
    [{ preconditioner: lu, solver: "gmres" }, "lu", "gmres"],
    [{ preconditioner: ilu(flow), verify: true }, "ilu", "gmres"],
    [{ preconditioner: "none", restart: 50, threads: 2 }, "none", "gmres"],
    [{ blockSize: 3, stopping: "residual", x0: ones(300) }, "lu", "refinement"],
  ] as const)("obeys the options of case %#", (options, name, solver) => {
    const result = solve(flow, b, options);
    expect(result).toMatchObject({ status: "converged", preconditioner: { name }, solver });
    expect(relativeError(result.x, x)).toBeLessThan(1e-6);
  });

  it("stops when it is told to, and needs nothing for b = 0", () => {
    expect(solve(flow, b, { maxIterations: 0 }).status).toBe("max-iterations");
    expect(solve(flow, b, { preconditioner: "ilu", onIteration: () => false })).toMatchObject({
      status: "aborted",
      iterations: 1,
    });
    for (const preconditioner of ["lu", "ilu"]) {
      const zero = new Float64Array(300);
      expect(solve(flow, zero, { preconditioner, x0: x })).toMatchObject({ status: "converged", x: zero, notes: [] });
    }
  });

  it("takes the symmetric route for a symmetric one, unless lu is named", () => {
    const A = convection([9, 8], 0);
    expect(solve(A, ones(72)).x).toEqual(solve(toSymmetric(A), ones(72)).x);
    expect(solve(toSymmetric(A), ones(72), { preconditioner: "lu" }).preconditioner.name).toBe("lu");
    const nearly = { ...A, values: A.values.map((a, k) => (k === 150 ? a * (1 + 1e-12) : a)) };
    expect(solve(nearly, ones(72)).preconditioner.name).toBe("lu");
  });

  it("refuses what only symmetric or square matrices can have", () => {
    expect(() => solve(generalFromDense([[1, 2, 3]]), [1])).toThrow(/leastSquares/);
    for (const options of [{ preconditioner: "icfm" }, { solver: "cg" }, { fill: 3 }, { ties: [] }]) {
      expect(() => solve(flow, b, options)).toThrow(/only for symmetric matrices/);
    }
    expect(() => solve({ ...flow, values: flow.values.map((a, k) => (k === 1 ? NaN : a)) }, b)).toThrow(
      /A\[2,1\] is NaN/,
    );
  });

  it("holds fixed unknowns, and gives their reactions", () => {
    const indices = [0, 17, 299];
    const load = b.map((value, i) => (indices.includes(i) ? 1 : value));
    const result = solve(flow, load, { fixed: { indices, values: indices.map((i) => x[i]) } });
    expect(relativeError(result.x, x)).toBeLessThan(1e-12);
    expect(
      relativeError(
        result.reactions ?? [],
        indices.map((i) => b[i] - 1),
      ),
    ).toBeLessThan(1e-12);
  });
});

describe("a singular general matrix", () => {
  const A = generalFromDense([
    [4, 1, 0, 0],
    [2, 5, 0, 0],
    [0, 0, 1, -1],
    [0, 0, -3, 3],
  ]);

  it("gets the solution of least norm, and names a row", () => {
    const result = solve(A, [5, 7, 2, -6]);
    expect(result).toMatchObject({ status: "converged", nullity: 1 });
    expect(relativeError(result.x, [1, 1, 1, -1])).toBeLessThan(1e-14);
    expect(norm(product(A, result.nullVectors[0]))).toBeLessThan(1e-14);
    expect(result.notes.join()).toMatch(/singular: row [34]/);
  });

  it("names the rows that contradict each other, and gives the best fit", () => {
    const result = solve(A, [5, 7, 10, 0]);
    expect(result.status).toBe("inconsistent");
    expect(result.advice).toMatch(/row 3 \(index 2\), row 4 \(index 3\) cannot all hold/);
    expect(relativeError(result.x, [1, 1, 0.5, -0.5])).toBeLessThan(1e-14);
  });

  it("is noticed though an incomplete factor solves it", () => {
    const closed = convection([26, 25, 24], 0.05, true);
    const result = solve(closed, product(closed, randomVector(closed.rows, 1)));
    expect(result).toMatchObject({ status: "converged", nullity: 1 });
  });
});

describe("a prepared general solver", () => {
  const errorOf = (solver: ReturnType<typeof prepare>, A: SparseMatrix) => {
    const known = randomVector(A.rows, 3);
    return relativeError(solver.solve(product(A, known)).x, known);
  };

  it("follows refactor, and values that change in place", () => {
    const A = circuit(150, 1);
    const solver = prepare(A);
    expect(errorOf(solver.refactor(circuit(150, 1, 1)), circuit(150, 1, 1))).toBeLessThan(1e-10);
    A.values.set(circuit(150, 1, 2).values);
    expect(errorOf(solver, A)).toBeLessThan(1e-10);
    expect(() => solver.refactor(flow)).toThrow(/order 300/);
  });

  it("leaves the symmetric route when the values do", () => {
    const first = prepare(convection([20, 15], 0));
    expect(first.preconditioner.name).not.toBe("lu");
    expect(errorOf(first.refactor(flow), flow)).toBeLessThan(1e-12);
  });

  it("takes new fixed values and many right-hand sides", () => {
    const solver = prepare(flow, { fixed: [5] });
    const [result] = solver.solveMany([b], { fixed: { values: x[5] } });
    expect(relativeError(result.x, x)).toBeLessThan(1e-12);
  });

  it("works in a worker", async () => {
    expect((await solveAsync(flow, b)).x).toEqual(solve(flow, b).x);
    const solver = await (await prepareAsync(convection([20, 15], 0.5))).refactor(flow);
    expect(relativeError((await solver.solve(b)).x, x)).toBeLessThan(1e-12);
    solver.release();
  });
});

describe("an operator that is not symmetric", () => {
  const operator = { n: 300, multiply: (v: Float64Array) => product(flow, v) };

  it("gets GMRES", () => {
    const result = solve(operator, b);
    expect(result).toMatchObject({ status: "converged", solver: "gmres" });
    expect(relativeError(result.x, x)).toBeLessThan(1e-6);
  });

  it("is named as the reason why CG fails", () => {
    expect(solve(operator, b, { solver: "cg", maxIterations: 50 }).advice).toMatch(/not symmetric/);
  });
});

describe("solveComplex on a general matrix", () => {
  it("agrees with a dense solve", () => {
    const A = { real: randomGeneral(40, 2, 1), imaginary: randomGeneral(40, 1, 2) };
    const [re, im, rightHand] = [toDense(A.real), toDense(A.imaginary), randomVector(80, 3)];
    const rows = [...re.map((row, i) => [...row, ...im[i].map((a) => -a)]), ...im.map((row, i) => [...row, ...re[i]])];
    const result = solveComplex(A, { real: rightHand.slice(0, 40), imaginary: rightHand.slice(40) });
    expect(result).toMatchObject({ status: "converged", symmetry: "general" });
    expect(relativeError([...result.x.real, ...result.x.imaginary], denseSolve(rows, rightHand))).toBeLessThan(1e-11);
  });

  it("sweeps the frequency of a circuit with a fixed voltage", () => {
    const [G, C] = [circuit(60, 1), circuit(60, 2)];
    const at = (omega: number) => ({ real: G, imaginary: { ...C, values: C.values.map((c) => omega * c) } });
    const [A, known] = [at(3), randomVector(G.rows, 1)];
    const solver = prepareComplex(at(1), { fixed: { indices: [7], values: known[7] } }).refactor(A);
    const { x } = solver.solve({ real: product(A.real, known), imaginary: product(A.imaginary, known) });
    expect(relativeError([...x.real, ...x.imaginary], [...known, ...known.map(() => 0)])).toBeLessThan(1e-10);
  });

  it("finds the best fit where it is singular", () => {
    // The second row is i times the first, (1, 2).
    const A = {
      real: generalFromDense([
        [1, 2],
        [0, 0],
      ]),
      imaginary: generalFromDense([
        [0, 0],
        [1, 2],
      ]),
    };
    const result = solveComplex(A, [10, 0]);
    expect(result.status).toBe("inconsistent");
    expect(relativeError([...result.x.real, ...result.x.imaginary], [1, 2, 0, 0])).toBeLessThan(1e-14);
  });
});
