import type { Address, Workspace } from "@ichol/wasm/internal";
import { supernodalEntriesKernels } from "../generated/supernodal-entries.js";
import type { UnitSolve } from "./triangle.js";

/** `unitSolve` for a `Supernodes` record of doubles. It visits only the supernodes that the solution reaches. */
export function solveOnSubtree(workspace: Workspace, L: Address, n: number, isBalanced: boolean): UnitSolve {
  const { solveForUnit } = workspace.load(supernodalEntriesKernels);
  const [solution, found] = [workspace.doubles(n, 0), workspace.ints(n)];
  const scratch = [workspace.ints(n, -1), workspace.ints(n)] as const;
  return (k, take) => {
    const rows = workspace.i32(found, solveForUnit(L, k, isBalanced, solution, found, ...scratch));
    const x = workspace.f64(solution, n);
    for (const row of rows) {
      take(row, x[row]);
      x[row] = 0;
    }
  };
}
