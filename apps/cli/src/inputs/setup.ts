import { methodsWith, optionsOf } from "@ichol/auto/internal";
import { IcholError, type Ordering, type Scaling, type SparseMatrix, type SymmetricMatrix } from "@ichol/core";
import { givenOrdering } from "@ichol/orderings";
import { givenScaling } from "@ichol/scalings";
import { choices, type SolveOptions } from "ichol";
import { type FlagValues, valuesOf } from "../flag.js";
import { iterationFlags, modelFlags, preconditionerFlags } from "../method-flags.js";
import { threadsFor } from "../resources.js";
import { resourceFlags } from "../shared-flags.js";
import type { FileValues } from "./files.js";
import { readCoordinates, readFixed, readTies } from "./model.js";
import { loadPlugins, nameOfPlugin } from "./plugins.js";
import { amendReading } from "./readings.js";
import { nameOf } from "./source.js";
import { isFile, readColumn, readColumns, type VectorFile } from "./vectors.js";

function namesWith(builtIn: readonly string[], plugins: readonly unknown[]): string[] {
  return [...builtIn, ...plugins.flatMap((plugin) => nameOfPlugin(plugin) ?? [])];
}

/** A permutation counts from 1, as in every file. One that holds a 0 is taken only on the word of `--index-base 0`. */
async function orderingFrom(path: string, n: number, indexBase: number | undefined): Promise<Ordering> {
  const indices = await readColumn({ flag: "--ordering", path, n });
  const base = indexBase === 0 && indices.includes(0) ? 0 : 1;
  amendReading(nameOf(path), { indexBase: base });
  const seen = new Uint8Array(n);
  indices.forEach((index, k) => {
    if (seen[index - base]++ === 0) return;
    const outside = `is not a whole number from ${base} to ${n - 1 + base}${index === 0 ? ". To count from 0, pass --index-base 0" : ""}`;
    const fault = index - base in seen ? `repeats entry ${indices.indexOf(index) + 1}` : outside;
    throw new IcholError("invalid-file", `${nameOf(path)} is no permutation: its entry ${k + 1}, ${index}, ${fault}.`);
  });
  return givenOrdering(indices.map((index) => index - base));
}

/** The value of `--ordering` as the library takes it: a name, or what a file holds. */
export async function readOrdering(
  value: string,
  n: number,
  plugins: readonly unknown[],
  indexBase: number | undefined,
): Promise<string | Ordering> {
  return isFile(value, namesWith(choices.ordering, plugins)) ? orderingFrom(value, n, indexBase) : value;
}

async function readScaling(file: VectorFile, plugins: readonly unknown[]): Promise<string | Scaling> {
  if (!isFile(file.path, namesWith(choices.scaling, plugins))) return file.path;
  const factors = await readColumn(file);
  const bad = factors.findIndex((factor) => factor <= 0);
  if (bad < 0) return givenScaling(factors);
  const fault = `it has ${factors[bad]} for row ${bad + 1}, but a factor must be above 0`;
  throw new IcholError("invalid-file", `${nameOf(file.path)} is no scaling: ${fault}.`);
}

/** The flags whose values are options of `solve` as they are. */
const optionFlags = { blockSize: modelFlags.blockSize, ...preconditionerFlags, ...iterationFlags, ...resourceFlags };

export type SetupValues = Partial<FlagValues<typeof optionFlags & typeof modelFlags> & FileValues>;

/** What the flags say of the model. A matrix of the gallery brings its own coordinates. */
async function readModel(A: SymmetricMatrix | SparseMatrix, flags: SetupValues): Promise<SolveOptions> {
  const n = A.columnStart.length - 1;
  const { fixed, coordinates, nullSpace, nearNullSpace, decimal } = flags;
  const vectors = (flag: string, path: string): Promise<readonly Float64Array[]> =>
    readColumns({ flag, path, n, decimal });
  const generated = flags.blockSize === undefined ? (A as { coordinates?: Float64Array }).coordinates : undefined;
  return {
    fixed: fixed ? await readFixed(fixed, n, flags) : undefined,
    ties: await readTies(n, flags),
    coordinates: coordinates ? await readCoordinates(coordinates, n, flags) : generated,
    nullSpace:
      nullSpace === undefined || nullSpace === "constant" ? nullSpace : await vectors("--null-space", nullSpace),
    nearNullSpace: nearNullSpace ? await vectors("--near-null-space", nearNullSpace) : undefined,
  };
}

/** The options of `solve` that the flags stand for. Files and plugins are loaded, and the rest goes through as it is. */
export async function readSetup(A: SymmetricMatrix | SparseMatrix, flags: SetupValues): Promise<SolveOptions> {
  const { plugin, ordering, scaling, threads, ...options } = valuesOf(optionFlags, flags);
  const n = A.columnStart.length - 1;
  const plugins = await loadPlugins(plugin);
  const ofMethods = optionsOf(methodsWith(plugins)).map(({ name }) => [name, (flags as Record<string, unknown>)[name]]);
  return {
    ...options,
    ...Object.fromEntries(ofMethods),
    ...(await readModel(A, flags)),
    plugins,
    ordering: ordering && (await readOrdering(ordering, n, plugins, flags.indexBase)),
    scaling: scaling && (await readScaling({ flag: "--scaling", path: scaling, n, decimal: flags.decimal }, plugins)),
    threads: threads ?? threadsFor(A.values.length),
  } as SolveOptions;
}
