// Right-hand sides with several interleaved components, such as the x, y and z of a mesh's vertices.
import { isArrayLike, readArray, readVector } from "@ichol/core/internal";
import { numbersOf } from "@ichol/sparse/internal";
import { deliveryTo } from "./delivery.js";
import { fixedOf } from "./fixed.js";
import type { RunOptions } from "./options/types.js";
import type { SolveResult } from "./result.js";
import type { Column } from "./run/block.js";

function component(interleaved: ArrayLike<number>, which: number, components: number): Float64Array {
  const values = new Float64Array(interleaved.length / components);
  for (let i = 0; i < values.length; i++) values[i] = interleaved[components * i + which];
  return values;
}

function interleave(columns: readonly Float64Array[]): Float64Array {
  const values = new Float64Array(columns.length * columns[0].length);
  columns.forEach((column, which) => {
    for (let i = 0; i < column.length; i++) values[columns.length * i + which] = column[i];
  });
  return values;
}

/** The first failure, or else the last result, with the largest errors and the sums of the iterations and times. */
export function worstOf(results: readonly SolveResult[]): SolveResult {
  const worst = results.find(({ status }) => status !== "converged") ?? results[results.length - 1];
  const largest = (of: (result: SolveResult) => number): number =>
    results.reduce((most, result) => Math.max(most, of(result)), 0);
  const total = (of: (result: SolveResult) => number): number => results.reduce((sum, result) => sum + of(result), 0);
  return {
    ...worst,
    iterations: total(({ iterations }) => iterations),
    relativeResidual: largest(({ relativeResidual }) => relativeResidual),
    backwardError: largest(({ backwardError }) => backwardError),
    ...(worst.estimatedError !== undefined && { estimatedError: largest(({ estimatedError = 0 }) => estimatedError) }),
    notes: [...new Set(results.flatMap(({ notes }) => notes))],
    timings: { setupMs: total(({ timings }) => timings.setupMs), solveMs: total(({ timings }) => timings.solveMs) },
  };
}

function splitInterleaved(b: Float64Array, run: RunOptions, components: number): Column[] {
  const [{ x0 }, fixed] = [run, fixedOf(run)];
  const values = fixed?.values;
  if (isArrayLike(values)) readArray(values, "fixed.values", components * (fixed?.indices?.length ?? 0));
  return Array.from({ length: components }, (_, k) => {
    const own = {
      x0: x0 && component(x0, k, components),
      fixed: isArrayLike(values) ? { ...fixed, values: component(values, k, components) } : fixed,
    };
    return { b: component(b, k, components), run: { ...run, ...own } };
  });
}

function joinInterleaved(results: readonly SolveResult[]): SolveResult {
  const reactions = results.flatMap(({ reactions }) => (reactions ? [reactions] : []));
  const tieForces = results.flatMap(({ tieForces }) => (tieForces ? [tieForces] : []));
  return {
    ...worstOf(results),
    x: interleave(results.map(({ x }) => x)),
    ...(reactions.length > 0 && { reactions: interleave(reactions) }),
    ...(tieForces.length > 0 && { tieForces: interleave(tieForces) }),
  };
}

/** A right-hand side as a column for each of its components. */
export interface Components {
  readonly columns: readonly Column[];
  /** Makes one result of those of the columns, and delivers its x. */
  readonly join: (results: readonly SolveResult[]) => SolveResult;
}

/** Checks the vectors of a run on a matrix of order n, and takes them apart. */
export function componentsOf(n: number, b: unknown, name: string, run: RunOptions): Components {
  const { components = 1, x0, out } = run;
  const rightHand = readVector(numbersOf(b, name), name, components * n);
  if (x0) readVector(x0, "x0", components * n);
  const deliver = deliveryTo(out, n, components);
  if (components === 1) return { columns: [{ b: rightHand, run }], join: ([result]) => deliver(result) };
  return {
    columns: splitInterleaved(rightHand, run, components),
    join: (results) => deliver(joinInterleaved(results)),
  };
}

type SolveOne = (b: Float64Array, run: RunOptions, remaining: number) => SolveResult;

/** Solves for the components of b one after another. */
export function solveComponents(n: number, b: unknown, name: string, run: RunOptions, solveOne: SolveOne): SolveResult {
  const { columns, join } = componentsOf(n, b, name, run);
  return join(columns.map((column, k) => solveOne(column.b, column.run, columns.length - k)));
}
