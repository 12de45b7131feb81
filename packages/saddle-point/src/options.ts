import type { Factorization } from "@ichol/core";
import {
  type Checked,
  count,
  factorizationCheck,
  memoryCheck,
  optional,
  positiveCount,
  withDefault,
} from "@ichol/core/internal";
import { modelChecks, type ModelOptions } from "@ichol/model/internal";

/** `blockSize`, `coordinates` and `nearNullSpace` describe the primal unknowns alone, in their order. */
export interface SaddlePointOptions extends ModelOptions {
  /** What preconditions the definite block A. Default: multigrid, or the diagonal if A is like it. */
  readonly primal?: Factorization;
  /** What preconditions the approximate Schur complement. Default: multigrid if that is like a Laplacian. */
  readonly schur?: Factorization;
  /** Says that the last so many rows are the constraints. Default: they are found, in any order. */
  readonly constraints?: number;
  /** The bytes that the set-up may have in use at once, besides a copy of the matrix. Default: no limit. */
  readonly maxMemory?: number;
  /** The threads that share the work. Default: those of the calling solver, or 1. */
  readonly threads?: number;
}

export const saddlePointChecks = {
  ...modelChecks,
  primal: optional(factorizationCheck),
  schur: optional(factorizationCheck),
  constraints: optional(count),
  maxMemory: withDefault(Infinity, memoryCheck),
  threads: optional(positiveCount),
};

export type Settings = Checked<typeof saddlePointChecks>;
