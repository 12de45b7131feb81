// Iterations and time against the memory parameter.
import type { MatrixKind, SolveResult } from "ichol";
import { byId, element, show } from "../page/dom.js";
import { formatCount, formatTime } from "../page/figures.js";
import { Chart } from "./chart.js";
import type { Method, Problem } from "./request.js";
import { takes } from "./settings.js";
import type { Solver } from "./solver.js";

const fills = [0, 1, 2, 3, 5, 7, 10, 15, 20, 30];
/** A run that is shorter than this is repeated. */
const steadyMs = 200;
const repeats = 3;

interface Point extends Pick<SolveResult, "status" | "iterations" | "timings"> {
  readonly fill: number;
  readonly entries: number;
}

const iterationChart = new Chart(byId("fill-iterations"), { xLabel: "Fill", yLabel: "Iterations", scale: "amounts" });
const timeChart = new Chart(byId("fill-time"), { xLabel: "Fill", yLabel: "Time (ms)", scale: "amounts" });

const totalOf = ({ timings }: Point): number => timings.setupMs + timings.solveMs;
const fastest = (points: readonly Point[]): Point => points.reduce((a, b) => (totalOf(b) < totalOf(a) ? b : a));

/** The chosen factorization if it has a fill, and otherwise the one that suits the matrix. */
function factorizationFor({ preconditioner = "auto" }: Method, kind: MatrixKind): string {
  if (preconditioner !== "auto" && takes(preconditioner, "fill")) return preconditioner;
  if (kind === "saddle-point") return "signed";
  return kind === "negative-definite" ? "stabilized" : "icfm";
}

function draw(points: readonly Point[]): void {
  // A run that did not converge has no place on a curve of the cost of converging.
  const along = (value: (point: Point) => number): (number | null)[] =>
    points.map((point) => (point.status === "converged" ? value(point) : null));
  byId("fill-results").hidden = false;
  iterationChart.draw(fills, [{ label: "Iterations", color: 0, strong: true, values: along((p) => p.iterations) }]);
  timeChart.draw(fills, [
    { label: "Total", color: 0, strong: true, values: along(totalOf) },
    { label: "Set-up", color: 1, values: along(({ timings }) => timings.setupMs) },
    { label: "Iterating", color: 2, values: along(({ timings }) => timings.solveMs) },
  ]);
  const rows = points.map(({ fill, status, iterations, entries, timings }) => {
    const counts = [iterations, entries].map(formatCount);
    const cells = [String(fill), status, ...counts, ...[timings.setupMs, timings.solveMs].map(formatTime)];
    return element("tr", {}, ...cells.map((cell) => element("td", {}, cell)));
  });
  byId("fill-rows").replaceChildren(...rows);
}

function conclusion(factorization: string, points: readonly Point[]): string {
  const converged = points.filter(({ status }) => status === "converged");
  if (converged.length === 0) return `With ${factorization}, no fill converged.`;
  const best = fastest(converged);
  const gaps = converged.length < points.length ? " Fills that did not converge are left out of the curves." : "";
  return `With ${factorization}, a fill of ${best.fill} was fastest here: ${formatTime(totalOf(best))} in all.${gaps}`;
}

export function clearFillStudy(): void {
  byId("fill-results").hidden = true;
  show("fill-conclusion");
}

/** The fastest of a few runs, or of one if that is long enough to time. */
async function timePoint(fill: number, solve: () => Promise<SolveResult>): Promise<Point> {
  const runs: Point[] = [];
  do {
    const { status, iterations, timings, preconditioner } = await solve();
    runs.push({ fill, status, iterations, timings, entries: preconditioner.entries });
  } while (runs.length < repeats && totalOf(runs[0]) < steadyMs);
  return fastest(runs);
}

/** Solves at each fill, and draws the points as they come. */
export async function studyFill(solver: Solver, problem: Problem, method: Method, kind: MatrixKind): Promise<void> {
  const preconditioner = factorizationFor(method, kind);
  const kept = Object.fromEntries(Object.entries(method).filter(([option]) => takes(preconditioner, option)));
  const solveAt = (fill: number): Promise<SolveResult> =>
    solver.call((api) => api.solve(problem, { ...kept, preconditioner, fill }));
  const points: Point[] = [];
  clearFillStudy();
  draw(points);
  await solveAt(5); // Untimed, so that no point includes compiling the kernels.
  for (const fill of fills) {
    points.push(await timePoint(fill, () => solveAt(fill)));
    draw(points);
  }
  show("fill-conclusion", conclusion(preconditioner, points));
}
