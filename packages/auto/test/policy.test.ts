import { describe, expect, test } from "vitest";
import { decide } from "../src/choice/policy.js";

// The costs of a matrix with a million entries, in visits to an entry.
const cost = (role, strength, setup, application, more = {}) => ({
  bytes: 1e7,
  basis: "known",
  status: "untried",
  role,
  strength,
  setup,
  application,
  ...more,
});
const all = {
  jacobi: cost("diagonal", 1, 1e6, 0),
  noFill: cost("incomplete", 2.5, 8e6, 1.2e6),
  modified: cost("incomplete", 7, 8e6, 1.2e6),
  limited: cost("incomplete", 8, 1e8, 4e6),
  cutToFit: cost("incomplete", 5, 4e7, 2e6),
  multigrid: cost("multilevel", 12, 2.5e7, 3.5e6, { iterationsPerDigit: 4, revealsError: true }),
  single: cost("complete", Infinity, 2e8, 1e7, { iterationsPerDigit: 0.7, bytes: 5e8 }),
  complete: cost("complete", Infinity, 4e8, 2e7, { revealsError: true, bytes: 1e9 }),
  guessed: cost("complete", Infinity, 4e8, 2e7, { revealsError: true, basis: "guess" }),
  plain: cost("complete", Infinity, 4e8, 2e7, { revealsError: true, pivots: false }),
  pivoting: cost("complete", Infinity, 5e8, 2e7, { revealsError: true, pivots: true }),
  dear: cost("complete", Infinity, 1e11, 2e7, { revealsError: true, pivots: true }),
  trivial: cost("complete", Infinity, 1e5, 1e4, { revealsError: true }),
};
const usual = ["jacobi", "noFill", "limited", "multigrid", "complete"];
const base = {
  kind: "positive-definite",
  n: 2e5,
  entries: 1e6,
  meanRowSum: 0.5,
  dominance: 0,
  maxMemory: 2e9,
  solves: 1,
  digits: 7,
  caution: "loose",
  hasWeakRegion: false,
};

/** The decision, with a candidate's name in the place of its index. */
function decision(names, state, event) {
  const { action, index } = decide({ ...base, ...state, candidates: names.map((name) => all[name]) }, event);
  return index === undefined ? action : `${action} ${names[index]}`;
}

describe("at the start", () => {
  test.each([
    ["a matrix of which little is known gets a factor without fill as a trial", usual, {}, "switch noFill"],
    ["a dominant diagonal is enough", usual, { dominance: 0.3 }, "switch jacobi"],
    ["hubs favour the diagonal", usual, { hasHubs: true, meanRowSum: 1e-4 }, "switch jacobi"],
    ["a mesh with few supports goes straight to multigrid", usual, { meanRowSum: 1e-3 }, "switch multigrid"],
    [
      "modified IC is tried where it is on offer",
      ["modified", "multigrid", "complete"],
      { meanRowSum: 1e-3 },
      "switch modified",
    ],
    [
      "but not where a coefficient jumps",
      ["modified", "multigrid", "complete"],
      { meanRowSum: 1e-3, hasContrast: true },
      "switch multigrid",
    ],
    [
      "modified IC is tried even if a lack of memory has made another factor weaker",
      ["cutToFit", "modified"],
      {},
      "switch modified",
    ],
    [
      "a complete factor that costs next to nothing needs no trial",
      ["jacobi", "noFill", "trivial"],
      {},
      "switch trivial",
    ],
    ["an error that must be estimated rules out the weak ones", usual, { hasWeakRegion: true }, "switch multigrid"],
    ["and single precision", ["noFill", "single", "complete"], { hasWeakRegion: true }, "switch complete"],
    [
      "unless no other fits",
      ["jacobi", "noFill", "complete"],
      { hasWeakRegion: true, maxMemory: 1e8 },
      "switch noFill",
    ],
    [
      "a saddle-point matrix gets the best for a hard one",
      ["limited", "complete"],
      { kind: "saddle-point" },
      "switch complete",
    ],
    ["a guess is analysed before it is trusted", ["limited", "guessed"], { kind: "saddle-point" }, "analyze guessed"],
    ["with no candidate there is nothing to do", [], {}, "stop"],
  ])("%s", (_, names, state, expected) => {
    expect(decision(names, state, { type: "start" })).toBe(expected);
  });
});

