import { kkt, poisson2d, poisson3d, wathen } from "@ichol/gallery";
import { ones, product, randomVector, residual } from "@ichol/testing";
import { amd, cg, cholesky, choleskyMethod, icfm, loadPreconditioner, methods, planSolve, prepare, solve } from "ichol";
import { describe, expect, test } from "vitest";
import { expectSolved, kershaw, path } from "./problems.js";

describe.each(methods.filter(({ options }) => options))("the description of $name", (method) => {
  const A = method.name === "signed" ? kkt(8) : wathen(8);
  const r = randomVector(A.n, 1);

  test("has the defaults that the method really has", () => {
    const plain = method.factor(A).apply(r);
    for (const [name, { default: value }] of Object.entries(method.options)) {
      if (value !== undefined) expect(method.factor(A, { [name]: value }).apply(r), name).toEqual(plain);
    }
  });

  test("has only options that solve passes on", () => {
    for (const [name, { type, default: fallback, choices, minimum }] of Object.entries(method.options)) {
      const other = { boolean: !fallback, string: choices?.[1], integer: 100_000, number: Math.max(minimum, 0) + 0.5 }[
        type
      ];
      if (other === undefined || name === "shifting") continue;
      const options = { [name]: other };
      const history = (given) =>
        solve(A, r, { ...given, solver: "gmres", maxIterations: 2, stopping: "residual" }).history;
      expect(history({ preconditioner: method.name, ...options }), name).toEqual(
        history({ preconditioner: method.factor(A, options) }),
      );
    }
  });
});

test("multigrid's smoother and coarsest solver are methods, by name or by value", () => {
  const A = poisson2d(40);
  let orders = [];
  const spy = { name: "spy", factor: (B) => (orders.push(B.n), cholesky(B)) };
  const { preconditioner } = expectSolved(A, ones(A.n), { smoother: "level-fill", coarsest: "spy", plugins: [spy] });
  expect(orders).toEqual([preconditioner.levels.at(-1).n]);
  orders = [];
  expectSolved(A, ones(A.n), { smoother: spy });
  expect(orders[0]).toBe(A.n);
  expect(() => solve(A, ones(A.n), { smoother: "gaus" })).toThrow('"smoother" cannot be "gaus"');
});

describe("an analysis in two parts", () => {
  const A = kkt(30);
  const exact = (setup) => ({ bytes: 0, setup, application: 0, strength: Infinity });

  test.each([
    ["is finished if its first part still promises the least work", 1, "late"],
    ["is dropped if its first part shows it to be dear", 1e15, "ldl"],
  ])("%s", (_, setup, chosen) => {
    const parts = [];
    const finish = () => (parts.push("second"), [{ estimate: exact(setup), factor: () => cholesky(A) }]);
    const late = {
      name: "late",
      factor: cholesky,
      estimate: () => exact(0),
      suits: () => true,
      analyze: () => (parts.push("first"), { estimate: exact(setup), finish }),
    };
    expect(expectSolved(A, ones(A.n), { plugins: [late] }).preconditioner.name).toBe(chosen);
    expect(parts).toEqual(chosen === "late" ? ["first", "second"] : ["first"]);
  });

  test("leaves the complete factor's nested dissection to the second", () => {
    const B = poisson3d(42);
    const { estimate, finish } = choleskyMethod.analyze(B, {}, { kind: "positive-definite" });
    const [dissected] = finish();
    const [byDegree] = choleskyMethod.analyze(B, { ordering: amd() }, { kind: "positive-definite" });
    expect(estimate.setup).toBeLessThan(dissected.estimate.setup);
    expect(dissected.estimate.setup).toBeLessThan(byDegree.estimate.setup);
  });
});

