import { FixedUnknowns } from "@ichol/auto/internal";
import type { SymmetricMatrix } from "@ichol/core";
import { optional, readOptions, readVector } from "@ichol/core/internal";
import { readDescription } from "@ichol/model/internal";
import { readMatrix } from "@ichol/sparse/internal";
import { Equations } from "./equations.js";
import { optionChecks, type PetscOptions, type Settings } from "./options.js";
import { Refinement } from "./refine.js";
import type { PetscResult } from "./result.js";
import { withSession } from "./session.js";

interface System {
  readonly b: Float64Array;
  readonly x0?: Float64Array;
}

async function solveUnconstrained(
  A: SymmetricMatrix,
  systems: readonly System[],
  settings: Settings,
): Promise<PetscResult[]> {
  const started = performance.now();
  const equations = new Equations(A);
  return withSession(A, readDescription(A, settings), settings, async (session) => {
    const launchMs = performance.now() - started;
    const results: PetscResult[] = [];
    for (const { b, x0 } of systems) {
      const { timings, ...result } = await new Refinement(equations, b, x0, settings).run(session);
      results.push({ ...result, timings: { ...timings, setupMs: timings.setupMs + (results.length ? 0 : launchMs) } });
    }
    return results;
  });
}

async function solveAll(A: SymmetricMatrix, systems: readonly System[], settings: Settings): Promise<PetscResult[]> {
  if (!settings.fixed) return solveUnconstrained(A, systems, settings);
  const fixed = new FixedUnknowns(A, settings.fixed.indices);
  const known = fixed.spread(settings.fixed.values);
  const reduced = systems.map(({ b, x0 }) => ({ b: fixed.rightHandSide(b, known), x0: x0 && fixed.cleared(x0) }));
  const results = await solveUnconstrained(fixed.matrix, reduced, settings);
  return results.map((result, k) => ({ ...result, reactions: fixed.complete(result.x, systems[k].b, known) }));
}

/** Solves several systems with one start of the ranks and one preconditioner. */
export async function solveAllWithPetsc(
  A: SymmetricMatrix,
  systems: readonly System[],
  options?: Omit<PetscOptions, "x0">,
): Promise<PetscResult[]> {
  return solveAll(A, systems, readOptions("solveWithPetsc", options, optionChecks()));
}

/**
 * Solves A·x = b with PETSc under MPI, for a problem that is too large for WebAssembly or for one machine. It needs Node
 * and petsc4py. `converged` is decided here, from A and x, by the test of `solve`.
 */
export async function solveWithPetsc(
  A: SymmetricMatrix,
  b: ArrayLike<number>,
  options?: PetscOptions,
): Promise<PetscResult> {
  const { n } = readMatrix(A);
  const vector = (value: unknown, name: string): Float64Array => readVector(value, name, n);
  const { x0, ...settings } = readOptions("solveWithPetsc", options, { ...optionChecks(), x0: optional(vector) });
  const [result] = await solveAll(A, [{ b: vector(b, "b"), x0 }], settings);
  return result;
}
