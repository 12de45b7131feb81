// What repeats a run outside the browser.
import { gallery } from "./gallery.js";

import type { Run } from "./run.js";

const install = "npm install ichol@git+file:///path/to/your/clone/of/ichol";

/** The options as a call's last argument, if there are any. */
function lastArgument(options: object, ...written: string[]): string {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const fields = [...given.map(([name, value]) => `${name}: ${JSON.stringify(value)}`), ...written];
  return fields.length > 0 ? `, { ${fields.join(", ")} }` : "";
}

const readerOf = ({ isSymmetric }: Run): string => (isSymmetric ? "readSymmetricFile" : "readMatrixFile");

function matrixCode(run: Run): string {
  const { name, size, files, reading } = run.problem;
  if (!files.matrix) return `galleryMatrix("${name}", ${size})`;
  const stored = run.isSymmetric ? reading.stored : undefined;
  const options = { ...reading, stored, rhsVariable: undefined, rhsColumn: undefined };
  return `await ${readerOf(run)}(${JSON.stringify(files.matrix.file.name)}${lastArgument(options)})`;
}

function rhsCode({ rhs, isSymmetric, problem: { reading } }: Run): string {
  const ones = `new Float64Array(A.${isSymmetric ? "n" : "rows"}).fill(1)`;
  if (rhs.kind !== "matrix-file") return rhs.kind === "ones" ? ones : `multiply(A, ${ones})`;
  return `A.rightHandSides[${(reading.rhsColumn ?? 1) - 1}]`;
}

function programFor(run: Run): string {
  const { problem, method, rhs } = run;
  const isFile = problem.name === "file";
  const coordinates = !isFile && gallery[problem.name].shape === "bracket" ? ["coordinates: A.coordinates"] : [];
  return `// Save this as run.mjs${isFile ? ", in the folder of your file" : ""}. Then, with Node 20.16 or later:
//   ${install}
//   node run.mjs
import { ${rhs.kind === "row-sums" ? "multiply, " : ""}solve } from "ichol";
import ${isFile ? `{ ${readerOf(run)} } from "ichol/io/node"` : '{ galleryMatrix } from "ichol/gallery"'};

const A = ${matrixCode(run)};
const b = ${rhsCode(run)};
const { x, status, iterations } = solve(A, b${lastArgument(method, ...coordinates)});
console.log(status, iterations, x[0]);`;
}

/** A word as a POSIX shell must be given it. */
const quoted = (word: string): string => (/^[\w.:/+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

/** A file's name, which the command must not take for a flag or for a word such as `ones`. */
const pathOf = ({ name }: File): string => (/^\w.*\./.test(name) ? name : `./${name}`);

function flagOf([name, value]: readonly [string, unknown]): string[] {
  const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  const takesValue = typeof value !== "boolean" || document.getElementById(name)?.dataset.default === "true";
  if (value === undefined) return [];
  return takesValue ? [`${flag} ${quoted(String(value))}`] : value ? [flag] : [];
}

function commandFor({ problem: { name, size, files, reading }, rhs, method }: Run): string {
  const paths = Object.fromEntries(
    Object.entries(files).map(([role, chosen]) => [role, chosen && pathOf(chosen.file)]),
  );
  const { matrix = `gallery:${name}:${size}`, rhs: rhsPath = matrix, ...others } = paths;
  const source = rhs.kind === "ones" || rhs.kind === "row-sums" ? rhs.kind : rhsPath;
  const options = { rhs: source, ...others, ...reading, rhsVariable: rhs.variable, rhsColumn: undefined, ...method };
  return `# In the folder of your files, with Node 20.16 or later:
${install}
npx ichol solve ${quoted(matrix)} ${Object.entries(options).flatMap(flagOf).join(" ")} --out x.mtx`;
}

/** A Node program, or the command where the run read more than a matrix: it has the same readers as this page. */
export function codeFor(run: Run): string {
  const { fixed, coordinates, x0 } = run.problem.files;
  return run.rhs.kind === "own-file" || fixed || coordinates || x0 ? commandFor(run) : programFor(run);
}
