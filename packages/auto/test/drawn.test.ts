// ICHOL_DRAWS=5000 runs the full trial.
import { prepare, solve, solveComplex } from "ichol";
import { expect, test } from "vitest";
import { drawComplex, drawFlow, drawSequence, drawSystem } from "./drawn-models.js";
import { maxError } from "./models.js";
import { drawTiedModel } from "./tied-models.js";

const [first, draws] = [Number(process.env.ICHOL_FIRST_DRAW ?? 1), Number(process.env.ICHOL_DRAWS ?? 150)];

/** The error in the model's own units, less the part along the null vectors that the result gives. */
function errorOf({ x, nullVectors }, { exact, units }) {
  const error = x.map((value, i) => value - exact[i] / units[i]);
  for (const v of nullVectors) {
    const part = v.reduce((sum, value, i) => sum + value * error[i], 0);
    v.forEach((value, i) => (error[i] -= part * value));
  }
  return maxError(
    error.map((value, i) => exact[i] + value * units[i]),
    exact,
  );
}

/** The results of one draw, each with its error. */
function trialsOf(seed, options) {
  const largest = seed % 8 ? 3000 : 30_000;
  if (seed % 10 === 3) {
    const { A, b, exact } = drawComplex(seed, largest);
    const result = solveComplex(A, b, options);
    return [
      { result, error: maxError(Float64Array.of(...result.x.real, ...result.x.imaginary), exact), family: "complex" },
    ];
  }
  if (seed % 10 === 6) {
    let solver;
    return drawSequence(seed, largest).map((system) => {
      solver = solver?.refactor(system.A) ?? prepare(system.A, options);
      const result = solver.solve(system.b);
      const most = 2 * solve(system.A, system.b, options).iterations + 5;
      return { result, error: errorOf(result, system), family: "sequence", isSlow: result.iterations > most };
    });
  }
  const system = drawSystem(seed, largest);
  const result = seed % 10 === 9 ? prepare(system.A, options).solve(system.b) : solve(system.A, system.b, options);
  return [{ result, error: errorOf(result, system), family: system.family, isSingular: system.isSingular }];
}

/** Some draws also have a model with ties, or a flow for the block preconditioners. */
function constrainedTrialsOf(seed, options) {
  if (seed % 10 === 1) {
    const { K, f, fixed, ties, errorOf } = drawTiedModel(1000 + seed, seed % 7);
    const result = solve(K, f, { ...options, fixed, ties });
    return [{ result, error: errorOf(result), family: "ties" }];
  }
  if (seed % 10 !== 4) return [];
  const system = drawFlow(seed, 10_000);
  const result = solve(system.A, system.b, { ...options, preconditioner: "saddle-point" });
  return [{ result, error: errorOf(result, system), family: "flow" }];
}

test("no drawn model is converged at a wrong x unless its error is said to be unknown, and nearly all converge", () => {
  const found = { wrong: [], unknown: [], unverified: [], failed: [], slow: [], unnoticed: [] };
  let solves = 0;
  for (let seed = first; seed < first + draws; seed++) {
    const verify = seed % 7 === 0;
    const trials = [trialsOf, constrainedTrialsOf].flatMap((draw) => draw(seed, verify ? { verify } : undefined));
    for (const { result, error, family, isSingular, isSlow } of trials) {
      const route = result.attempts.map(({ preconditioner, iterations }) => `${preconditioner} ${iterations}`);
      const draw = `${seed}: ${family} by ${route.join(", ")} is ${result.status}, off by ${error.toExponential(0)} and estimated at ${result.estimatedError?.toExponential(0)}`;
      solves++;
      if (isSlow) found.slow.push(draw);
      if (result.status !== "converged") found.failed.push(draw);
      else if (result.notes.some((note) => note.includes("error is unknown")))
        found[verify ? "unverified" : "unknown"].push(draw);
      else if (!(error <= 1e-3)) found.wrong.push(draw);
      else if (isSingular && result.nullity === 0) found.unnoticed.push(draw);
    }
  }
  const { unknown, failed, ...never } = found;
  expect.soft(never).toEqual({ wrong: [], unverified: [], slow: [], unnoticed: [] });
  expect.soft(unknown.length, unknown.join("\n")).toBeLessThanOrEqual(0.02 * solves);
  expect.soft(failed.length, failed.join("\n")).toBeLessThanOrEqual(0.01 * solves);
}, 3_600_000);
