// The notes and the advice of a result.
import { rowName } from "@ichol/core/internal";
import type { Problem } from "./pencil/problem.js";
import { isZero, lowEigenvalue } from "./residuals.js";
import type { Finding, MeasuredPair, Obstacle, Search } from "./search.js";

const mostNamedRows = 3;

/** Names the rows that have the largest of these sizes. */
function rowsOf({ pencil }: Problem, sizes: Float64Array): string {
  const rest = sizes.map(Math.abs);
  const largest = rest.reduce((a, b) => Math.max(a, b), 0);
  const rows = new Set<number>();
  while (rows.size < mostNamedRows) {
    const row = rest.reduce((best, size, i) => (size > rest[best] ? i : best), 0);
    if (!(rest[row] > largest / 100)) break;
    rows.add(pencil.kind === "complex" ? row >> 1 : row);
    rest[row] = 0;
  }
  return [...rows].map(rowName).join(", ");
}

function indexOfWorst(pairs: readonly MeasuredPair[], size: (pair: MeasuredPair) => number): number {
  return pairs.reduce((worst, pair, k) => (size(pair) > size(pairs[worst]) ? k : worst), 0);
}

/** What the rounding of K's entries does to the values, if that matters, and whether it leaves them meaningless. */
export function roundingOf(
  problem: Problem,
  { pairs, vectors }: Finding,
): { note: string; isFatal: boolean } | undefined {
  const { pencil, valueUnit } = problem;
  const size = Math.max(lowEigenvalue(problem), ...pairs.map(({ value }) => Math.abs(value)));
  // A free structure has eigenvalues that are zero, but a load factor is never zero.
  const isFatal = pairs.some(({ value, noise }) => noise > 1e-2 * (pencil.kind === "buckling" ? value : size));
  if (!isFatal && pairs.every((pair) => isZero(pair) || pair.noise <= 1e-6 * Math.abs(pair.value))) return undefined;
  const worst = indexOfWorst(pairs, ({ noise }) => noise);
  const rows = rowsOf(
    problem,
    vectors[worst].map((entry, i) => pencil.rowSums[i] * entry ** 2),
  );
  const note =
    `Rounding in the matrix can move the eigenvalues by up to ${Math.abs(valueUnit * pairs[worst].noise).toPrecision(2)}, most of all in ${rows}. ` +
    'Very stiff links or very short elements do that. Soften them, or join their unknowns by "ties".';
  return { note, isFatal };
}

export function undeterminedNotes(problem: Problem, { undetermined = [] }: Finding): string[] {
  const isMultiplier = new Set(problem.pencil.multipliers);
  const { rowSums } = problem.pencil;
  const movesModel = (z: Float64Array): boolean =>
    z.reduce((sum, entry, i) => sum + (isMultiplier.has(i) ? -1 : 1) * rowSums[i] * entry ** 2, 0) > 0;
  const motion = undetermined.find(movesModel);
  if (!motion) return [];
  const lack = problem.pencil.kind === "buckling" ? "stiffness nor geometric stiffness" : "stiffness nor mass";
  const rows = rowsOf(problem, problem.restore(motion.slice()));
  return [`A motion has neither ${lack}, so its part in each vector is arbitrary. It is largest in ${rows}.`];
}

function adviceOnObstacle(problem: Problem, obstacle: Obstacle, found: number): string {
  switch (obstacle.kind) {
    case "mechanism":
      return `The structure can move with no force, most of all in ${rowsOf(problem, problem.restore(obstacle.motion.slice()))}, so it has no load factors. Support it there with "fixed", or stiffen it.`;
    case "unstable":
      return "The stiffness matrix has negative eigenvalues, so the structure is unstable with no load. Give the elastic stiffness as K, and the geometric one as Kg.";
    case "too-few": {
      const below = `below ${(obstacle.below * problem.valueUnit).toPrecision(2)}`;
      return found > 0
        ? `There ${found === 1 ? "is only 1 positive load factor" : `are only ${found} positive load factors`} ${below}. The result has all of them, so lower "count".`
        : `There is no positive load factor ${below}, so this load does not buckle the structure. Check the sign of Kg, which compression makes negative.`;
    }
  }
}

/** The rows in which the worst pair is furthest from its equation. */
function worstRows(problem: Problem, search: Search, { pairs, vectors }: Finding): string {
  const k = indexOfWorst(pairs, (pair) => (pair.converged ? 0 : pair.residual));
  const { rowSums, mass } = problem.pencil;
  const { value } = pairs[k];
  const { Kv, Mv } = search.space.productsOf(vectors[k]);
  return rowsOf(
    problem,
    Kv.map((entry, i) => (entry - value * Mv[i]) / Math.sqrt(rowSums[i] + Math.abs(value) * mass[i]) || 0),
  );
}

/** The advice for a search that has not converged. */
export function adviceOn(problem: Problem, search: Search, finding: Finding): string {
  const { status, pairs, obstacle, method, preconditioner } = finding;
  if (obstacle) return adviceOnObstacle(problem, obstacle, pairs.length);
  if (status === "aborted") return '"onIteration" ended the search.';
  const open = pairs.filter((pair) => !pair.converged && Number.isFinite(pair.residual));
  const residual = Math.max(...open.map((pair) => pair.residual)).toPrecision(2);
  const state =
    open.length > 0
      ? `A relative residual is still ${residual}, most of it in ${worstRows(problem, search, finding)}.`
      : "The pairs that were found meet the tolerance, but others may belong among them.";
  if (status === "max-iterations") return `The iterations ran out. ${state} Raise "maxIterations" or "rtol".`;
  if (method === "lobpcg") {
    return `LOBPCG made no more progress with the preconditioner "${preconditioner}". ${state} Choose a stronger "preconditioner", or set "method" to "lanczos".`;
  }
  if (preconditioner === "none")
    return `The products are not accurate enough for the tolerance. ${state} Raise "rtol".`;
  return `Rounding errors in the factor keep Lanczos from going on. ${state} Raise "rtol", or look for rows that are far stiffer than the others.`;
}
