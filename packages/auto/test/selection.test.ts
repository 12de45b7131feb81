import { IcholError } from "@ichol/core";
import { poisson2d, poisson3d, shell, wathen } from "@ichol/gallery";
import { product, randomVector } from "@ichol/testing";
import { jacobi, solve } from "ichol";
import { describe, expect, test } from "vitest";
import { readSettings } from "../src/options/settings.js";
import { inherit } from "../src/run/inheritance.js";
import { Selection } from "../src/run/selection.js";
import { neumann, times } from "./problems.js";

const selectionFor = (A, options?) => new Selection(A, readSettings("solve", A, options));
const nameOf = (selection, verdict) =>
  verdict.action === "switch" ? selection.candidateOf(verdict).name : verdict.action;
const statuses = ({ list }) => Object.fromEntries(list.candidates.map(({ name }, k) => [name, list.costs[k].status]));

describe("with the estimates of the real methods, the policy", () => {
  const falling = (rate) => Array.from({ length: 21 }, (_, k) => rate ** k);
  const progress = (rate) => ({ type: "progress", residuals: falling(rate), target: 1e-8 });

  test.each([
    ["a small grid", poisson2d(20), "cholesky"],
    ["a grid in space", poisson3d(30), "level-fill"],
    ["a mass matrix", wathen(60), "level-fill"],
  ])("starts %s with its method", (_, A, name) => {
    const selection = selectionFor(A);
    expect(nameOf(selection, selection.ask({ type: "start" }))).toBe(name);
  });

  test("stays with a fast run, and leaves a slow one", () => {
    const selection = selectionFor(poisson3d(30));
    selection.current();
    expect(nameOf(selection, selection.ask(progress(0.5)))).toBe("stay");
    expect(nameOf(selection, selection.ask(progress(0.99)))).toBe("multigrid");
    expect(nameOf(selection, selection.ask(progress(0.99), { solves: 1000, run: {} }))).toBe("cholesky");
  });
});

describe("a selection", () => {
  /** A plugin that promises to be the best, and runs `make` when it is built. */
  const promising = (make, more?) => ({
    name: "promising",
    role: "complete",
    suits: () => true,
    estimate: () => ({ bytes: 0, setup: 0, application: 0, strength: Infinity }),
    factor: make,
    ...more,
  });
  const failing = (error) => () => {
    throw error;
  };
  const A = wathen(10);

  test("builds once, and frees what it leaves", () => {
    const log = [];
    const plugin = promising((B) => (log.push("made"), jacobi(B)), { release: () => log.push("freed") });
    const selection = selectionFor(A, { plugins: [plugin] });
    expect(selection.current()).toBe(selection.current());
    selection.switchTo(selection.list.candidates[0]);
    expect(log).toEqual(["made", "freed"]);
    expect(statuses(selection)).toMatchObject({ promising: "used", jacobi: "used", icfm: "untried" });
  });

  test("frees nothing that a solver is using", () => {
    let isFreed = false;
    const selection = selectionFor(A, { plugins: [promising(jacobi, { release: () => (isFreed = true) })] });
    selection.current();
    selection.using(() => selection.release());
    expect(isFreed).toBe(false);
  });

  test("goes on after a breakdown, and reports it once", () => {
    const selection = selectionFor(A, { plugins: [promising(failing(new IcholError("breakdown", "No pivot.")))] });
    expect(selection.current().candidate.name).toBe("cholesky");
    expect(selection.takeFailures()).toMatchObject([{ candidate: { name: "promising" }, cause: "breakdown" }]);
    expect(selection.takeFailures()).toEqual([]);
    expect(statuses(selection).promising).toBe("failed");
  });

  test("is left as it was by any other error", () => {
    const selection = selectionFor(A, { plugins: [promising(failing(new RangeError("its own")))] });
    expect(() => selection.current()).toThrow("its own");
    expect(new Set(Object.values(statuses(selection)))).toEqual(new Set(["untried"]));
  });

  test("takes over an earlier preconditioner only for a matrix of the same kind", () => {
    const earlier = selectionFor(A, { preconditioner: "signed" });
    earlier.current();
    const inherited = (B) => {
      const selection = selectionFor(B, { preconditioner: "signed" });
      inherit(selection, earlier);
      return selection.built?.candidate.name;
    };
    expect([inherited(times(2, A)), inherited(times(-1, A))]).toEqual(["signed", undefined]);
  });

  test("gives each preconditioner the null vectors that are known with it", () => {
    expect(selectionFor(neumann(8), { preconditioner: "jacobi" }).current().nullSpace.dimension).toBe(1);
  });
});

test("a free shell's six rigid motions are found from its coordinates", () => {
  const roof = shell(8);
  const K = roof.stiffness();
  const options = { coordinates: roof.coordinates, preconditioner: "icfm" };
  expect(selectionFor(K, options).current().nullSpace.dimension).toBe(6);
  const { status, notes } = solve(K, product(K, randomVector(K.n, 1)), options);
  expect([status, notes.join()]).toEqual(["converged", expect.stringContaining("6 directions")]);
});
