import type { Status } from "@ichol/core";
import type { Address, BoundMap, Vectors } from "@ichol/wasm/internal";
import type { Tridiagonal } from "./spectrum.js";

/**
 * Why a pass ended. Another may follow when its estimate has `reached` the target, when its projection of A has become
 * `singular`, or when its time is up for a `restart`. A status is the end of the solve.
 */
export type Ending = "reached" | "singular" | "restart" | Exclude<Status, "converged" | "stagnated" | "inconsistent">;

/** One run of a method on A·x = r from x = 0, where r is the residual of the whole solve, scaled to a norm near 1. */
export interface Pass {
  /** Its workspace ends with the pass. */
  readonly vectors: Vectors;
  readonly A: BoundMap;
  readonly M?: BoundMap;
  /** The method may overwrite it. */
  readonly r: Address;
  readonly residualNorm: number;
  /** Zero at the start, and the method's iterate at the end. */
  readonly x: Address;
  /** For the coefficients of the Lanczos process, if the method has them. */
  readonly tridiagonal: Tridiagonal;
  /** Whether M may differ from one application to the next. */
  readonly variable: boolean;
  /**
   * Counts an iteration, given its estimate of ‖r − A·x‖₂. Returns an ending if it was the last. `write` copies the
   * iterate to a vector, if the iterate is not x itself, and must leave the method able to go on.
   */
  report(estimate: number, write?: (iterate: Address) => void): Ending | undefined;
  /** Whether `report` would have an iterate with this estimate checked. */
  isAtTarget(estimate: number): boolean;
  /** Keeps a copy of an iterate to fall back on, in case the iteration goes astray. */
  remember(iterate: Address): void;
}

export interface Method {
  /** What an error about its memory calls it. */
  readonly title: string;
  /** The most vectors that a pass allocates. */
  readonly vectors: number;
  /** Whether it takes the positive definite form of a preconditioner that has one. */
  readonly definite?: boolean;
  run(pass: Pass): Ending;
}
