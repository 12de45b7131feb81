// What `auto` offers to the applications, which run iterations of their own with its preconditioners.
import type { Estimate, MethodRole, Preconditioner, PreconditionerSummary, SymmetricMatrix } from "@ichol/core";
import { arranged } from "./arranged.js";
import { iterationWork } from "./choice/work.js";
import { readSettings } from "./options/settings.js";
import type { SolveOptions } from "./options/types.js";
import { Selection } from "./run/selection.js";

/** A preconditioner that is the caller's to keep and to `release`. `M` is absent if the method is "none". */
export interface Made {
  readonly M?: Preconditioner;
  readonly role: MethodRole;
  readonly summary: PreconditionerSummary;
  readonly notes: readonly string[];
}

/** A preconditioner that has not been made yet. The estimate of a complete factor is that of its analysis. */
export interface Offer extends Estimate {
  readonly name: string;
  readonly role: MethodRole;
  /** The work of one iteration: a product with A, one application, and the vectors. */
  readonly iterationWork: number;
  /** Makes it, or if that fails, what `solve` would turn to: `ldl` for a matrix that has no Cholesky factor. */
  make(): Made;
}

/** The preconditioners of `solve` for one matrix. They are linear, and in the matrix's own numbering. */
export class Offers {
  readonly #selection: Selection;

  constructor(caller: string, A: SymmetricMatrix, options?: SolveOptions) {
    const { matrix, settings } = arranged(A, { ...readSettings(caller, A, options), isForCaller: true });
    this.#selection = new Selection(matrix, settings);
  }

  /**
   * The one of these roles that promises the least work for so many solves of a hard system, and less than `limit`, if
   * any fits `maxMemory`. One that the options name is the only one, whatever its role.
   */
  best(roles: readonly MethodRole[], solves: number, limit = Infinity): Offer | undefined {
    const selection = this.#selection;
    const verdict = selection.ask({ type: "request", roles, limit }, { solves, run: { stopping: "residual" } });
    if (verdict.action !== "switch") return undefined;
    const candidate = selection.candidateOf(verdict);
    const { name, role, estimate } = candidate;
    const size = { n: selection.A.n, entries: selection.A.values.length };
    return {
      ...estimate,
      name,
      role,
      iterationWork: iterationWork(size, estimate),
      make() {
        const { M, summary, notes, candidate: made } = selection.switchTo(candidate);
        selection.handOver();
        return { M, role: made.role, summary, notes };
      },
    };
  }
}
