import type { FixedValues, Tie } from "@ichol/auto";
import { readFixed, tiesCheck } from "@ichol/auto/internal";
import type { Progress } from "@ichol/core";
import {
  callback,
  type Checked,
  limit,
  nonNegative,
  oneOf,
  optional,
  positiveCount,
  satisfying,
  withDefault,
} from "@ichol/core/internal";
import { modelChecks, type ModelOptions } from "@ichol/model/internal";

export interface PetscOptions extends ModelOptions {
  /** The number of MPI processes. Default: the cores that this process may use. */
  readonly ranks?: number;
  /** The command that starts them, as its words, such as `["srun", "--mpi=pmix"]`. It also gets `-n`. Default: `mpiexec`. */
  readonly launcher?: readonly string[];
  /** A Python that has petsc4py. Default: the first that has it, of those on the PATH and Debian's. */
  readonly python?: string;
  /** PETSc's own options, as words, such as `["-pc_type", "gamg"]`. They override the choice of method. */
  readonly petscOptions?: readonly string[];
  /** A folder that all ranks can reach, in which the system is written. Default: the system's temporary folder. */
  readonly scratch?: string;
  /** As for `solve`. Default: 1e-8. */
  readonly rtol?: number;
  /** Default: 0. */
  readonly atol?: number;
  /** `"residual"` tests ‖b − Ax‖₂ alone. By default each equation must also hold on its own scale. */
  readonly stopping?: "equations" | "residual";
  /** Over all calls of PETSc. Default: 10,000. */
  readonly maxIterations?: number;
  /** Default: zero. */
  readonly x0?: ArrayLike<number>;
  /** Unknowns whose values are given, as for `solve`. */
  readonly fixed?: FixedValues | ArrayLike<number>;
  /** Linear relations between unknowns, as for `solve`. With them, the matrix must fit WebAssembly. */
  readonly ties?: readonly Tie[];
  /** Called after each iteration. To stop the solve, use `signal`. */
  readonly onIteration?: (progress: Progress) => unknown;
  /** Gets each line that PETSc prints, as it does for `-ksp_view`. */
  readonly onOutput?: (line: string) => void;
  /** Stops the processes, removes the files, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

const isWord = (value: unknown): boolean => typeof value === "string" && value !== "" && !value.includes("\0");
const areWords = (value: unknown): value is string[] => Array.isArray(value) && value.every(isWord);

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- The table is its own type.
export function optionChecks() {
  const path = optional(satisfying<string>("a path", isWord));
  return {
    ranks: optional(positiveCount),
    launcher: optional(
      satisfying<string[]>('a list of words, such as ["srun"]', (value) => areWords(value) && value.length > 0),
    ),
    python: path,
    petscOptions: withDefault([], satisfying<string[]>('a list of words, such as ["-pc_type", "gamg"]', areWords)),
    scratch: path,
    rtol: optional(nonNegative),
    atol: optional(nonNegative),
    stopping: withDefault("equations", oneOf("equations", "residual")),
    maxIterations: withDefault(10_000, limit),
    fixed: optional(readFixed),
    ties: optional(tiesCheck),
    ...modelChecks,
    onIteration: optional(callback<(progress: Progress) => unknown>()),
    onOutput: optional(callback<(line: string) => void>()),
    signal: optional(satisfying<AbortSignal>("an AbortSignal", (value) => value instanceof AbortSignal)),
  };
}

export type Settings = Checked<ReturnType<typeof optionChecks>>;
