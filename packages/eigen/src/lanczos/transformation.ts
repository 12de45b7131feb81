import type { Block, Workspace } from "@ichol/wasm/internal";
import type { BlockMap } from "../blocks/space.js";
import type { Distance } from "../ritz.js";
import type { MeasuredPair } from "../search.js";

/** A change to a transformation. It gets the pairs that have been found. */
export type Change = (found: readonly MeasuredPair[]) => void;

/**
 * The operator on which Lanczos runs. It has the pencil's eigenvectors, and its eigenvalues θ are largest in size, or at
 * one end of its spectrum, for those that are wanted.
 */
export interface Transformation {
  /** The σ of (K − σM)⁻¹·M, for which θ = 1/(λ − σ). Without one the operator is M⁻¹·K, and θ = λ. */
  readonly shift?: number;
  /** The pairs to find. It falls if fewer turn out to exist. */
  readonly count: number;
  /** The vectors of the first block, and of one that seeks copies of a multiple eigenvalue. */
  readonly widths: readonly [first: number, later: number];
  readonly distance: Distance;
  /** No eigenvalue at this distance or beyond is wanted. */
  readonly reach: number;
  /** The operator, for up to `width` columns. It is valid until anything else is called. */
  bind(workspace: Workspace, width: number): BlockMap;
  /** A change that promises faster convergence, given the nearest Ritz values and their largest error. */
  propose?(values: readonly number[], error: number): Change | undefined;
  /** Whether another method should take over. */
  isTooSlow?(): boolean;
  /** Reacts to a round that found no eigenvalue beside the ones that it was given. Returns whether it has changed. */
  runOut(found: readonly MeasuredPair[]): boolean;
  /** Reacts to the `setbacks`-th round that brought no better pairs. */
  retreat?(setbacks: number, found: readonly MeasuredPair[]): void;
  /** How many eigenvalues belong among these pairs and are not, at least. Nothing if that cannot be told. */
  countMissing(pairs: readonly MeasuredPair[], vectors: Block, setbacks: number): number | undefined;
}