describe("a plugin that describes itself", () => {
  const A = wathen(20);
  const b = ones(A.n);
  const calls = [];
  const scaled = (weights) => ({ weights, apply: (r) => r.map((value, i) => weights[i] * value) });
  const weighted = {
    name: "weighted",
    options: { weight: { type: "number", minimum: 0, default: 2, help: "what multiplies r" } },
    receives: ["constraints"],
    factor(B, options) {
      calls.push(options);
      return scaled(ones(B.n).map((_, j) => options.weight / B.values[B.columnStart[j]]));
    },
    estimate: ({ n }) => ({ bytes: 8 * n, setup: n, application: 0, strength: 0.9 }),
    refactor: (M) => (calls.push("refactor"), M),
    save: ({ weights }) => new Uint8Array(weights.buffer),
    load: (bytes) => scaled(new Float64Array(bytes.buffer)),
  };

  test("gets its own options, with their defaults, and the shared ones that it asks for", () => {
    expectSolved(A, b, { preconditioner: weighted });
    expect(calls.at(-1)).toEqual({ weight: 2 });
    expect(path(expectSolved(A, b, { plugins: [weighted], weight: 3, constraints: 0 }))).toEqual(["weighted"]);
    expect(calls.at(-1)).toEqual({ weight: 3, constraints: 0 });
    expect(() => solve(A, b, { preconditioner: weighted, weight: -1 })).toThrow(
      '"weight" must be a finite number, 0 or more',
    );
    expect(() => solve(A, b, { preconditioner: weighted, ordering: "rcm" })).toThrow('does not take "ordering"');
    expect(() => solve(A, b, { preconditioner: "icfm", plugins: [weighted], weight: 1 })).toThrow(
      "which is for weighted",
    );
    expect(() => solve(A, b, { weight: 1 })).toThrow('no option "weight"');
  });

  test("is offered to auto only if it says what it suits, and it fits the memory", () => {
    const offered = (plugin, options?) =>
      planSolve(A, { plugins: [plugin], ...options }).steps.some((step) => step.preconditioner === "weighted");
    const suiting = { ...weighted, suits: ({ kind }) => kind === "positive-definite" };
    expect([offered(weighted), offered(suiting), offered(suiting, { maxMemory: 8 * A.n - 1 })]).toEqual([
      false,
      true,
      false,
    ]);
    expect(() => solve(A, b, { preconditioner: weighted, maxMemory: 8 * A.n - 1 })).toThrow(
      '"weighted" needs at least',
    );
    const best = {
      ...suiting,
      factor: (B) => cholesky(B),
      estimate: () => ({ bytes: 0, setup: 0, application: 0, strength: Infinity }),
    };
    expect(expectSolved(A, b, { plugins: [best] }).preconditioner.name).toBe("weighted");
  });

  test("is refactored, saved and loaded", () => {
    const solver = prepare(A, { preconditioner: weighted }).refactor(A);
    expect(calls.at(-1)).toBe("refactor");
    const bytes = solver.savePreconditioner();
    expect(solve(A, b, { preconditioner: loadPreconditioner(bytes, [weighted]) }).x).toEqual(solver.solve(b).x);
    expect(() => loadPreconditioner(bytes)).toThrow('saved by "weighted"');
    expect(() => prepare(A, { preconditioner: (B) => icfm(B) }).savePreconditioner()).toThrow("no way to be saved");
    const builtIn = loadPreconditioner(prepare(A, { preconditioner: "icfm" }).savePreconditioner());
    expect(builtIn.apply(b)).toEqual(icfm(A).apply(b));
  });

  test("must describe itself soundly, and what it throws arrives unchanged", () => {
    const withOption = (name, option) => () =>
      solve(A, b, { preconditioner: { ...weighted, options: { [name]: option } } });
    expect(withOption("rtol", weighted.options.weight)).toThrow("one of solve's own");
    expect(withOption("weight", { help: "" })).toThrow('must have a "type"');
    expect(() => solve(A, b, { preconditioner: { ...weighted, estimate: () => ({ bytes: 1 }) } })).toThrow(
      "The estimate of",
    );
    const own = new RangeError("its own");
    const factor = () => {
      throw own;
    };
    expect(() => solve(A, b, { preconditioner: { ...weighted, factor } })).toThrow(own);
  });
});

test("a plugin that uses views works on the solver's own vectors", () => {
  const buffers = new Set();
  const preconditioner = { usesViews: true, apply: (r, z) => void (buffers.add(r.buffer).add(z.buffer), z.set(r)) };
  const operator = {
    n: 4,
    usesViews: true,
    multiply: (x, y) => void (buffers.add(x.buffer), y.set(product(kershaw, x))),
  };
  const b = [-2, 36, 54, 42];
  expect(residual(kershaw, cg(operator, b, { preconditioner }).x, b)).toBeLessThan(1e-8);
  expect(buffers.size).toBe(1);
  expect(() => cg(kershaw, b, { preconditioner: { usesViews: true, apply: (r, z) => void z.fill(NaN) } })).toThrow(
    "finite",
  );
});
