// Plugins by name. The algorithms themselves know no names but their own.
import { IcholError, type Ordering, type Preconditioner, type Scaling, type Solver } from "@ichol/core";
import { invalidArgument, isArrayLike, nameOf, oneOf } from "@ichol/core/internal";
import { amd, degree, dissection, givenOrdering, natural, rcm, sloan } from "@ichol/orderings";
import { namedMarkowitz } from "@ichol/orderings/internal";
import { diagonal, equilibration, givenScaling, l1, l2, linf, matching, none } from "@ichol/scalings";
import { type AnyMethod, methodOfFunction, methods, unknownCost } from "../methods.js";
import { pluginSolver } from "../plugin-solver.js";
import { type SolverMethod, solvers } from "../solvers.js";

const orderings = { natural, rcm, amd, sloan, markowitz: () => namedMarkowitz, degree, dissection };
const scalings = { none, l2, l1, linf, diagonal, equilibration, matching };

export type OrderingName = keyof typeof orderings;
export type ScalingName = keyof typeof scalings;

/** A built-in name, `"auto"`, or the name of one of the `plugins`. */
export type Named<BuiltIn> = BuiltIn | "auto" | (string & {});

/** The built-in names that each option takes. */
export const choices: Readonly<Record<"preconditioner" | "ordering" | "scaling" | "solver", readonly string[]>> = {
  preconditioner: ["auto", ...methods.map(nameOf), "lu", "ilu"],
  ordering: ["auto", ...Object.keys(orderings)],
  scaling: ["auto", ...Object.keys(scalings)],
  solver: ["auto", ...solvers.map(nameOf)],
};

/** The preconditioner that a user has chosen. */
export interface Choice {
  readonly method: AnyMethod;
  /** The preconditioner itself, if it was given already made. */
  readonly made?: Preconditioner;
}

export function hasMethod<T>(value: unknown, method: keyof T & string): value is T {
  return typeof value === "object" && value !== null && typeof (value as T)[method] === "function";
}

/** A function that is written in the place of an option is named after that by the language, and not by the user. */
function nameAs(option: string, plugin: unknown): string {
  return nameOf(plugin) === option ? "custom" : nameOf(plugin);
}

/** The plugin of a name, if there is one. A name that neither a plugin nor a built-in has is an error. */
function lookUp<T>(option: string, name: string, builtIn: readonly string[], plugins: readonly T[]): T | undefined {
  oneOf(...builtIn, ...plugins.map(nameOf))(name, option);
  return plugins.find((plugin) => nameOf(plugin) === name);
}

/** The ordering of a name, from among `plugins` or else the built-in ones. */
export function orderingByName(name: string, plugins: readonly unknown[] = []): Ordering {
  const own = plugins.filter((plugin) => hasMethod<Ordering>(plugin, "order"));
  return lookUp("ordering", name, Object.keys(orderings), own) ?? orderings[name as OrderingName]();
}

/** The scaling of a name, from among `plugins` or else the built-in ones. */
export function scalingByName(name: string, plugins: readonly unknown[] = []): Scaling {
  const own = plugins.filter((plugin) => hasMethod<Scaling>(plugin, "scale"));
  return lookUp("scaling", name, Object.keys(scalings), own) ?? scalings[name as ScalingName]();
}

const isAuto = (value: unknown): boolean => value === undefined || value === "auto";

export function readOrdering(value: unknown, plugins: readonly unknown[]): Ordering | undefined {
  if (isAuto(value)) return undefined;
  if (typeof value === "string") return orderingByName(value, plugins);
  if (hasMethod<Ordering>(value, "order")) return value;
  if (isArrayLike(value)) return givenOrdering(value as ArrayLike<number>);
  throw invalidArgument("ordering", "a name, a permutation or an ordering such as rcm()", value);
}

export function readScaling(value: unknown, plugins: readonly unknown[]): Scaling | undefined {
  if (isAuto(value)) return undefined;
  if (typeof value === "string") return scalingByName(value, plugins);
  if (hasMethod<Scaling>(value, "scale")) return value;
  if (isArrayLike(value)) return givenScaling(value as ArrayLike<number>);
  throw invalidArgument("scaling", "a name, a vector or a scaling such as l2()", value);
}

/** The methods among some plugins. A bare function may be a solver, so it counts only where it is named. */
export function methodsAmong(plugins: readonly unknown[]): AnyMethod[] {
  return plugins.filter((plugin) => hasMethod<AnyMethod>(plugin, "factor"));
}

/** A preconditioner that is already made costs nothing, and reveals the error if a built-in method of its name does. */
function madeMethod(made: Preconditioner): AnyMethod {
  const name = nameOf(made);
  const maker = methods.find((method) => method.name === name);
  return {
    name,
    role: "incomplete",
    factor: () => made,
    receives: [],
    estimate: (A) => ({ ...unknownCost, revealsError: maker?.estimate?.(A, {}).revealsError }),
  };
}

export function readPreconditioner(
  given: unknown,
  plugins: readonly unknown[],
  option = "preconditioner",
): Choice | undefined {
  if (isAuto(given)) return undefined;
  let value = given;
  if (typeof given === "string") {
    const own = plugins.filter((plugin) => typeof plugin === "function" || hasMethod<AnyMethod>(plugin, "factor"));
    value = lookUp(option, given, methods.map(nameOf), own) ?? methods.find(({ name }) => name === given);
  }
  if (hasMethod<Preconditioner>(value, "apply")) {
    const made = value;
    return { method: madeMethod(made), made };
  }
  if (hasMethod<AnyMethod>(value, "factor")) return { method: value };
  if (typeof value !== "function") {
    throw invalidArgument(option, "a name, a factorization or a preconditioner", value);
  }
  const factor = value as AnyMethod["factor"];
  return { method: methodOfFunction(factor) ?? { name: nameAs(option, factor), factor } };
}

function findSolver(given: unknown, plugins: readonly unknown[]): SolverMethod {
  const own = plugins.filter((plugin) => typeof plugin === "function");
  const value = typeof given === "string" ? (lookUp("solver", given, solvers.map(nameOf), own) ?? given) : given;
  const builtIn = solvers.find(({ name, solve }) => name === value || solve === value);
  if (builtIn) return builtIn;
  if (typeof value !== "function") throw invalidArgument("solver", "a name or a solver such as cg", given);
  return pluginSolver(nameAs("solver", value), value as Solver);
}

/** `restart` alone asks for a solver that restarts. */
export function readSolver(given: unknown, plugins: readonly unknown[], restart?: number): SolverMethod | undefined {
  if (isAuto(given)) return restart === undefined ? undefined : solvers.find(({ restarts }) => restarts);
  const solver = findSolver(given, plugins);
  if (restart === undefined || solver.restarts) return solver;
  const takers = solvers.filter(({ restarts }) => restarts).map(nameOf);
  const message = `Only ${takers.join(", ")} takes "restart", but the solver is ${solver.name}.`;
  throw new IcholError("unknown-option", message, { argument: "restart" });
}
