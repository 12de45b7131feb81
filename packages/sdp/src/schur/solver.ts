import { IcholError, type Preconditioner } from "@ichol/core";
import { beyondMaxMemory } from "@ichol/core/internal";
import { icf } from "@ichol/dense";
import { completeInverse, defaultFill, icfBytes, pivotedInverse } from "@ichol/dense/internal";
import { cg } from "@ichol/krylov";
import { memoryLimit, release } from "@ichol/wasm/internal";
import type { Settings } from "../options.js";
import type { SchurMethod } from "../result.js";
import type { SchurMatrix } from "./matrix.js";

/** A solve may stop when ‖h − M·Δy‖ ≤ max(rtol·‖h‖, atol). */
export interface Tolerance {
  readonly rtol: number;
  readonly atol: number;
}

/** CG steps that refine a direct solve, whose factor loses accuracy as the optimum nears. */
const refinements = 20;

/** Runs CG only in the place of a factorization that costs at least this many products. */
const leastBudget = 10;

/** A preconditioner whose memory is freed at once, since each iteration makes a new one. */
interface Prepared {
  readonly preconditioner: Preconditioner;
  release(): void;
}

/** The preconditioner of a method, for M as it is now. */
export function prepare(M: SchurMatrix, method: SchurMethod, settings: Settings): Prepared {
  if (method === "icf") {
    const { maxMemory, fill = Math.min(defaultFill(M.n), Math.floor(maxMemory / (12 * M.n))) } = settings;
    const factor = icf(M.columns(), { fill });
    return { preconditioner: factor, release: () => release(factor) };
  }
  const inverse = method === "direct" ? completeInverse(M.columns()) : pivotedInverse(M.columns(), { rank: 0 });
  return { preconditioner: inverse, release: () => inverse.release() };
}

/** The most iterations of a matrix-free solve. */
export function cgLimit(m: number, { maxCgIterations }: Settings): number {
  return maxCgIterations ?? Math.max(400, Math.floor(m ** (2 / 3)));
}

/** Whether the complete factor of a Schur matrix may be used. By default it gets half the addresses at most. */
export function mayFactor(m: number, { schur, maxMemory }: Settings): boolean {
  const budget = schur === "direct" ? maxMemory : Math.min(maxMemory, memoryLimit / 2);
  return schur !== "matrix-free" && 8 * m * m <= budget;
}

/** Refuses a factor that the caller has asked for, but has left too little memory for. */
function requireRoom(m: number, settings: Settings): void {
  const { schur, maxMemory, preconditioner, fill } = settings;
  const demand = (what: string, bytes: number, remedy: string): void => {
    if (bytes <= maxMemory) return;
    const message = `${what} needs ${beyondMaxMemory(bytes, maxMemory)}. Raise that, or ${remedy}.`;
    throw new IcholError("limit-exceeded", message, { argument: "maxMemory", bytes });
  };
  if (schur === "direct") demand(`The Schur matrix of ${m} constraints`, 8 * m * m, 'set "schur" to "matrix-free"');
  else if (fill !== undefined && preconditioner !== "jacobi" && !mayFactor(m, settings)) {
    demand(`An incomplete factor with fill ${fill}`, icfBytes(m, fill), 'lower "fill"');
  }
}

/** Solves the Schur systems of a run, and moves on to a stronger method when the one in use has become too slow. */
export class SchurSolver {
  /** CG iterations since `refresh`. */
  iterations = 0;
  method: SchurMethod;
  protected readonly M: SchurMatrix;
  protected readonly settings: Settings;
  private readonly fits: boolean;
  /** The iterations of a solve with the diagonal that call for the stronger method. */
  private readonly patience: number;
  private hasLostPatience = false;
  protected prepared?: Prepared;

  constructor(M: SchurMatrix, settings: Settings) {
    const { schur, preconditioner } = settings;
    const m = M.n;
    requireRoom(m, settings);
    this.M = M;
    this.settings = settings;
    this.fits = mayFactor(m, settings);
    if (this.fits) {
      this.patience = Math.floor((m ** 3 / 3 + 20 * m * m) / M.productCost / 2); // Two solves share a factor.
      this.method = schur === "direct" || this.patience < leastBudget ? "direct" : "jacobi";
    } else {
      this.patience = preconditioner === "auto" ? 0.15 * m ** (2 / 3) : Infinity;
      this.method = preconditioner === "icf" ? "icf" : "jacobi";
    }
  }

  release(): void {
    this.prepared?.release();
    this.prepared = undefined;
  }

  /** Begins an iteration, in which M is a new matrix. */
  refresh(): void {
    this.release();
    this.iterations = 0;
    if (this.hasLostPatience) this.method = "icf";
  }

  /** Δy with M·Δy ≈ h. */
  solve(h: Float64Array, tolerance: Tolerance): Float64Array {
    const { M, method, fits, patience } = this;
    if (M.n === 0) return h;
    const { preconditioner } = (this.prepared ??= prepare(M, method, this.settings));
    const { x, status, iterations } =
      method === "direct"
        ? cg(M, h, { ...tolerance, preconditioner, maxIterations: refinements, x0: preconditioner.apply(h) ?? h })
        : cg(M, h, { ...tolerance, preconditioner, maxIterations: fits ? patience : cgLimit(M.n, this.settings) });
    this.iterations += iterations;
    if (!fits) this.hasLostPatience ||= iterations > patience;
    if (!fits || method === "direct" || status === "converged") return x;
    this.method = "direct";
    this.release();
    return this.solve(h, tolerance);
  }
}
