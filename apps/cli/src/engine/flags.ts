import { existsSync } from "node:fs";
import { positiveCount } from "@ichol/core/internal";
import {
  choiceFlag,
  type Flag,
  flagName,
  type FlagValues,
  grouped,
  numberFlag,
  textFlag,
  usageError,
} from "../flag.js";
import { fileFlags, systemFlags } from "../shared-flags.js";

/** Splits a value at its spaces, but not within quotes or the name of a file. No shell ever sees the words. */
function wordsFlag(placeholder: string, help: string): Flag<string[]> {
  const parse = (text: string, name: string, previous: string[] = []): string[] => {
    const word = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
    if (existsSync(text)) return [...previous, text];
    if (text.replace(word, "").trim()) throw usageError(`"${name}" has a quote that is not closed.`);
    const words = textFlag(placeholder, help).parse(text.trim(), name).match(word) ?? [];
    return [...previous, ...words.map((quoted) => quoted.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"))];
  };
  return { placeholder, help, parse };
}

export const petscFlags = {
  ranks: numberFlag(positiveCount, "the number of MPI processes (default: the cores that ichol may use)"),
  launcher: wordsFlag("command", 'what starts them, such as "srun --mpi=pmix" (default: mpiexec)'),
  petscOptions: wordsFlag(
    "options",
    `PETSc's own options, such as "-pc_type gamg", which override the choice of method`,
  ),
  python: textFlag("program", "a Python that has petsc4py (default: the first that is found)"),
  scratch: textFlag("folder", "a folder for the system that all ranks can reach (default: the temporary folder)"),
};

export const engineFlags = grouped("Past one machine", {
  engine: choiceFlag(["wasm", "petsc"], "what solves: wasm (default), or petsc under MPI, for more than 4 GiB"),
  ...petscFlags,
});

/** The flags of `solve` that `solveWithPetsc` takes as options of the same name. */
export const passedOn = ["rtol", "atol", "maxIterations", "stopping", "blockSize", ...Object.keys(petscFlags)];

/** Refuses a flag that the chosen engine would pass over. */
export function checkEngineFlags(flags: Partial<FlagValues<typeof engineFlags>>): void {
  const given = Object.entries(flags).flatMap(([key, value]) => (value === undefined ? [] : [key]));
  if (flags.engine !== "petsc") {
    const idle = given.find((key) => Object.hasOwn(petscFlags, key));
    if (idle) throw usageError(`${flagName(idle)} needs --engine petsc.`);
    return;
  }
  const taken = [
    ...passedOn,
    "engine",
    "out",
    "plot",
    "nullVectors",
    "coordinates",
    "fixed",
    "ties",
    "tieValues",
    "tieForces",
    "threads",
    ...Object.keys({ ...systemFlags, ...fileFlags }),
  ];
  const idle = given.find((key) => !taken.includes(key));
  if (idle)
    throw usageError(
      `${flagName(idle)} does not apply to --engine petsc. To choose PETSc's method, use --petsc-options.`,
    );
}
