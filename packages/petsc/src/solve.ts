import type { RunOptions } from "@ichol/auto";
import { fixedOf, GeneralFixed, inUserTerms, reducedSystem, Reduction } from "@ichol/auto/internal";
import { IcholError, type SparseMatrix, type SymmetricMatrix } from "@ichol/core";
import { optional, readArray, readOptions, readVector } from "@ichol/core/internal";
import { Model } from "@ichol/model/internal";
import { isGeneral, readMatrix, readSquare } from "@ichol/sparse/internal";
import { Equations } from "./equations.js";
import { GeneralEquations } from "./general-equations.js";
import { NullVectors } from "./null-vectors.js";
import { optionChecks, type PetscOptions, type Settings } from "./options.js";
import { Refinement } from "./refine.js";
import type { PetscResult } from "./result.js";
import { withSession } from "./session.js";

interface System {
  readonly b: Float64Array;
  readonly x0?: Float64Array;
  /** The part of the tolerance that is left for a system from which ties were eliminated. */
  readonly residualShare?: number;
}

async function solveUnconstrained(
  system: Model | SparseMatrix,
  systems: readonly System[],
  settings: Settings,
): Promise<PetscResult[]> {
  const started = performance.now();
  const [model, A] = isGeneral(system) ? [undefined, system] : [system, system.matrix];
  const equations = isGeneral(A) ? new GeneralEquations(A) : new Equations(A);
  const nullVectors = new NullVectors(equations, settings.stopping === "residual" ? undefined : model);
  return withSession(A, model?.description ?? { blockSize: 1 }, settings, async (session) => {
    const launchMs = performance.now() - started;
    const results: PetscResult[] = [];
    for (const { b, x0, residualShare } of systems) {
      const { timings, ...result } = await new Refinement(
        equations,
        b,
        x0,
        { ...settings, residualShare },
        nullVectors,
      ).run(session);
      results.push({ ...result, timings: { ...timings, setupMs: timings.setupMs + (results.length ? 0 : launchMs) } });
    }
    return results;
  });
}

async function solveGeneral(A: SparseMatrix, systems: readonly System[], settings: Settings): Promise<PetscResult[]> {
  if (settings.ties) {
    throw new IcholError("not-symmetric", '"ties" is only for symmetric matrices, and "A" is a general one.', {
      argument: "ties",
    });
  }
  const given = fixedOf(settings as RunOptions);
  if (!given) return solveUnconstrained(A, systems, settings);
  const fixed = new GeneralFixed(A, given.indices);
  const known = fixed.spread(given.values);
  const reduced = systems.map(({ b, x0 }) => ({ b: fixed.rightHandSide(b, known), x0: x0 && fixed.cleared(x0) }));
  const results = await solveUnconstrained(fixed.matrix, reduced, settings);
  return results.map((result, k) => ({ ...result, reactions: fixed.complete(result.x, systems[k].b, known) }));
}

async function solveAll(
  A: SymmetricMatrix | SparseMatrix,
  systems: readonly System[],
  settings: Settings,
): Promise<PetscResult[]> {
  if (isGeneral(A)) return solveGeneral(A, systems, settings);
  const { ties, rtol, atol, stopping } = settings;
  const fixed = fixedOf(settings as RunOptions);
  if (!fixed && !ties) return solveUnconstrained(new Model(A, settings), systems, settings);
  const reduction = new Reduction(A, { fixed: fixed && readArray(fixed.indices, "fixed.indices"), ties });
  const reduced = systems.map(({ b, x0 }) => ({
    ...reducedSystem(reduction, b, fixed?.values),
    x0: x0 && reduction.restrict(x0),
  }));
  // The rows of long ties follow the unknowns, and belong to no node.
  const model = new Model(reduction.matrix, reduction.border > 0 ? { blockSize: 1 } : settings);
  const results = await solveUnconstrained(model, reduced, settings);
  return results.map((result, k) => ({ ...result, ...inUserTerms(result, reduced[k], { rtol, atol, stopping }) }));
}

/** Solves several systems with one start of the ranks and one preconditioner. */
export async function solveAllWithPetsc(
  A: SymmetricMatrix | SparseMatrix,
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
  A: SymmetricMatrix | SparseMatrix,
  b: ArrayLike<number>,
  options?: PetscOptions,
): Promise<PetscResult> {
  const n = isGeneral(A) ? readSquare(A).rows : readMatrix(A).n;
  const vector = (value: unknown, name: string): Float64Array => readVector(value, name, n);
  const { x0, ...settings } = readOptions("solveWithPetsc", options, { ...optionChecks(), x0: optional(vector) });
  const [result] = await solveAll(A, [{ b: vector(b, "b"), x0 }], settings);
  return result;
}
