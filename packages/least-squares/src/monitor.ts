import type { LeastSquaresStatus, Settings } from "./options.js";

/** The iterations of a run before its rate is judged. */
const trial = 10;

/** A search for evidence may take this many times the iterations of the solve. */
const searchMultiple = 10;

/** Counts the iterations, tells the user of them, and says when a preconditioner is too weak to go on with. */
export class Monitor {
  iterations = 0;
  /** Why the solve must end, once it must. */
  ending?: LeastSquaresStatus;
  private isTooSlow = false;
  private patience = Infinity;
  private firstIteration = 0;
  private lastIteration = Infinity;
  private readonly verifies: boolean;
  private readonly maxIterations: number;
  private readonly onIteration: Settings["onIteration"];

  constructor({ maxIterations, onIteration, verify }: Settings, order: number) {
    this.verifies = verify;
    this.maxIterations = maxIterations ?? Math.max(2000, 20 * order);
    this.onIteration = onIteration;
    if (this.maxIterations === 0) this.ending = "max-iterations";
  }

  /** Whether the work with this preconditioner is over. */
  get hasStopped(): boolean {
    return this.isTooSlow || this.ending !== undefined;
  }

  /** Begins with a new preconditioner. The next one would cost as much as `patience` iterations with this one. */
  begin(patience: number): void {
    this.firstIteration = this.iterations;
    [this.isTooSlow, this.patience, this.lastIteration] = [false, patience, this.iterations + 3 * patience];
  }

  /** Runs a search for evidence, which unless `verify` is set may take only a few times the iterations of this stage so far. */
  withinMultiple(search: () => void): void {
    const { lastIteration, iterations, patience } = this;
    const allowed = this.verifies ? Infinity : iterations + searchMultiple * (iterations - this.firstIteration + trial);
    // x is already there, so a slow search is still cheaper than the next preconditioner.
    [this.lastIteration, this.patience, this.isTooSlow] = [
      Math.min(allowed, iterations + 3 * patience),
      Infinity,
      false,
    ];
    search();
    [this.lastIteration, this.patience, this.isTooSlow] = [
      lastIteration + this.iterations - iterations,
      patience,
      false,
    ];
  }

  /** Records an iteration of a run whose estimates so far are `history`. Returns whether the run goes on. */
  record(history: readonly number[], tolerance: number): boolean {
    const [k, now] = [history.length, history[history.length - 1]];
    this.iterations++;
    if (this.onIteration?.({ iteration: this.iterations, relativeResidual: now }) === false) this.ending = "aborted";
    else if (this.iterations >= this.maxIterations) this.ending = "max-iterations";
    if (now <= tolerance) return false;
    const rate = Math.log(history[k >> 1] / now) / (k / 2);
    const remaining = k < trial ? 0 : Math.log(now / tolerance) / Math.max(rate, 0);
    this.isTooSlow = remaining > this.patience || this.iterations > this.lastIteration;
    return !this.hasStopped;
  }
}
