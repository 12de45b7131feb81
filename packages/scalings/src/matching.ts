// I. S. Duff and S. Pralet, "Strategies for scaling and pivoting for sparse symmetric indefinite problems", 2005.
import type { LoadedMatrix } from "@ichol/sparse/internal";
import { type Address, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { equilibrate } from "./equilibration.js";
import { matchingKernels } from "./generated/matching.js";
import { defineScaling, type BuiltInScaling } from "./loaded.js";

/** Within 2^±511, the product of any two factors neither overflows nor underflows. */
const largestLogarithm = 511 * Math.LN2;

/** cᵢⱼ = −log |aᵢⱼ|, so that the cheapest matching has the greatest product. A zero costs ∞. */
function costsOf(workspace: Workspace, { entries, values }: LoadedMatrix): Address {
  const costs = workspace.doubles(entries);
  const [c, a] = [workspace.f64(costs, entries), workspace.f64(values, entries)];
  for (let k = 0; k < entries; k++) c[k] = -Math.log(Math.abs(a[k]));
  return costs;
}

/**
 * Writes the cheapest matching to `rowOf`, and log s = (u + v) / 2 for its duals. Returns how many rows no matching can
 * cover.
 */
export function symmetricDuals(
  workspace: Workspace,
  A: LoadedMatrix,
  lowerCosts: Address,
  logS: Address,
  rowOf: Address,
): number {
  const { spreadCosts, assign, scaleFreeColumns } = workspace.load(matchingKernels);
  const { n, columnStart, rowIndex } = A;
  const both = 2 * A.entries - n;
  const [start, rows, costs] = [workspace.ints(n + 1), workspace.ints(both), workspace.doubles(both)];
  const scratch = [workspace.doubles(2 * n), workspace.ints(6 * n), workspace.allocate(256)] as const;
  workspace.i32(rowOf, n).fill(0);
  const match = (): number => {
    spreadCosts(n, columnStart, rowIndex, lowerCosts, rowOf, start, rows, costs);
    return assign(n, start, rows, costs, rowOf, logS, ...scratch);
  };
  const free = match();
  if (free > 0) {
    match(); // The matched columns and the same rows form a submatrix that has a perfect matching.
    scaleFreeColumns(n, columnStart, rowIndex, lowerCosts, rowOf, logS);
  }
  return free;
}

/**
 * Scales by the dual variables of a matching of the greatest product, so that no entry exceeds 1 in magnitude and the
 * matched entries are ±1. It is the dearest scaling, and often the best for a badly scaled indefinite matrix.
 * Where its factors could overflow it falls back to `equilibration`, and says so in a note.
 */
export function matching(): BuiltInScaling {
  return defineScaling("matching", (workspace, A, note) => {
    const s = workspace.doubles(A.n);
    const free = withWorkspace((inner) => symmetricDuals(inner, A, costsOf(inner, A), s, inner.ints(A.n)));
    if (free > 0) note?.(`The matrix is structurally singular: a matching covers ${A.n - free} of its ${A.n} rows.`);
    const factors = workspace.f64(s, A.n);
    if (factors.every((logarithm) => Math.abs(logarithm) <= largestLogarithm)) {
      for (let i = 0; i < A.n; i++) factors[i] = Math.exp(factors[i]);
      return s;
    }
    workspace.free(s);
    note?.("The factors of the matching scaling could overflow, so equilibration was used in its place.");
    return equilibrate(workspace, A);
  });
}
