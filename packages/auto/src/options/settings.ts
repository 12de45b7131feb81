import { readNullSpace } from "@ichol/accuracy/internal";
import type { LinearOperator, OptionDescription, Ordering, Scaling, SymmetricMatrix } from "@ichol/core";
import {
  callback,
  type Check,
  checkOf,
  nameOf,
  readArray,
  readGiven,
  readVector,
  satisfying,
} from "@ichol/core/internal";
import { modelChecks, type ModelOptions } from "@ichol/model/internal";
import { Budget } from "../choice/budget.js";
import { readFixed } from "../fixed.js";
import { type AnyMethod, methods } from "../methods.js";
import type { SolverMethod } from "../solvers.js";
import { tiesCheck } from "../ties/read.js";
import { optionsOf, runDescriptions, setupDescriptions } from "./descriptions.js";
import { type Choice, methodsAmong, readOrdering, readPreconditioner, readScaling, readSolver } from "./names.js";
import type { RunOptions, SolveOptions, Tie } from "./types.js";

type Checks = Record<string, Check<unknown>>;

/** What the user has set for the factorization. It has no key for the rest. */
export interface Tuning {
  readonly ordering?: Ordering;
  readonly scaling?: Scaling;
  readonly [option: string]: unknown;
}

/** The options, checked and with their plugins looked up. What is absent is for `auto` to choose. */
export interface Settings {
  /** The built-in methods, and those of the plugins. */
  readonly methods: readonly AnyMethod[];
  readonly preconditioner?: Choice;
  readonly solver?: SolverMethod;
  readonly tuning: Tuning;
  readonly run: RunOptions;
  readonly budget: Budget;
  readonly threads: number;
  readonly constraints?: number;
  readonly ties?: readonly Tie[];
  readonly nullVectors: readonly Float64Array[];
  /** Once the matrix is arranged, these carry its `Model`, which `modelOf` returns. */
  readonly model: ModelOptions;
  /** Whether the preconditioner is for the caller to keep, so that it must be linear and in the user's numbering. */
  readonly isForCaller?: boolean;
  /** The rows that had no entries and were given a diagonal one, before any renumbering. */
  readonly emptyRows?: Int32Array;
  readonly keepsNumbering?: boolean;
  /** If rows of multipliers were eliminated: the user's number of each row that is left, before any renumbering. */
  readonly userRows?: Int32Array;
  /** If the matrix has been renumbered: the user's number of each unknown. */
  readonly permutation?: Int32Array;
}

function checksOf(descriptions: Record<string, OptionDescription>): Checks {
  return Object.fromEntries(Object.entries(descriptions).map(([name, option]) => [name, checkOf(option)]));
}

/** Methods that share an option may differ in its range, so this takes what any of them does. Each checks again. */
function methodChecks(all: readonly AnyMethod[]): Checks {
  const checks: Checks = {};
  for (const { name, takers } of optionsOf(all)) {
    const [first, ...others] = takers.map(({ description }) => checkOf(description));
    checks[name] = (value) => (others.some((check) => passes(check, value)) ? value : first(value, name));
  }
  return checks;
}

function passes(check: Check<unknown>, value: unknown): boolean {
  try {
    check(value, "");
    return true;
  } catch {
    return false; // The first method's check will say what is wrong.
  }
}

const unread = (value: unknown): unknown => value;

export const runChecks: Checks = {
  ...checksOf(runDescriptions),
  x0: readArray,
  onIteration: callback(),
  fixed: readFixed,
  out: unread,
};

const sharedChecks: Checks = {
  preconditioner: unread,
  ordering: unread,
  scaling: unread,
  solver: unread,
  plugins: unread,
  nullSpace: unread,
  ties: tiesCheck,
  ...modelChecks,
  ...checksOf(setupDescriptions),
  ...runChecks,
};

const builtInChecks = { ...sharedChecks, ...methodChecks(methods) };
const readPlugins = satisfying<readonly unknown[]>("an array", Array.isArray);

/** The built-in methods that no plugin replaces, and then the plugins'. */
export function methodsWith(plugins: readonly unknown[], chosen?: Choice): readonly AnyMethod[] {
  const own = methodsAmong(chosen && !chosen.made ? [...plugins, chosen.method] : plugins);
  if (own.every((method) => methods.includes(method))) return methods;
  return [...new Map([...methods, ...own].map((method) => [nameOf(method), method])).values()];
}

/** The value of an option, with a `Method` in its place if the option takes one. */
function withMethodLookedUp(
  name: string,
  value: unknown,
  all: readonly AnyMethod[],
  plugins: readonly unknown[],
): unknown {
  const description = all.find(({ options }) => options?.[name]?.type === "method")?.options?.[name];
  if (!description || description.choices?.includes(value as string)) return value;
  return readPreconditioner(value, plugins, name)?.method;
}

/** Checks the options, and the form of A. */
export function readSettings(caller: string, A: SymmetricMatrix | LinearOperator, options?: SolveOptions): Settings {
  const plugins = options?.plugins === undefined ? [] : readPlugins(options.plugins, "plugins");
  const preconditioner = readPreconditioner(options?.preconditioner, plugins);
  const all = methodsWith(plugins, preconditioner);
  const checks = all === methods ? builtInChecks : { ...builtInChecks, ...methodChecks(all) };
  const given = readGiven(caller, options, checks) as SolveOptions & Record<string, unknown>;
  const { maxMemory = setupDescriptions.maxMemory.default, threads = 1, restart, constraints, ties } = given;
  const solver = readSolver(given.solver, plugins, restart);
  const budget = new Budget(A, maxMemory, restart);
  if (given.x0) readVector(given.x0, "x0", (given.components ?? 1) * A.n);
  const nullVectors = given.nullSpace === undefined ? [] : readNullSpace(given.nullSpace, A.n);

  const model = { blockSize: given.blockSize, coordinates: given.coordinates, nearNullSpace: given.nearNullSpace };

  const [run, tuning]: Record<string, unknown>[] = [{}, {}];
  const [ordering, scaling] = [readOrdering(given.ordering, plugins), readScaling(given.scaling, plugins)];
  for (const name in given) {
    if (name in runChecks) run[name] = given[name];
    else if (!(name in sharedChecks)) tuning[name] = given[name];
  }
  for (const name in tuning) tuning[name] = withMethodLookedUp(name, tuning[name], all, plugins);
  if (ordering) tuning.ordering = ordering;
  if (scaling) tuning.scaling = scaling;
  return { methods: all, preconditioner, solver, tuning, run, budget, threads, constraints, ties, nullVectors, model };
}
