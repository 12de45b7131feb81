// docs/options.md, from the descriptions that also check the options. `npm run api` rewrites the file.
import { optionsOf, otherOptions, runDescriptions, setupDescriptions } from "@ichol/auto/internal";
import { choices, methods, type OptionDescription } from "ichol";

type Row = readonly [name: string, values: string, fallback: string, meaning: string];

const code = (value: unknown): string => `\`${String(value)}\``;

function spelled(value: number | boolean | string): string {
  if (typeof value !== "number") return code(JSON.stringify(value));
  if (value >= 2 ** 20 && Number.isInteger(Math.log2(value))) return code(`2 ** ${Math.log2(value)}`);
  return code(value !== 0 && Math.abs(value) < 0.01 ? value.toExponential() : value);
}

function valuesOf({ type, choices: words, minimum, maximum = Infinity }: OptionDescription): string {
  if (type === "method") return [...(words ?? []).map(spelled), "a method or its name"].join(", ");
  if (words) return words.map(spelled).join(", ");
  if (minimum === undefined) return type;
  return maximum === Infinity ? `${type} ≥ ${minimum}` : `${type}, ${minimum} to ${maximum}`;
}

/** A help line may end in "(default: …)", for a default that is not one value. */
function row(name: string, values: string, help: string, fallback = ""): Row {
  const [, meaning, stated = fallback] = /^(.*?)(?: \(default: (.*)\))?$/.exec(help) ?? [];
  return [code(name), values, stated, meaning[0].toUpperCase() + meaning.slice(1)];
}

function describedRow(name: string, description: OptionDescription): Row {
  const fallback = description.default === undefined ? "" : spelled(description.default);
  return row(name, valuesOf(description), description.help, fallback);
}

/** The rows of the methods' options, by the methods that take them. Methods that describe an option alike share a row. */
function methodRows(): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const { name, takers } of optionsOf(methods)) {
    for (const [text, description] of new Map(
      takers.map((each) => [JSON.stringify(each.description), each.description]),
    )) {
      const alike = takers.filter((other) => JSON.stringify(other.description) === text);
      const group = alike.map(({ method }) => method).join(", ");
      groups.set(group, [...(groups.get(group) ?? []), describedRow(name, description)]);
    }
  }
  return groups;
}

function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [headings, headings.map(() => "---"), ...rows].map(line).join("\n");
}

export function optionsPage(): string {
  const shared: Record<string, OptionDescription> = { ...runDescriptions, ...setupDescriptions };
  const rows = [
    ...Object.entries(otherOptions).map(([name, [values, help]]) => row(name, values, help)),
    ...Object.entries(shared).map(([name, description]) => describedRow(name, description)),
  ];
  const headings = ["Option", "Values", "Default", "Meaning"];
  const ofMethods = [...methodRows()].flatMap(([group, rows]) => [[`**${group}**`, "", "", ""], ...rows]);
  const names = (all: readonly string[]): string => all.map(spelled).join(", ");
  return `# Options of solve

\`solve\` and \`prepare\` take these options, and need none of them. An option that is misspelt, or that the chosen method does not take, is an error. Most are also flags of [the command](cli.md): \`maxMemory\` is \`--max-memory\`.

${table(headings, rows)}

## Options of the methods

A method's defaults hold when you name it as the \`preconditioner\`. Otherwise [\`auto\`](choosing.md) may choose other values.

${table(headings, ofMethods)}

## Names

${table(
  ["`preconditioner`", "What it is"],
  methods.map(({ name, help = "" }) => [spelled(name), help[0].toUpperCase() + help.slice(1)]),
)}

- [\`"lu"\` and \`"ilu"\`](lu.md) are for matrices that are not symmetric.
- [\`ordering\`](orderings.md): ${names(choices.ordering)}.
- [\`scaling\`](orderings.md): ${names(choices.scaling)}.
- [\`solver\`](solvers.md): ${names(choices.solver)}.

_This page is generated from the methods' descriptions._
`;
}
