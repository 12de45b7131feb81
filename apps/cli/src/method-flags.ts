// The flags of the commands that solve or factor. Those that stand for options come from the options' own descriptions.
import { type MethodOption, methodsWith, optionsOf, runDescriptions, setupDescriptions } from "@ichol/auto/internal";
import { IcholError, type OptionDescription } from "@ichol/core";
import { checkOf, oneOf } from "@ichol/core/internal";
import { choices, methods } from "ichol";
import {
  choiceFlag,
  type Flag,
  flagName,
  type Flags,
  grouped,
  inputFlag,
  nameOrFileFlag,
  parseNumber,
  switchFlag,
  textFlag,
} from "./flag.js";
import { loadPlugins } from "./inputs/plugins.js";
import { fileFlags, plotFlag, pluginFlags, resourceFlags, solverFlags, systemFlags } from "./shared-flags.js";

function flagOf(description: OptionDescription, help = description.help): Flag {
  const { type, choices } = description;
  if (type === "string" && choices) return choiceFlag(choices, help);
  if (type === "string" || type === "method") return textFlag(type === "method" ? "name" : "text", help);
  if (type !== "boolean")
    return { placeholder: "number", help, parse: (text, name) => checkOf(description)(parseNumber(text), name) };
  if (!description.default) return switchFlag(help);
  return { placeholder: "true|false", help, parse: (text, name) => oneOf("true", "false")(text, name) === "true" };
}

/** The help names the methods that take the option, each with its default. */
function methodFlags(options: readonly MethodOption[]): Flags {
  const flagFor = ({ takers }: MethodOption): Flag => {
    const [{ description }] = takers;
    const defaults = new Set(takers.map(({ description }) => description.default));
    const shown = (value: unknown): string => (value === undefined || value === false ? "" : `: ${String(value)}`);
    const names = takers.map(
      ({ method, description }) => method + (defaults.size > 1 ? shown(description.default) : ""),
    );
    const fallback = defaults.size === 1 && shown(description.default);
    return flagOf(description, `${description.help} (${names.join(", ")}${fallback ? `; default${fallback}` : ""})`);
  };
  return grouped("Options of the methods", Object.fromEntries(options.map((option) => [option.name, flagFor(option)])));
}

function namesOf(option: keyof typeof choices): string {
  return choices[option].join(", ").replace("auto", "auto (default)");
}

export const optionFlags = methodFlags(optionsOf(methods));

export const preconditionerFlags = grouped("Preconditioner", {
  preconditioner: textFlag("name", namesOf("preconditioner")),
  ordering: nameOrFileFlag(`${namesOf("ordering")}, or a file`),
  scaling: nameOrFileFlag(`${namesOf("scaling")}, or a file`),
  constraints: flagOf(setupDescriptions.constraints) as Flag<number>,
  ...pluginFlags,
});

export const modelFlags = grouped("Model", {
  fixed: inputFlag("unknowns whose values are given: an index and a value a line"),
  ties: inputFlag("equations C·x = 0 among the unknowns, such as rigid links: the matrix C, with a row for each"),
  tieValues: inputFlag("with --ties: the value of each, in the place of 0"),
  coordinates: inputFlag("the position of each node, which makes multigrid faster and more robust on elasticity"),
  blockSize: flagOf(setupDescriptions.blockSize),
  nullSpace: nameOrFileFlag("null vectors of a singular matrix: constant, or a file with one a column"),
  nearNullSpace: inputFlag("vectors that the matrix nearly annihilates, one a column, for multigrid"),
});

export const iterationFlags = {
  ...solverFlags,
  ...grouped("Solver", { stopping: flagOf(runDescriptions.stopping), verify: flagOf(runDescriptions.verify) }),
};

/** The flags that `solve` and `compare` share. */
export const solvingFlags = {
  plot: plotFlag,
  ...systemFlags,
  ...modelFlags,
  ...preconditionerFlags,
  ...optionFlags,
  ...iterationFlags,
  ...resourceFlags,
  ...fileFlags,
};

/** The flags for the options of the plugins that a command line names. They are needed before it can be parsed. */
export async function flagsOfPlugins(args: readonly string[], taken: Flags): Promise<Flags> {
  const modules = args.flatMap((arg, k) =>
    args[k - 1] === "--plugin" ? [arg] : (/^--plugin=(.+)/s.exec(arg)?.[1] ?? []),
  );
  const named = modules.filter((module) => module !== "" && !module.startsWith("--"));
  const own = optionsOf(methodsWith(await loadPlugins(named))).filter(({ name }) => !Object.hasOwn(optionFlags, name));
  for (const { name, takers } of own) {
    if (/^[a-z][a-zA-Z\d]*$/.test(name) && !Object.hasOwn(taken, name) && !["json", "help"].includes(name)) continue;
    const [{ method }] = takers;
    const message = `The option "${name}" of "${method}" cannot be the flag ${flagName(name)}. Give it a name in camelCase that the command does not use.`;
    throw new IcholError("invalid-plugin", message, { plugin: method });
  }
  return methodFlags(own);
}
