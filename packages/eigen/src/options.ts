import type { SolveOptions, Tie } from "@ichol/auto";
import { tiesCheck } from "@ichol/auto/internal";
import { type ComplexMatrix, IcholError, type SymmetricMatrix } from "@ichol/core";
import {
  callback,
  type Checked,
  finite,
  limit,
  memoryCheck,
  nonNegative,
  oneOf,
  optional,
  positiveCount,
  readOptions,
  withDefault,
} from "@ichol/core/internal";
import { modelChecks, type ModelOptions } from "@ichol/model/internal";
import type { ComplexArray } from "@ichol/sparse";

/** What `eigenpairs` reports after each iteration. */
export interface EigenProgress {
  /** Iterations done, from 1. */
  readonly iteration: number;
  /** The pairs that seem to meet the tolerance so far. */
  readonly converged: number;
  /** An estimate of the largest relative residual. */
  readonly relativeResidual: number;
}

/** `preconditioner`, and what describes the model to multigrid, are as for `solve`. They serve LOBPCG. */
export interface EigenOptions extends Pick<SolveOptions, "preconditioner">, ModelOptions {
  /** How many eigenpairs to find. A multiple eigenvalue counts as often as it occurs. */
  readonly count: number;
  /** A positive semidefinite M, or the diagonal of a lumped one. Default: the identity. */
  readonly mass?: SymmetricMatrix | ArrayLike<number>;
  /** The end of the spectrum, where −5 is lower than 1. `"smallest"` means the same as `"lowest"`, the default. */
  readonly which?: "lowest" | "smallest" | "largest";
  /** A starting guess: one vector or several, such as the `vectors` of a similar model. */
  readonly x0?: ArrayLike<number> | readonly ArrayLike<number>[];
  /** Finds the eigenvalues nearest to this value. Default: the lowest. */
  readonly near?: number;
  /** Unknowns that are 0 in every vector: their indices, or the `fixed` of `solve`, whose values play no part. */
  readonly fixed?: ArrayLike<number> | { readonly indices: ArrayLike<number>; readonly values?: unknown };
  /** The `ties` of `solve`. Every vector meets them with 0 for each `value`. */
  readonly ties?: readonly Tie[];
  /** Default: `"auto"`, which is LOBPCG if a preconditioner is named, and otherwise the one that promises less work. */
  readonly method?: "auto" | "lanczos" | "lobpcg";
  /** The largest relative residual, ‖Kv − λMv‖ / ‖λMv‖. An eigenvalue's error is nearer to its square. Default: 1e-8. */
  readonly rtol?: number;
  /** Default: 1000, or 20·count if that is more. For the largest eigenvalues or an operator, 50 times that. */
  readonly maxIterations?: number;
  /** The most bytes that the complete factor or the preconditioner may take. Default: 2 GiB. */
  readonly maxMemory?: number;
  /** Default: 1. */
  readonly threads?: number;
  /** Called after each iteration. Returning `false` ends the search with the status `aborted`. */
  readonly onIteration?: (progress: EigenProgress) => unknown;
}

export interface ComplexEigenOptions extends Omit<EigenOptions, "mass" | "x0" | "coordinates" | "nearNullSpace"> {
  /** As for a real matrix, or a Hermitian one. */
  readonly mass?: EigenOptions["mass"] | ComplexMatrix;
  readonly x0?: ComplexArray | readonly ComplexArray[];
}

export type BucklingOptions = Omit<EigenOptions, "mass" | "near" | "which" | "method" | "preconditioner">;

export type SingularOptions = Pick<EigenOptions, "count" | "rtol" | "maxIterations" | "threads" | "onIteration">;

const checkedLater = (value: unknown): unknown => value;

const singularChecks = {
  count: positiveCount,
  rtol: withDefault(1e-8, nonNegative),
  maxIterations: optional(limit),
  threads: withDefault(1, positiveCount),
  onIteration: optional(callback<NonNullable<EigenOptions["onIteration"]>>()),
};

const bucklingChecks = {
  ...singularChecks,
  fixed: checkedLater,
  ties: optional(tiesCheck),
  x0: checkedLater,
  ...modelChecks,
  maxMemory: withDefault(2 ** 31, memoryCheck),
};

const checks = {
  ...bucklingChecks,
  mass: checkedLater,
  which: withDefault("lowest", oneOf("lowest", "smallest", "largest")),
  near: optional(finite),
  method: withDefault("auto", oneOf("auto", "lanczos", "lobpcg")),
  preconditioner: checkedLater,
};

export type Settings = Checked<typeof checks>;

export function readSettings(options: unknown, caller = "eigenpairs"): Settings {
  const settings = readOptions(caller, options, checks);
  if (settings.near === undefined || settings.which !== "largest") return settings;
  const message = '"near" and which: "largest" ask for different eigenvalues. Give only one of them.';
  throw new IcholError("invalid-argument", message, { argument: "near" });
}

export function readBucklingSettings(options: unknown): Settings {
  return readSettings(readOptions("buckling", options, bucklingChecks));
}

export function readSingularSettings(options: unknown): Settings {
  return readSettings({ ...readOptions("singularTriplets", options, singularChecks), which: "largest" });
}

export function isComplex(A: unknown): A is ComplexMatrix {
  return typeof A === "object" && A !== null && ("real" in A || "imaginary" in A);
}

/** The vectors of the option `x0`, each with its name. */
export function guessesIn(x0: unknown): [guess: unknown, name: string][] {
  if (x0 === undefined) return [];
  if (!Array.isArray(x0) || typeof x0[0] === "number") return [[x0, "x0"]];
  return x0.map((guess, k) => [guess, `x0[${k}]`]);
}
