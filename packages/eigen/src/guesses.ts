import { isNullVector } from "@ichol/accuracy/internal";
import { readVector } from "@ichol/core/internal";
import { isOperator } from "@ichol/krylov/internal";
import { Model, type ModelOptions } from "@ichol/model/internal";
import { guessesIn, type Settings } from "./options.js";
import type { Pencil } from "./pencil/pencil.js";
import type { Problem } from "./pencil/problem.js";

/** The first `count` vectors of the option `x0`, each with 1 as its largest entry. n is the user's order. */
export function readGuesses({ x0, count }: Settings, problem: Problem, n: number): Float64Array[] {
  const given = guessesIn(x0).map(([guess, name]) => readVector(guess, name, n));
  return given.slice(0, count).map((x) => {
    const guess = problem.restrict(x);
    const largest = guess.reduce((most, entry) => Math.max(most, Math.abs(entry)), 1e-300);
    return guess.map((entry) => entry / largest);
  });
}

/** The rigid motions of the pieces that have no support. Each is an eigenvector with the value 0, and needs no search. */
export function rigidMotions(
  { K, kind, multipliers }: Pencil,
  model: ModelOptions,
  settings: Settings,
): Float64Array[] {
  const { count, which, near = 0 } = settings;
  if (
    isOperator(K) ||
    kind !== "real" ||
    multipliers.length > 0 ||
    which === "largest" ||
    near > 0 ||
    !model.coordinates
  )
    return [];
  const motions = new Model(K, model).floatingMotions(count + 6);
  return motions.filter((motion) => isNullVector(K, motion)).slice(0, count);
}
