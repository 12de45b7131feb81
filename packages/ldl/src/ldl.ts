import type { SymmetricMatrix } from "@ichol/core";
import type { NormScalingName, WithNames } from "@ichol/factor";
import { modelOf } from "@ichol/model/internal";
import { loadMatrix } from "@ichol/sparse/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import { analyze, type Symbolic } from "./analysis.js";
import { type LdlFactor, refactoring } from "./factor.js";
import { plannedBytes } from "./memory.js";
import { type LdlFactorOptions, type LdlOptions, readFactorOptions, readSettings } from "./options.js";

/** What `ldl` will cost if it delays no pivot. Each one that it delays adds a little. */
export interface LdlAnalysis {
  /** The entries of L, with its diagonal. */
  readonly entries: number;
  /** The floating-point operations: the sum of the squares of the columns' entry counts. */
  readonly flops: number;
  /** The memory that factoring has in use at once, with its copy of A. Past 4 GiB, `factor` refuses. */
  readonly bytes: number;
  /**
   * Factors the matrix without repeating the analysis, or else `other` values on its pattern. The options default to
   * those of the analysis.
   */
  factor(options?: LdlFactorOptions, other?: SymmetricMatrix): LdlFactor;
}

/** Runs a task with one copy of A for all its phases. */
function withMatrix<Result>(A: SymmetricMatrix, { threads }: LdlOptions, task: () => Result): Result {
  return withWorkspace((workspace) => {
    loadMatrix(workspace, A);
    return task();
  }, threads);
}

export function withFactor(A: SymmetricMatrix, settings: LdlOptions, symbolic: Symbolic): LdlAnalysis {
  const { entries, flops, shape, pattern } = symbolic;
  const size = { n: A.n, entries: pattern.entries };
  return {
    entries,
    flops,
    bytes: withWorkspace((workspace) => plannedBytes(workspace, size, shape, 1), settings.threads),
    factor: (changes, other = A) => refactoring(symbolic, readFactorOptions(changes, settings))(other),
  };
}

/** The size and the work of `ldl(A, options)`, found without factoring, and the means to go on. */
export function analyzeLdl(
  A: SymmetricMatrix,
  options?: WithNames<LdlOptions, "amd" | "dissection", NormScalingName>,
): LdlAnalysis {
  const settings = readSettings("analyzeLdl", options);
  return withMatrix(A, settings, () => withFactor(A, settings, analyze(modelOf(A, settings), settings)));
}

/**
 * The complete factorization L·D·Lᵀ of any symmetric matrix, indefinite and singular ones too, so that `apply` solves
 * A·x = b. It exchanges rows for stability, and D has 1 × 1 and 2 × 2 blocks.
 */
export function ldl(
  A: SymmetricMatrix,
  options?: WithNames<LdlOptions, "amd" | "dissection", NormScalingName>,
): LdlFactor {
  const settings = readSettings("ldl", options);
  return withMatrix(A, settings, () => refactoring(analyze(modelOf(A, settings), settings), settings)(A));
}
