import type { SymmetricMatrix } from "@ichol/core";
import { isOperator } from "@ichol/krylov/internal";
import type { ModelOptions } from "@ichol/model/internal";
import type { PencilSpace } from "./blocks/pencil-space.js";
import type { Settings } from "./options.js";
import type { Pencil, Stiffness } from "./pencil/pencil.js";
import type { EigenResult, EigenStatus } from "./result.js";

export interface MeasuredPair {
  readonly value: number;
  /** ‖Kv − λMv‖ / ‖λMv‖. Where λ is zero but for rounding, the next eigenvalue stands for it in the denominator. */
  readonly residual: number;
  /** How far the rounding of K's entries can move the value. */
  readonly noise: number;
  readonly converged: boolean;
}

/** Counts the iterations of all methods, and tells the user of them. */
export class Monitor {
  iterations = 0;
  /** Why the search must end, once it must. */
  ending?: EigenStatus;
  private readonly settings: Settings;
  private readonly limit: number;

  /** A search that has only products with K takes many more iterations, and each costs little. */
  constructor(settings: Settings, hasOnlyProducts: boolean) {
    this.settings = settings;
    this.limit = settings.maxIterations ?? (hasOnlyProducts ? 50 : 1) * Math.max(1000, 20 * settings.count);
  }

  /** Records an iteration. Returns whether another may follow. */
  record(converged: number, relativeResidual: number): boolean {
    const { count, onIteration } = this.settings;
    const progress = { iteration: ++this.iterations, converged: Math.min(converged, count), relativeResidual };
    if (onIteration?.(progress) === false) this.ending = "aborted";
    else if (this.iterations >= this.limit) this.ending = "max-iterations";
    return this.ending === undefined;
  }
}

/** What every method works with. */
export interface Search<Given extends Stiffness = Stiffness> {
  readonly pencil: Pencil<Given>;
  readonly space: PencilSpace;
  /** `near` is in the pencil's units. */
  readonly settings: Settings;
  /** At most `count` vectors that may be near those that are wanted. */
  readonly guesses: readonly Float64Array[];
  /** At most `count` rigid motions, which are eigenvectors if they have mass. */
  readonly motions: readonly Float64Array[];
  readonly model: ModelOptions;
  readonly monitor: Monitor;
}

export type MatrixSearch = Search<SymmetricMatrix>;

export function hasMatrix(search: Search): search is MatrixSearch {
  return !isOperator(search.pencil.K);
}

/** Why a search has found too little, where a method knows more than its status says. */
export type Obstacle =
  | { readonly kind: "mechanism"; readonly motion: Float64Array }
  | { readonly kind: "unstable" }
  | { readonly kind: "too-few"; readonly below: number };

/** What a method has found. Pair k belongs to `vectors[k]`. */
export interface Finding extends Pick<EigenResult, "status" | "confirmed" | "method" | "preconditioner" | "vectors"> {
  readonly pairs: readonly MeasuredPair[];
  readonly obstacle?: Obstacle;
  /** Null vectors of both K and M. Any multiple of one may be added to an eigenvector. */
  readonly undetermined?: readonly Float64Array[];
}
