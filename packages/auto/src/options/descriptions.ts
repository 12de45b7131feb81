// The options that take a number, a word or a switch. Checks, flags, forms and the manual's table derive from these.
import { defaultRtol } from "@ichol/accuracy/internal";
import { IcholError, type OptionDescription } from "@ichol/core";
import type { AnyMethod } from "../methods.js";

export const runDescriptions = {
  rtol: {
    type: "number",
    minimum: 0,
    default: defaultRtol,
    help: "stop when ‖b − Ax‖ ≤ rtol·‖b‖, and each equation holds to rtol",
  },
  atol: { type: "number", minimum: 0, default: 0, help: "also stop when ‖b − Ax‖ ≤ atol" },
  maxIterations: {
    type: "integer",
    minimum: 0,
    maximum: Infinity,
    help: "give up after this many iterations (default: 10·n, and at least 1000)",
  },
  stopping: {
    type: "string",
    choices: ["equations", "residual"],
    default: "equations",
    help: "test each equation on its own scale too, or only ‖b − Ax‖, as papers do",
  },
  verify: {
    type: "boolean",
    default: false,
    help: "estimate the error of x and find all mechanisms, whatever that costs",
  },
  components: {
    type: "integer",
    minimum: 1,
    default: 1,
    help: "the right-hand sides that b interleaves, such as 3 for x, y and z",
  },
} as const satisfies Record<string, OptionDescription>;

export const setupDescriptions = {
  maxMemory: {
    type: "number",
    minimum: 0,
    maximum: Infinity,
    default: 2 ** 31,
    help: "the most bytes for the preconditioner, and for GMRES's basis",
  },
  threads: { type: "integer", minimum: 1, default: 1, help: "the threads that share the work" },
  restart: {
    type: "integer",
    minimum: 1,
    maximum: Infinity,
    help: "iterations between restarts of GMRES (default: 100, or as many as fit)",
  },
  constraints: {
    type: "integer",
    minimum: 0,
    help: "how many of the last rows are constraints (default: found from the diagonal)",
  },
  blockSize: { type: "integer", minimum: 1, help: "the unknowns of each node (default: found from the pattern)" },
} as const satisfies Record<string, OptionDescription>;

/** The options that take an array, an object or a function: each one's type and help. */
export const otherOptions = {
  preconditioner: ["name, method or preconditioner", "what approximates A (default: auto)"],
  ordering: ["name, ordering or permutation", "the order of a factor's pivots (default: the method's own)"],
  scaling: ["name, scaling or vector", "how A is scaled before it is factored (default: the method's own)"],
  solver: ["name or function", "the iteration (default: auto)"],
  plugins: ["array", "orderings, scalings, methods and solvers of your own"],
  x0: ["vector", "the starting guess (default: zero)"],
  fixed: ["{ indices, values } or a list of indices", "unknowns whose values are given"],
  ties: ["array of { indices, coefficients, value }", "linear equations among the unknowns, which are met exactly"],
  nullSpace: ['"constant" or vectors', "null vectors of a singular A (default: the usual ones are found)"],
  out: ["array or three.js attribute", "where to write x"],
  coordinates: [
    "flat array or rows",
    "the position of each node, which makes multigrid faster and more robust on elasticity",
  ],
  nearNullSpace: [
    "vectors",
    "what A nearly annihilates, for multigrid (default: the constant, or the rigid-body modes)",
  ],
  onIteration: ["function", "called after each iteration; returning false stops the solve"],
} as const;

/** An option of the methods, with the description that each method which takes it gives. */
export interface MethodOption {
  readonly name: string;
  readonly takers: readonly { readonly method: string; readonly description: OptionDescription }[];
}

const types: readonly unknown[] = ["number", "integer", "boolean", "string", "method"];

function requireSound(method: string, name: string, description: OptionDescription | undefined): void {
  const isShared = name in runDescriptions || name in setupDescriptions || name in otherOptions;
  if (!isShared && types.includes(description?.type)) return;
  const fault = isShared ? "is one of solve's own. Give it another name" : `must have a "type": ${types.join(", ")}`;
  throw new IcholError("invalid-plugin", `The option "${name}" of "${method}" ${fault}.`, { plugin: method });
}

/** The options of some methods, each one once. */
export function optionsOf(methods: readonly AnyMethod[]): MethodOption[] {
  const takers = new Map<string, MethodOption["takers"]>();
  for (const { name: method, options = {} } of methods) {
    for (const [name, description] of Object.entries(options)) {
      requireSound(method, name, description);
      takers.set(name, [...(takers.get(name) ?? []), { method, description }]);
    }
  }
  return Array.from(takers, ([name, takers]) => ({ name, takers }));
}
