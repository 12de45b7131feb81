import { solveAllWithPetsc } from "@ichol/petsc/internal";
import type { FileValues } from "../inputs/files.js";
import { readCoordinates, readFixed, readTies } from "../inputs/model.js";
import type { Problem } from "../inputs/problem.js";
import { solveRecord } from "../reports/solve.js";
import type { Solved } from "../solving.js";
import { showConvergence, withProgress } from "../terminal/progress.js";
import { printable } from "../terminal/text.js";
import { passedOn } from "./flags.js";

type Values = FileValues & { readonly rtol?: number; readonly coordinates?: string; readonly fixed?: string };

/** Solves every system of a problem under MPI. What PETSc prints goes to standard error. */
export async function solveOnPetsc({ A, systems, readMs }: Problem, flags: Values): Promise<Solved> {
  const n = A.columnStart.length - 1;
  const generated = (A as { coordinates?: Float64Array }).coordinates;
  const coordinates = flags.coordinates ? await readCoordinates(flags.coordinates, n, flags) : generated;
  const fixed = flags.fixed ? await readFixed(flags.fixed, n, flags) : undefined;
  const ties = await readTies(n, flags);
  const results = await withProgress("starting PETSc", (show) =>
    solveAllWithPetsc(A, systems, {
      ...Object.fromEntries(Object.entries(flags).filter(([key]) => passedOn.includes(key))),
      coordinates,
      fixed,
      ties,
      onIteration: showConvergence(show, flags.rtol),
      onOutput: (line) => process.stderr.write(`${printable(line)}\n`),
    }),
  );
  const total = (stage: "setupMs" | "solveMs"): number => results.reduce((sum, { timings }) => sum + timings[stage], 0);
  return { results, record: solveRecord(results, { readMs, setupMs: total("setupMs"), solveMs: total("solveMs") }) };
}
