import type { SparseMatrix } from "@ichol/core";
import { diagnose } from "./diagnosis.js";
import { describePair } from "./messages.js";
import { type Difference, eachDifference, splitTriangles } from "./triangles.js";

export interface Asymmetry {
  /** Whether one triangle holds only zeros, so that the other may be half of a symmetric matrix. */
  readonly isTriangular: boolean;
  /** The mirror entries that differ most, as in "A[1,2] = 3 but A[2,1] = 1". Absent if none differ. */
  readonly pair?: string;
  /** The largest difference of mirror entries, as a part of their scale. */
  readonly largest: number;
}

export function asymmetryOf(A: SparseMatrix): Asymmetry {
  const triangles = splitTriangles(A);
  const gap = ({ below, above }: Difference): number => Math.abs(below - above);
  let most: Difference | undefined;
  eachDifference(triangles, (difference) => {
    if (!most || gap(difference) > gap(most)) most = difference;
  });
  const { triangular, largest } = diagnose(triangles, 0);
  return { isTriangular: triangular, pair: most && describePair(most), largest };
}
