import type { Description } from "@ichol/model/internal";
import type { EigenResult, EigenStatus, Settings } from "./options.js";
import type { Pencil } from "./pencil.js";
import type { Subspaces } from "./subspaces.js";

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

  constructor(settings: Settings) {
    this.settings = settings;
  }

  /** Records an iteration. Returns whether another may follow. */
  record(converged: number, relativeResidual: number): boolean {
    const { count, maxIterations = Math.max(1000, 20 * count), onIteration } = this.settings;
    const progress = { iteration: ++this.iterations, converged: Math.min(converged, count), relativeResidual };
    if (onIteration?.(progress) === false) this.ending = "aborted";
    else if (this.iterations >= maxIterations) this.ending = "max-iterations";
    return this.ending === undefined;
  }
}

/** What every method works with. */
export interface Search {
  readonly pencil: Pencil;
  readonly space: Subspaces;
  readonly settings: Settings;
  readonly model: Description;
  readonly monitor: Monitor;
  readonly notes: string[];
}

/** What a method has found. Pair k belongs to `vectors[k]`. */
export interface Finding extends Pick<EigenResult, "status" | "confirmed" | "method" | "preconditioner" | "vectors"> {
  readonly pairs: readonly MeasuredPair[];
}
