import type { SymmetricMatrix } from "@ichol/core";
import { loadMatrix } from "@ichol/sparse/internal";
import { inSlices, withWorkspace } from "@ichol/wasm/internal";
import { couplingsLayout, rowsKernels } from "./generated/rows.js";

/** What one pass over the rows tells. A row's relative sum is |Σⱼ aᵢⱼ|/Σⱼ |aᵢⱼ|, which is 0 away from the supports. */
export interface Rows {
  readonly relativeSums: Float32Array;
  /** The mean of the relative sums of the coupled rows, which is near 0 where the constant is nearly a null vector. */
  readonly meanRowSum: number;
  readonly leastRowSum: number;
  /** The least over the rows of (|aᵢᵢ| − Σⱼ |aᵢⱼ|)/‖Aᵢ‖₁, which is positive if the diagonal dominates them all. */
  readonly dominance: number;
  /** Whether it is a network of springs to each other and to the ground. Then only its floating pieces make it singular. */
  readonly isNetwork: boolean;
  /** Whether the constant has an energy of the wrong sign, which proves that a shift has made the matrix indefinite. */
  readonly isOvershifted: boolean;
  /** The magnitudes of the least and the greatest entry beside the diagonal, zeros apart. */
  readonly weakestCoupling: number;
  readonly strongestCoupling: number;
  /** The number of rows that have only a diagonal entry, as those of fixed unknowns do. */
  readonly decoupled: number;
}

/** A relative row sum of this size is the rounding of an assembly. */
export const roundedRowSum = 1e-14;

/** A negative energy of less than this relative size may be the rounding of a file with few digits. */
const leastShift = 1e-6;

/** `sign` is that of the diagonal. */
export function measureRows(A: SymmetricMatrix, sign: number): Rows {
  return withWorkspace((workspace) => {
    const { n, columnStart, rowIndex, values } = loadMatrix(workspace, A);
    const kernels = workspace.load(rowsKernels);
    const [sums, relative] = [workspace.doubles(2 * n, 0), workspace.ints(n)];
    const found = workspace.record(couplingsLayout, {
      weakest: Infinity,
      strongest: 0,
      contrary: 0,
      dominance: Infinity,
      leastSum: Infinity,
      totalSum: 0,
      energy: 0,
      magnitude: 0,
      decoupled: 0,
    });
    inSlices(n, (from, to) =>
      kernels.measureRows(from, to, columnStart, rowIndex, values, sign, sums, relative, found),
    );
    const { weakest, strongest, contrary, dominance, leastSum, totalSum, energy, magnitude, decoupled } =
      workspace.read(couplingsLayout, found);
    return {
      relativeSums: workspace.f32(relative, n).slice(),
      meanRowSum: decoupled < n ? totalSum / (n - decoupled) : 1,
      leastRowSum: leastSum,
      dominance,
      isNetwork: contrary === 0 && dominance >= -roundedRowSum,
      isOvershifted: energy < -leastShift * magnitude,
      weakestCoupling: weakest,
      strongestCoupling: strongest,
      decoupled,
    };
  });
}

/**
 * Whether the couplings are within three decades of each other, and the supports, if there are any, are not much weaker
 * than a boundary of a million unknowns gives.
 */
export function isEven({ weakestCoupling, strongestCoupling, meanRowSum }: Rows): boolean {
  return weakestCoupling >= 1e-3 * strongestCoupling && (meanRowSum >= 1e-4 || meanRowSum <= roundedRowSum);
}
