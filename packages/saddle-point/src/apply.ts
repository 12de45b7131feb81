// One application of a block preconditioner (Murphy, Golub and Wathen 2000; Keller, Gould and Wathen 2000).
import type { Address, BoundMap, Store, Workspace } from "@ichol/wasm/internal";
import { blocksKernels } from "./generated/blocks.js";
import type { Inner } from "./inner.js";
import { type Group, placeColumns } from "./partition.js";

/**
 * With Â and Ŝ for the preconditioners of A and of the Schur complement:
 * - `"diagonal"` is [Â 0; 0 Ŝ], which is positive definite;
 * - `"triangular"` is [Â Bᵀ; 0 −Ŝ], which takes about half as many iterations;
 * - `"factored"` first eliminates B with A's diagonal D. For Â = D, that is [D Bᵀ; B −C] as far as Ŝ is exact.
 */
export type Shape = "diagonal" | "triangular" | "factored";

/** All that an application needs, between calls. */
export interface Parts {
  readonly sign: number;
  readonly sizes: Readonly<Record<Group, number>>;
  readonly inner: Readonly<Record<Group, Inner>>;
  /** The rows of each group, the arrays of B, and D⁻¹. */
  readonly store: Store<Group | "columnStart" | "rowIndex" | "values" | "inverseDiagonal">;
}

/** z ← M⁻¹·r. */
export function bindBlocks(workspace: Workspace, { sign, sizes, inner, store }: Parts, shape: Shape): BoundMap {
  const stored = workspace.open(store);
  const B = placeColumns(workspace, stored);
  const { subtractDivergence } = workspace.load(blocksKernels);
  const [primal, constraint, extra] = (["primal", "constraint", "extra"] as const).map((group) => {
    const [n, rows, solve] = [sizes[group], stored[group], inner[group].bind(workspace)];
    const [input, output, parts] = [workspace.doubles(n), workspace.doubles(n), workspace.partsFor(n)];
    return {
      input,
      output,
      parts,
      gather: (r: Address): void => workspace.parallel(blocksKernels, "gather", parts, n, rows, r, input),
      solve: (): unknown => solve(input, output),
      scatter: (factor: number, r: Address, z: Address): number =>
        workspace.sum(blocksKernels, "scatter", parts, n, rows, factor, output, r, z),
    };
  });
  const [f, g] = [primal.input, constraint.input];
  const [primalSign, constraintSign] = shape === "diagonal" ? [1, 1] : [sign, -sign];

  return (r, z) => {
    for (const block of [primal, constraint, extra]) block.gather(r);
    if (shape === "factored") subtractDivergence(sizes.primal, B, stored.inverseDiagonal, f, g); // g ← g − B·D⁻¹·f
    constraint.solve(); //                                                                          −p = Ŝ⁻¹·g
    if (shape !== "diagonal") {
      workspace.parallel(blocksKernels, "addGradient", primal.parts, sizes.primal, B, constraint.output, f);
    }
    primal.solve(); //                                                                              u = Â⁻¹·(f − Bᵀ·p)
    extra.solve();
    return (
      primal.scatter(primalSign, r, z) + constraint.scatter(constraintSign, r, z) + extra.scatter(primalSign, r, z)
    );
  };
}
