import { kkt, poisson2d, wathen } from "@ichol/gallery";
import { ones, product, randomVector, residual } from "@ichol/testing";
import { amd, factorize, fromDense, icfm, loadFactor, prepare, solve } from "ichol";
import { withWorkspace } from "@ichol/wasm/internal";
import { expect, test } from "vitest";
import { helmholtz, mixedUnits, neumann, times } from "./problems.js";

test.each([
  ["a definite matrix", wathen(10), "auto"],
  ["a saddle-point matrix", kkt(8), "auto"],
  ["an indefinite matrix", helmholtz(20), "auto"],
  ["a plugin that returns a factor", wathen(10), (A, options) => icfm(A, options)],
  ["a chosen preconditioner", wathen(10), "icfm"],
])("with %s, new right-hand sides and new values need no new ordering", (_, A, preconditioner) => {
  let orderings = 0;
  const ordering = { name: "counted", order: (graph) => (orderings++, amd().order(graph)) };
  const solver = prepare(A, { preconditioner, ordering, rtol: 1e-10 });
  const prepared = orderings;
  const columns = [1, 2, 3].map((seed) => randomVector(A.n, seed));
  solver.solveMany(columns).forEach(({ x }, k) => expect(residual(A, x, columns[k])).toBeLessThan(1e-10));

  const tripled = { ...A, values: A.values.map((a) => 3 * a) };
  expect(residual(tripled, solver.refactor(tripled).solve(columns[0]).x, columns[0])).toBeLessThan(1e-10);
  expect(residual(A, solver.solve(columns[0]).x, columns[0])).toBeLessThan(1e-10);
  expect(orderings).toBe(prepared);
});

test("a prepared solver takes a stronger preconditioner than one solve would", () => {
  const A = wathen(50);
  expect(prepare(A).solve(ones(A.n)).iterations).toBeLessThan(solve(A, ones(A.n)).iterations);
});

test("a run's options override those of prepare, and another pattern is refused", () => {
  const solver = prepare(poisson2d(10), { preconditioner: "jacobi", maxIterations: 1 });
  expect(solver.solve(ones(100)).status).toBe("max-iterations");
  expect(solver.solve(ones(100), { maxIterations: 100 }).status).toBe("converged");
  expect(() => solver.solveMany([ones(100), ones(3)])).toThrow('"columns[1]" must have length 100');
  expect(() => solver.refactor(poisson2d(11))).toThrow();
});

test("a factor that was given is made again for new values, unless it was loaded", () => {
  const A = wathen(4);
  const other = wathen(4, { seed: 9 });
  const iterations = (preconditioner) => prepare(A, { preconditioner }).refactor(other).solve(ones(A.n)).iterations;
  expect(iterations(icfm(A, { fill: Infinity }))).toBe(1);
  expect(iterations(loadFactor(icfm(A, { fill: Infinity }).save()))).toBeGreaterThan(1);
  expect(() => prepare(A, { preconditioner: "none" }).refactor(wathen(5))).toThrow("must have the order");
});

test("new values may change the kind of the matrix", () => {
  const K = kkt(6);
  const definite = { ...K, values: K.values.slice() };
  for (let j = 0; j < K.n; j++) definite.values[K.columnStart[j]] = 1000;
  let solver = prepare(K);
  for (const A of [definite, times(-1, definite), times(-1, K), K]) {
    solver = solver.refactor(A);
    expect(residual(A, solver.solve(ones(K.n)).x, ones(K.n))).toBeLessThan(1e-8);
  }
});

test("a prepared solver still solves after a system with no solution, and after a callback has thrown", () => {
  const A = neumann(30);
  const [solver, b] = [prepare(A), product(A, randomVector(A.n, 1))];
  expect(solver.solve(ones(A.n).fill(0, 1)).status).not.toBe("converged");
  expect(() => solver.solve(b, { onIteration: () => JSON.parse("") })).toThrow(SyntaxError);
  expect(residual(A, solver.solve(b).x, b)).toBeLessThan(1e-8);
});

/** A loose tolerance leaves the solver with a weak preconditioner, which a tight one must leave. */
const plate = mixedUnits(200);
const [loosely, tightly] = [{ rtol: 0.5 }, { rtol: 1e-9 }];

test("a callback may use its own prepared solver, also if that then switches", () => {
  const [solver, b] = [prepare(plate, loosely), randomVector(plate.n, 2)];
  const low = solver.preconditioner.name;
  const alone = solver.solve(b, { ...tightly, maxIterations: 5 });
  const onIteration = ({ iteration }) => iteration > 1 || solver.solve(ones(plate.n), tightly);
  expect(solver.solve(b, { ...tightly, maxIterations: 5, onIteration }).x).toEqual(alone.x);
  expect(solver.preconditioner.name).not.toBe(low);
});

test("a plugin that throws during a switch leaves a prepared solver where it stood", () => {
  let broken = false;
  const scaling = { name: "fragile", scale: ({ n }) => (broken ? JSON.parse("") : ones(n)) };
  const solver = prepare(plate, { ...loosely, scaling });
  const before = solver.preconditioner;
  broken = true;
  expect(() => solver.solve(ones(plate.n), tightly)).toThrow(SyntaxError);
  broken = false;
  expect(solver.preconditioner).toEqual(before);
  expect(solver.solve(ones(plate.n), tightly)).toMatchObject({
    status: "converged",
    preconditioner: { name: "cholesky" },
  });
});

test("factorize gives the factor itself", () => {
  const A = wathen(4);
  expect(factorize(A, { preconditioner: "icfm", fill: 3 }).parts()).toEqual(icfm(A, { fill: 3 }).parts());
  expect(() => factorize(A, { preconditioner: "none" })).toThrow("no sparse factor");
});

test("20,000 factors can be held at once", () => {
  const factors = Array.from({ length: 20_000 }, (_, k) => icfm(fromDense([[k + 1]])));
  expect(factors.every((M, k) => Math.abs(M.apply([k + 1])[0] - 1) < 1e-14)).toBe(true);
});

test("a loop of solves leaves nothing behind in WebAssembly's memory", () => {
  const top = () => withWorkspace((workspace) => workspace.allocate(2 ** 26));
  const solveSome = () => [poisson2d(30), wathen(8), kkt(8)].forEach((A) => solve(A, ones(A.n)));
  withWorkspace(() => {
    solveSome();
    const before = top();
    for (let round = 0; round < 50; round++) solveSome();
    expect(top()).toBeLessThanOrEqual(before);
  });
});