describe("during a run", () => {
  const falling = (rate, iterations) => Array.from({ length: iterations + 1 }, (_, k) => rate ** k);
  const stronger = ["limited", "multigrid", "complete"];

  test.each([
    ["a fast run stays", "noFill", falling(0.3, 4), stronger, {}, {}, "stay"],
    ["a slow one moves to what promises least work", "noFill", falling(0.98, 20), stronger, {}, {}, "switch multigrid"],
    [
      "many right-hand sides justify more set-up",
      "noFill",
      falling(0.98, 20),
      stronger,
      { solves: 50 },
      {},
      "switch complete",
    ],
    [
      "but not more memory than there is",
      "noFill",
      falling(0.98, 20),
      stronger,
      { solves: 50, maxMemory: 1e8 },
      {},
      "switch multigrid",
    ],
    ["one solve takes single precision", "limited", falling(0.99, 50), ["single", "complete"], {}, {}, "switch single"],
    ["many take double", "limited", falling(0.99, 50), ["single", "complete"], { solves: 50 }, {}, "switch complete"],
    ["the first rise of multigrid's residual means nothing", "multigrid", [1, 60, 30], ["complete"], {}, {}, "stay"],
    ["multigrid that stays slow is left", "multigrid", falling(0.97, 12), ["complete"], {}, {}, "switch complete"],
    ["Jacobi has time on a graph with hubs", "jacobi", falling(0.99, 20), stronger, { hasHubs: true }, {}, "stay"],
    ["but not for ever", "jacobi", falling(0.99, 50), stronger, { hasHubs: true }, {}, "switch multigrid"],
    ["a middling rate is worth leaving on a mesh", "jacobi", falling(0.92, 50), stronger, {}, {}, "switch multigrid"],
    ["but not among hubs", "jacobi", falling(0.92, 50), stronger, { hasHubs: true }, {}, "stay"],
    [
      "a run that is overdue moves on, however fast",
      "noFill",
      falling(0.3, 4),
      stronger,
      {},
      { isOverdue: true },
      "switch multigrid",
    ],
    ["a complete factor that gains nothing is hopeless", "complete", falling(0.99, 20), [], {}, {}, "stop"],
    ["one that gains is not", "complete", falling(0.7, 20), [], {}, {}, "stay"],
    ["restarts that gain nothing are hopeless", "limited", falling(0.9999, 1000), [], {}, { restarts: true }, "stop"],
    ["a solver that does not restart may still speed up", "limited", falling(0.9999, 1000), [], {}, {}, "stay"],
  ])("%s", (_, current, residuals, names, state, more, expected) => {
    const event = {
      type: "progress",
      residuals,
      target: 1e-8,
      restarts: false,
      isOverdue: false,
      ...more,
    };
    expect(decision(names, { ...state, current: all[current] }, event)).toBe(expected);
  });
});

test.each([
  [["limited", "multigrid", "complete"], {}, "switch multigrid"],
  [["guessed"], {}, "analyze guessed"],
  [["complete"], { maxMemory: 1e8 }, "stop"],
])("after a failure, of %j with %o it will %s", (names, state, expected) => {
  expect(decision(names, state, { type: "failure" })).toBe(expected);
});

describe("with the factor that pivots on offer", () => {
  const both = ["noFill", "plain", "pivoting"];
  const gaveUp = { type: "gave-up", hasOtherSolver: true };

  test.each([
    ["a definite matrix does not get it", { meanRowSum: 1e-6 }, "switch plain"],
    ["a singular one does", { meanRowSum: 1e-6, isSingular: true }, "switch pivoting"],
    ["and so does a saddle-point matrix", { kind: "saddle-point" }, "switch pivoting"],
  ])("%s", (_, state, expected) => {
    expect(decision(both, state, { type: "start" })).toBe(expected);
  });

  test("a matrix that proves indefinite gets it, unless it is far dearer than going on with another solver", () => {
    const state = { kind: "indefinite", current: all.multigrid };
    expect(decision(["plain", "pivoting"], state, gaveUp)).toBe("switch pivoting");
    expect(decision(["dear"], state, gaveUp)).toBe("stay");
  });
});

test.each([
  ["a probe is cheaper than the complete factor", ["complete"], {}, {}, "probe"],
  ["unless that costs next to nothing", ["trivial"], {}, {}, "switch trivial"],
  ["a loose tolerance leaves no room for one", ["complete"], { caution: "loose" }, {}, "stay"],
  ["unless the matrix has proved indefinite", ["pivoting"], { caution: "loose", kind: "indefinite" }, {}, "probe"],
  ["a probe that fails calls for the complete factor", ["complete"], {}, { wasProbed: true }, "switch complete"],
  ["but not at any cost", ["dear"], {}, { wasProbed: true }, "stay"],
  ["unless the user asked to verify", ["dear"], { caution: "verify" }, { wasProbed: true }, "switch dear"],
  ["a multigrid that fits is believed", ["dear"], {}, { isPlausible: true }, "stay"],
  ["but a mechanism is looked for if the complete factor is cheap", ["plain"], {}, { isPlausible: true }, "probe"],
  ["though not in a network", ["plain"], { isNetwork: true }, { isPlausible: true }, "stay"],
])("without evidence about x, %s", (_, names, state, more, expected) => {
  const event = { type: "unverified", iterations: 25, isPlausible: false, wasProbed: false, ...more };
  expect(decision(names, { caution: "usual", current: all.multigrid, ...state }, event)).toBe(expected);
});
