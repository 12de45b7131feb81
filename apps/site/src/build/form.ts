// The playground's controls, from the descriptions of the options.
import { iluOptions, optionsOf, otherOptions, runDescriptions, setupDescriptions } from "@ichol/auto/internal";
import { readingChoices } from "@ichol/io/internal";
import { choices, methods, type OptionDescription } from "ichol";
import { gallery } from "../playground/gallery.js";
import { roles } from "../playground/request.js";

const escaped = (text: string): string => text.replace(/[&<"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** The attribute of a control whose value is a number or a boolean, and not a word. */
const literal = "data-literal";

function field(name: string, label: string, control: string, attributes = ""): string {
  return `<div class="field" ${attributes}><label for="${name}">${label}</label>${control}</div>`;
}

/** The first choice is the default. A choice is a value, or a value and its text. */
function select(name: string, values: readonly (string | number | string[])[], attributes = ""): string {
  const options = values.map((each) => {
    const [value, text = value] = [each].flat();
    return `<option value="${value}">${text}</option>`;
  });
  return `<select id="${name}" name="${name}" ${attributes}>${options.join("")}</select>`;
}

function choice(name: string, label: string, values: Parameters<typeof select>[1], attributes = ""): string {
  return field(name, label, select(name, values, attributes));
}

function input(name: string, attributes: string): string {
  return `<input id="${name}" name="${name}" ${attributes}>`;
}

/** A file input that looks like a button. */
function chooser(id: string, label: string, attributes = ""): string {
  return `<label class="chooser"><input id="${id}" type="file" ${attributes}>${label}</label>`;
}

/** The methods that can serve inside another: those that make a factor, which can be saved. */
const factorizations = methods.filter(({ save }) => save).map(({ name }) => name);

function controlFor(name: string, description: OptionDescription): string {
  const { type, choices: words, minimum, maximum = Infinity } = description;
  const marks = `${literal} data-default="${description.default ?? ""}"`;
  if (type === "boolean") return select(name, ["auto", "true", "false"], marks);
  if (type === "method") return select(name, ["auto", ...(words ?? []), ...factorizations]);
  if (type === "string") return words ? select(name, [...new Set(["auto", ...words])]) : input(name, 'type="text"');
  const least = minimum === undefined ? "" : `min="${minimum}"`;
  const most = maximum === Infinity ? "" : `max="${maximum}"`;
  return input(
    name,
    `type="number" ${least} ${most} step="${type === "integer" ? 1 : "any"}" placeholder="auto" ${marks}`,
  );
}

/** The attribute of a field that is shown only with some preconditioners. */
const onlyWith = (names: readonly string[]): string => `data-methods="${names.join(" ")}"`;

const sharedOptions: Record<string, OptionDescription> = {
  ...runDescriptions,
  ...setupDescriptions,
  nullSpace: { type: "string", choices: ["constant"], help: otherOptions.nullSpace[1] },
};
const options = [
  ...optionsOf(methods).map(({ name, takers }) => ({
    name,
    description: takers[0].description,
    // Under `auto`, a fill sizes whichever limited-memory factor is tried.
    shown: onlyWith([
      ...takers.map(({ method }) => method),
      ...(name === "fill" ? ["auto"] : []),
      ...(iluOptions.includes(name) ? ["ilu"] : []),
    ]),
  })),
  ...Object.entries(sharedOptions).map(([name, description]) => ({ name, description, shown: "" })),
];

/** The options that are always in view, with their labels. */
const mainOptions: Readonly<Record<string, string>> = {
  fill: "Fill",
  level: "Level of fill",
  rtol: "Tolerance",
  threads: "Threads",
};

function mainOption(wanted: string): string {
  const found = options.filter(({ name }) => name === wanted);
  return found
    .map(({ name, description, shown }) => field(name, mainOptions[name], controlFor(name, description), shown))
    .join("");
}

function pluginChoice(name: "ordering" | "scaling", label: string): string {
  const takers = methods.filter(({ receives }) => receives?.includes(name) ?? true).map((method) => method.name);
  return field(
    name,
    label,
    select(name, choices[name]),
    onlyWith(["auto", ...takers, ...(name === "ordering" ? ["lu", "ilu"] : [])]),
  );
}

const problems = Object.entries(gallery).map(([name, { title }]) => [name, title]);

const autoRhs = "auto takes b from its own file, or else from that of the matrix, or else all ones";

const problem = [
  field("problem", "Matrix", select("problem", [...problems, ["file", "Your file"]]), "data-wide"),
  field("size", "Grid size", input("size", `type="number" required min="2" value="${Object.values(gallery)[0].size}"`)),
  choice("rhs", "Right-hand side", ["auto", ["ones", "all ones"], ["row-sums", "row sums"]], `title="${autoRhs}"`),
  `<div class="file" data-wide>${chooser("file", "Choose files, or drop them here", "multiple")}<span id="matrix-file-name" hidden></span></div>`,
];

const otherFiles = Object.entries(roles)
  .filter(([role]) => role !== "matrix")
  .map(
    ([role, words]) => `<div class="file" data-wide>${chooser(`${role}-file`, `${words}…`)}
<span id="${role}-file-name" hidden></span>
<button type="button" id="${role}-file-remove" class="quiet" aria-label="Remove the ${words.toLowerCase()}" hidden>✕</button></div>`,
  );

const nameInput = (name: string): string =>
  input(name, 'type="text" maxlength="200" placeholder="auto" spellcheck="false"');

const reading = [
  field("variable", "Variable or member", nameInput("variable")),
  choice("stored", "Stored part", ["auto", "full", "lower", "upper"]),
  choice("layout", "Table layout", ["auto", ...readingChoices.layout]),
  choice("indexBase", "Index base", ["auto", ...readingChoices.indexBase], literal),
  choice("decimal", "Decimal mark", ["auto", ...readingChoices.decimal]),
  choice("firstRow", "First row", ["auto", ...readingChoices.firstRow]),
  choice(
    "symmetrize",
    "Average with Aᵀ",
    [
      ["false", "no"],
      ["true", "yes"],
    ],
    literal,
  ),
  field("rhsVariable", "Name of b in its file", nameInput("rhsVariable")),
  field("rhsColumn", "Column of b", input("rhsColumn", `type="number" min="1" placeholder="1" ${literal}`)),
];

const method = [
  choice("preconditioner", "Preconditioner", choices.preconditioner),
  choice("solver", "Solver", choices.solver),
  pluginChoice("ordering", "Ordering"),
  pluginChoice("scaling", "Scaling"),
  ...Object.keys(mainOptions).map(mainOption),
];

const more = options
  .filter(({ name }) => !(name in mainOptions) && name !== "components") // The playground's b is one vector.
  .map(({ name, description, shown }) =>
    field(
      name,
      `<code>${name}</code>: ${escaped(description.help)}`,
      controlFor(name, description),
      `data-wide ${shown}`,
    ),
  );

const fields = (all: readonly string[]): string => `<div class="fields">${all.join("")}</div>`;

export function playgroundForm(): string {
  return `<fieldset id="source"><legend>Problem</legend>${fields(problem)}
<details id="other-files"><summary>Files for b, fixed values and coordinates</summary>${fields(otherFiles)}
<small>A line of fixed values has an index and a value. A line of coordinates has x, y and perhaps z of a node.</small></details>
<details id="reading"><summary>How to read the files</summary>${fields(reading)}</details></fieldset>
<fieldset id="method"><legend>Method</legend>${fields(method)}
<details id="more"><summary>More options</summary>${fields(more)}</details></fieldset>`;
}
