import type { LinearOperator, SymmetricMatrix } from "@ichol/core";
import type { Address } from "@ichol/wasm/internal";
import type { Equations } from "./equations.js";
import type { NullSpace } from "./null-space.js";
import type { WeightedProjection } from "./singular.js";

/** The matrix of a solve, and what is known of it. */
export interface System {
  readonly A: SymmetricMatrix | LinearOperator;
  /** Absent for an operator, which has no rows. */
  readonly equations?: Equations;
  readonly nullSpace: NullSpace;
  readonly projection?: WeightedProjection;
}

/** An x with its b and r = b − A·x, in WebAssembly's memory. */
export interface Iterate {
  readonly x: Address;
  readonly b: Address;
  readonly r: Address;
}
