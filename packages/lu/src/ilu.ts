import { IcholError, type Ordering, type SparseMatrix, type SymmetricMatrix } from "@ichol/core";
import { limit, nonNegative, optional, readOptions } from "@ichol/core/internal";
import { orderingCheck } from "@ichol/factor/internal";
import { natural } from "@ichol/orderings";
import { withWorkspace } from "@ichol/wasm/internal";
import { type LuSolves, type LuSummary, RealFactor } from "./factor.js";
import { factorIncompletely, type IluSettings } from "./incomplete.js";
import { readReal } from "./matrix.js";

export interface IluOptions {
  /** The highest level of fill that is kept; entries of levels a and b give a + b + 1. Default: 0, the pattern of A. */
  readonly level?: number;
  /** In the place of `level`: keeps the fill that is at least this part of the largest entry in its row of A. */
  readonly dropTolerance?: number;
  /**
   * The most entries that L and U may have. A column that would exceed its share keeps its largest fill.
   * Default: ten times those of A, or a million if that is more.
   */
  readonly maxEntries?: number;
  /** Orders the columns, by the pattern of A + Aᵀ after the matching. Default: `"natural"`. */
  readonly ordering?: Ordering | "natural";
}

/** An incomplete factor M ≈ A, to precondition `bicgstab` or `gmres`. */
export interface IluFactor extends LuSummary, LuSolves {
  /** A new factor, of new values, with the same options. It reuses the order of the columns. */
  refactor(A: SparseMatrix | SymmetricMatrix): IluFactor;
}

export class Ilu extends RealFactor implements IluFactor {
  private readonly settings: IluSettings;

  constructor(A: SparseMatrix | SymmetricMatrix, settings: IluSettings) {
    const square = readReal(A);
    const { decomposition, exact, notes, order } = withWorkspace((workspace) =>
      factorIncompletely(workspace, square, settings),
    );
    super("ilu", decomposition, exact, notes);
    this.settings = { ...settings, order };
  }

  refactor(A: SparseMatrix | SymmetricMatrix): Ilu {
    const { real } = readReal(A);
    this.requireOrder(real.rows);
    return new Ilu(real, this.settings);
  }
}

/** An incomplete LU factorization of a square matrix, after a matching has put large entries on its diagonal. */
export function ilu(A: SparseMatrix | SymmetricMatrix, options?: IluOptions): IluFactor {
  const settings = readOptions("ilu", options, {
    level: optional(limit),
    dropTolerance: optional(nonNegative),
    maxEntries: optional(limit),
    ordering: optional(orderingCheck(natural())),
  });
  if (settings.level !== undefined && settings.dropTolerance !== undefined) {
    const message = 'The fill is chosen by "level" or by "dropTolerance". Give only one of them.';
    throw new IcholError("invalid-argument", message, { argument: "dropTolerance" });
  }
  return new Ilu(A, settings);
}
