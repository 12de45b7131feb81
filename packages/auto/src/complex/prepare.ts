import type { ComplexMatrix, Inertia, PreconditionerSummary } from "@ichol/core";
import { readArray } from "@ichol/core/internal";
import type { ComplexArray } from "@ichol/sparse";
import { generalSolver } from "../general/prepare.js";
import { readGeneralSettings } from "../general/settings.js";
import type { RunOptions } from "../options/types.js";
import { prepare } from "../prepare.js";
import { type PreparedSolver, requireOrder } from "../prepared.js";
import { type Form, formOf, orderOf } from "./form.js";
import {
  type ComplexRunOptions,
  type ComplexSolveOptions,
  readComplexFixed,
  realOptions,
  withComplexFactor,
} from "./options.js";
import { complexResult, type ComplexResult } from "./result.js";

/** A complex matrix with its preconditioner made, for many right-hand sides. It holds a copy of A's values. */
export interface PreparedComplexSolver {
  readonly preconditioner: PreconditionerSummary;
  readonly symmetry: "hermitian" | "symmetric" | "general";
  /** That of a Hermitian matrix, if the solver holds a complete factor. */
  readonly inertia: Inertia | undefined;
  /** The time that preparing took. */
  readonly setupMs: number;
  /** Solves for one right-hand side. `options` override those of `prepareComplex`. */
  solve(b: ComplexArray, options?: ComplexRunOptions): ComplexResult;
  solveMany(columns: readonly ComplexArray[], options?: ComplexRunOptions): ComplexResult[];
  /** A solver for new values, which keeps the choice and the analysis if the pattern and the symmetry are the same. */
  refactor(A: ComplexMatrix): PreparedComplexSolver;
}

function prepareForm(form: Form, options?: ComplexSolveOptions): PreparedSolver {
  const settings = realOptions("prepareComplex", form, options);
  if (form.symmetry !== "general") return prepare(form.matrix, withComplexFactor(form, settings));
  return generalSolver(form.matrix, readGeneralSettings("prepareComplex", form.matrix, settings, true));
}

function complexSolver(
  form: Form,
  real: PreparedSolver,
  options: ComplexSolveOptions | undefined,
  start: number,
): PreparedComplexSolver {
  const { symmetry } = form;
  const runOptions = (given?: ComplexRunOptions): RunOptions => {
    const fixed = given?.fixed && { ...readComplexFixed(options?.fixed), ...readComplexFixed(given.fixed) };
    return realOptions("A prepared solver", form, fixed ? { ...given, fixed } : given);
  };
  return {
    get preconditioner() {
      return real.preconditioner;
    },
    symmetry,
    get inertia() {
      const twice = symmetry === "hermitian" ? real.inertia : undefined;
      return twice && { positive: twice.positive >> 1, negative: twice.negative >> 1, zero: twice.zero >> 1 };
    },
    setupMs: performance.now() - start,
    solve: (b, given) => complexResult(form, real.solve(form.rightHandSide(b), runOptions(given))),
    solveMany(columns, given) {
      readArray(columns, "columns");
      const sides = Array.from(columns, (b) => form.rightHandSide(b));
      return real.solveMany(sides, runOptions(given)).map((result) => complexResult(form, result));
    },
    refactor(A) {
      const begun = performance.now();
      const next = formOf(A, options);
      requireOrder(orderOf(next), orderOf(form));
      const solver = next.symmetry === symmetry ? real.refactor(next.matrix) : prepareForm(next, options);
      return complexSolver(next, solver, options, begun);
    },
  };
}

/** Does the set-up of `solveComplex` once, for many right-hand sides, or for a sweep by `refactor`. */
export function prepareComplex(A: ComplexMatrix, options?: ComplexSolveOptions): PreparedComplexSolver {
  const start = performance.now();
  const form = formOf(A, options);
  return complexSolver(form, prepareForm(form, options), options, start);
}
