import { leastSquares } from "@ichol/least-squares";
import { generalFromDense } from "@ichol/sparse";
import { relativeError } from "@ichol/testing";
import { describe, expect, it } from "vitest";
import { drawProblem } from "./draws.js";

const draws = Number(process.env.ICHOL_DRAWS ?? 120);
const isUnknown = ({ notes }) => /error is unknown/.test(notes.join());

/** Solves the draws, and checks each that is converged with no warning. Returns the parts that converge, and that warn. */
function solveDraws(count, optionsFor) {
  const tally = { converged: 0, unknown: 0 };
  for (let seed = 1; seed <= count; seed++) {
    const problem = drawProblem(seed);
    const result = leastSquares(problem.A, problem.b, { damping: problem.damping, ...optionsFor(problem) });
    if (result.status !== "converged") continue;
    tally.converged++;
    expect(result.estimatedError === undefined, problem.label).toBe(isUnknown(result));
    if (isUnknown(result)) tally.unknown++;
    else expect(relativeError(result.x, problem.x), problem.label).toBeLessThan(1e-3);
  }
  return { converged: tally.converged / count, unknown: tally.unknown / count };
}

// About one draw in two hundred is so ill-conditioned that no method can vouch for its x.
describe("no converged x is wrong without a note", { timeout: 200 * draws }, () => {
  it("with no options", () => {
    const { converged, unknown } = solveDraws(draws, () => ({}));
    expect(converged).toBeGreaterThan(0.99);
    expect(unknown).toBeLessThan(0.02);
  });

  it("with any preconditioner", () => {
    const { converged } = solveDraws(Math.ceil(draws / 2), ({ named }) => ({
      preconditioner: named,
      maxIterations: 2000,
    }));
    expect(converged).toBeGreaterThan(0.9);
  });

  it("and with verify none has one", () => {
    const { converged, unknown } = solveDraws(Math.ceil(draws / 3), ({ named }) => ({
      preconditioner: named,
      verify: true,
    }));
    expect(converged).toBeGreaterThan(0.9);
    expect(unknown).toBe(0);
  });
});

it.each(["auto", "none", "cholesky", "stabilized"])(
  "approaches the least norm as the damping falls, with %s",
  (preconditioner) => {
    const row = [0.7, -1.3, 2.9, 0.1];
    const square = row.reduce((sum, entry) => sum + entry ** 2, 0);
    for (const b of [
      [1, 4, -2],
      [1, 4, -2, 0, 3, 7],
    ]) {
      const [A, sum] = [generalFromDense(b.map(() => row)), b.reduce((total, value) => total + value)];
      for (let damping = 1; damping > 1e-20; damping /= 7) {
        const { status, x } = leastSquares(A, b, { damping, preconditioner });
        expect(status).toBe("converged");
        expect(
          relativeError(
            x,
            row.map((entry) => (entry * sum) / (b.length * square + damping ** 2)),
          ),
        ).toBeLessThan(1e-6);
      }
    }
  },
);

it("finds the part of x that a small residual hides, or says that it cannot tell", () => {
  const A = generalFromDense([
    [1, 1],
    [1, 1],
    [0, 1e-11],
  ]);
  const b = [3, 3, 2e-11];
  expect(relativeError(leastSquares(A, b).x, [1, 2])).toBeLessThan(1e-4);
  expect(leastSquares(A, b, { preconditioner: "none", maxIterations: 1 }).notes.join()).toMatch(
    /error is unknown.*"maxIterations"/,
  );
});

it("fits nearly equal columns to a large residual, where rounding grows with the square of the condition number", () => {
  const gap = 2 ** -23;
  const rows = [
    [3, 3],
    [5, 5 + gap],
    [-7, -7 + gap],
  ];
  // Each row comes twice, with errors that cancel.
  const b = [1, -1].flatMap((sign) => rows.map(([p, q], i) => 2 * p - 5 * q + sign * (9 + i)));
  const { status, x, estimatedError } = leastSquares(generalFromDense([...rows, ...rows]), b);
  expect(status).toBe("converged");
  expect(estimatedError).toBeLessThan(1e-5);
  expect(relativeError(x, [2, -5])).toBeLessThan(1e-6);
});
