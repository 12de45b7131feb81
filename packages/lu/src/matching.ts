// Duff and Koster, "On algorithms for permuting large entries to the diagonal of a sparse matrix", 2001.
import { identityPermutation, withInverse } from "@ichol/orderings/internal";
import { matchingKernels } from "@ichol/scalings/internal";
import { type Address, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { scalingKernels } from "./generated/scaling.js";
import { type Loaded, scale, type Scaled } from "./matrix.js";

/** A scaled matrix with a row for each column. B is the matrix in which row rowOf[j] has become row j. */
export interface Matched extends Scaled {
  readonly rowOf: Address;
  /** The inverse of `rowOf`. */
  readonly columnOf: Address;
  /** Whether B has a zero on its diagonal, as then it has in any order of the rows. */
  readonly isStructurallySingular: boolean;
}

/** A diagonal entry counts as 2 to this power times its size. Moving it would spoil a symmetric pattern and add fill. */
const diagonalBonus = 2;

/** Scales that differ by more than 2 to this power could make a solve overflow. */
const widestScales = 400;

/** The least magnitude on the diagonal of B. */
export function leastMatched(workspace: Workspace, A: Loaded, rowOf: Address): number {
  return workspace
    .load(scalingKernels)
    .leastMatched(Number(A.complex), A.n, A.columnStart, A.rowIndex, A.values, rowOf);
}

/** Gives each free column a free row, its own for choice. */
function pairFreeColumns(rowOf: Int32Array): void {
  const isTaken = new Uint8Array(rowOf.length);
  for (const i of rowOf) if (i >= 0) isTaken[i] = 1;
  for (let j = 0; j < rowOf.length; j++) if (rowOf[j] < 0 && !isTaken[j]) isTaken[(rowOf[j] = j)] = 1;
  for (let j = 0, i = 0; j < rowOf.length; j++) {
    if (rowOf[j] >= 0) continue;
    while (isTaken[i]) i++;
    rowOf[j] = i++;
  }
}

/** Writes the matching of the greatest product, and scales from its duals. Returns how many columns it left free. */
function assign(workspace: Workspace, A: Loaded, rowOf: Address, columnScale: Address): number {
  const { n, columnStart, rowIndex } = A;
  const costs = workspace.doubles(A.entries);
  workspace
    .load(scalingKernels)
    .matchingCosts(Number(A.complex), n, columnStart, rowIndex, A.values, diagonalBonus, costs);
  const scratch = [workspace.doubles(2 * n), workspace.ints(6 * n), workspace.allocate(256)] as const;
  const free = workspace
    .load(matchingKernels)
    .assignGeneral(n, columnStart, rowIndex, costs, rowOf, columnScale, ...scratch);
  if (free > 0) pairFreeColumns(workspace.i32(rowOf, n));
  workspace.load(scalingKernels).powersOfTwo(n, columnScale, widestScales);
  return free;
}

/** Scales a checked matrix in place, so that the matched entry is among the largest of its row and its column. */
export function match(workspace: Workspace, A: Loaded): Matched {
  const { n } = A;
  const [rowOf, columnScale] = [workspace.put(identityPermutation(n)), workspace.doubles(n, 1)];
  const scaled = scale(workspace, A, columnScale) as Scaled;
  let free = 0;
  if (leastMatched(workspace, A, rowOf) < 2 ** -(diagonalBonus + 1)) {
    free = withWorkspace((inner) => assign(inner, A, rowOf, columnScale));
    const { rowScale } = scale(workspace, A, columnScale) as Scaled;
    const [total, second] = [workspace.f64(scaled.rowScale, n), workspace.f64(rowScale, n)];
    for (let i = 0; i < n; i++) total[i] *= second[i];
    workspace.free(rowScale);
  }
  return { ...scaled, rowOf, columnOf: withInverse(workspace, n, rowOf).position, isStructurallySingular: free > 0 };
}
